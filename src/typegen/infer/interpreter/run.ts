// The state of one pass over one function: its branches, its effects and the work that is left.

import type { Branch, Fork, Input, Trail } from "../values/input.js";
import { join } from "../values/join.js";
import { isNothing, tuple, type Value } from "../values/value.js";
import type { Effect } from "./context.js";
import type { Memo } from "./memo.js";
import { Recursion } from "./recursion.js";

/**
 * How many expressions, branches and uses of arguments a pass goes through before it stops following
 * calls. This bounds the time for one function, whatever it calls.
 */
const FUEL = 20_000;

export class Run implements Trail {
  branch: Branch = { fork: undefined, depth: 0 };
  fuel = FUEL;
  readonly effects: Effect[] = [];
  /** How many calls are being evaluated inside one another. */
  depth = 0;
  /** How many loops are being evaluated inside one another. */
  loops = 0;
  readonly recursion = new Recursion();
  readonly memo: Memo;

  constructor(memo: Memo) {
    this.memo = memo;
  }

  /** Whether even the expressions of one body are no longer evaluated, as loops in loops can demand. */
  get isExhausted(): boolean {
    return this.fuel < -FUEL;
  }

  /** Takes each way in a branch of its own. With `mayTakeNone`, there is also a branch that does nothing. */
  fork(ways: readonly (() => Value)[], mayTakeNone: boolean): Value {
    if (ways.length === 1 && !mayTakeNone) return ways[0]!();
    const fork: Fork = { parent: this.branch, branches: [] };
    const depth = fork.parent.depth + 1;
    this.fuel -= ways.length;
    if (mayTakeNone) fork.branches.push({ fork, depth });
    const results = ways.map((way) => {
      const branch = { fork, depth };
      this.branch = branch;
      const earlier = this.effects.length;
      const result = replaceInputs(way(), leaving);
      if (!isNothing(result) || this.effects.slice(earlier).some(isExit))
        fork.branches.push(branch);
      return result;
    });
    this.branch = fork.parent;
    return join(...results);
  }
}

/** Whether an effect leaves the function with a value, so that its branch counts though it gives nothing. */
function isExit({ kind }: Effect): boolean {
  return kind === "throw" || kind === "rollback";
}

/** What stands for an argument that a branch gives back, so that later uses count for that branch alone. */
function leaving(input: Input): Value {
  const later = input.newInput();
  input.use({ kind: "flows", input: later });
  return [later];
}

/** The inputs that a value may be, or that are in its tuples. */
export function inputsIn(value: Value, found: Input[] = []): Input[] {
  for (const member of value) {
    if (member.kind === "input") found.push(member);
    else if (member.kind === "tuple")
      for (const element of member.elements) inputsIn(element, found);
  }
  return found;
}

function replaceInputs(value: Value, replace: (input: Input) => Value): Value {
  if (inputsIn(value).length === 0) return value;
  return value.flatMap((member) => {
    if (member.kind === "input") return replace(member);
    if (member.kind !== "tuple") return [member];
    return tuple(...member.elements.map((element) => replaceInputs(element, replace)));
  });
}
