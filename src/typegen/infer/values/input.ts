// The first pass runs a function on arguments of which nothing is known, and notes how each is used.
// A use counts only in the branch that makes it, so the branches that were taken are kept as a tree.

import {
  isData,
  isNothing,
  type Key,
  type Member,
  unknown,
  type Value,
  valuesIn,
} from "./value.js";

/**
 * How much a use says. `"must"`: any other term fails, as with a pattern. `"should"`: other terms may
 * work too, as Ecto takes `"7"` for an id. `"may"`: no other term would do more, as in `"#{name}"`.
 */
export type Strength = "must" | "should" | "may";

export type Container = "map" | "keyword";

export type Use =
  /** The argument is a member of `value`. An input inside `value` stands for its own uses. */
  | { readonly kind: "is"; readonly value: Value; readonly strength: Strength }
  /** The argument leaves its branch as `input`, whose uses count for this branch alone. */
  | { readonly kind: "flows"; readonly input: Input }
  /** The argument goes where inference cannot follow. */
  | { readonly kind: "escapes" }
  /** `input` is a copy of this keyword list in which `keys` have been replaced or removed. */
  | { readonly kind: "copied"; readonly input: Input; readonly keys: readonly Key[] }
  | KeysUse;

/** The argument is a map or a keyword list, of which these keys are read. */
export interface KeysUse {
  readonly kind: "keys";
  readonly containers: readonly Container[];
  readonly entries: ReadonlyMap<Key, Value>;
  /**
   * `"required"` and `"optional"` are about the entries. `"cast"` reads them as a changeset does,
   * under atoms or strings alike. `"written"` reads none, and only shows what kind its keys are.
   * `"taken"` is `"optional"`, by code that throws all other keys away.
   */
  readonly how: "required" | "optional" | "taken" | "cast" | "written";
}

/** One way through a `case` or the like. */
export interface Branch {
  readonly fork: Fork | undefined;
  /** How many forks it lies in. */
  readonly depth: number;
}

export interface Fork {
  readonly parent: Branch;
  /** A branch that always raises is left out, since what it asks of an argument is no use to a caller. */
  readonly branches: Branch[];
}

/** Where the interpreter is in the tree of branches, and how much more work it may do. */
export interface Trail {
  branch: Branch;
  fuel: number;
}

/** An argument, or a part of one. */
export class Input {
  readonly kind = "input";
  readonly uses: { readonly branch: Branch; readonly use: Use }[] = [];
  /** The branch in which it was made. */
  readonly origin: Branch;
  readonly #trail: Trail;

  constructor(trail: Trail) {
    this.#trail = trail;
    this.origin = trail.branch;
  }

  use(use: Use): void {
    // Each use has to be solved later, and a function can note far more of them than it has expressions.
    this.#trail.fuel--;
    this.uses.push({ branch: this.#trail.branch, use });
  }

  /** A new input of the same pass, made in the present branch. */
  newInput(): Input {
    return new Input(this.#trail);
  }

  /** A new input, to stand for a part of this one. */
  part(): Value {
    return [this.newInput()];
  }

  /** Gives a function that notes that the present branch takes any term, wherever it is called later. */
  acceptor(): () => void {
    const { branch } = this.#trail;
    return () =>
      this.uses.push({ branch, use: { kind: "is", value: this.part(), strength: "must" } });
  }

  /** Notes that this input is `value`, and gives `value` back. */
  is(value: Value, strength: Strength = "must"): Value {
    this.use({ kind: "is", value, strength });
    return value;
  }

  /** A new input for a copy of this keyword list, of which all but `keys` are read from this one. */
  copyWithout(keys: readonly Key[]): Value {
    const input = new Input(this.#trail);
    for (const key of keys) this.read(key, "written", ["keyword"]);
    this.use({ kind: "copied", input, keys });
    return [input];
  }

  /** Notes that a key is read, and gives what stands for its value. */
  read(key: Key, how: KeysUse["how"], containers: readonly Container[] = ["map"]): Value {
    const part = this.part();
    this.use({ kind: "keys", containers, entries: new Map([[key, part]]), how });
    return part;
  }
}

/** Notes that the arguments in `value` are wanted as `type`. Nothing changes in the second pass. */
export function want(value: Value, type: Value, strength: Strength = "should"): void {
  for (const member of value) {
    // An empty type comes of a comparison with what an empty container holds, and rules nothing out.
    if (member.kind === "input" && !isNothing(type)) member.is(type, strength);
    else if (member.kind === "list") wantElements(member, type, strength);
    else if (member.kind !== "struct") escapes([member]);
  }
}

function wantElements(given: Member, type: Value, strength: Strength): void {
  const wanted = type.find((member) => member.kind === "list");
  for (const element of valuesIn(given)) {
    if (wanted === undefined) escapes(element);
    else want(element, wanted.rest, strength);
  }
}

/**
 * Notes that values go where inference cannot follow. The code there may call a function among them
 * with anything, so each is run once, for what it does to arguments and for its effects.
 */
export function escapes(...values: readonly Value[]): void {
  for (const value of values) {
    for (const member of value) {
      if (member.kind === "input") member.use({ kind: "escapes" });
      else if (member.kind === "fun") escapes(member.apply(new Array(member.arity).fill(CALLBACK)));
      else if (!isData(member)) escapes(...valuesIn(member));
    }
  }
}

const CALLBACK: Value = unknown("an argument of a function that a library calls");

/** Gives up on a member: the member escapes, and an unknown value stands for what is inside it. */
export function lose(member: Member, cause: string): Value {
  escapes([member]);
  return member.kind === "unknown" ? [member] : unknown(cause);
}
