// The two passes over a function's body. The first finds what each argument must be, and the generated
// schemas hold callers to that. So the second can find the result for just those arguments.

import type { Definition } from "../../beam/syntax/module.js";
import type { Type } from "../model.js";
import type { Demand } from "./arguments/demand.js";
import { Solver } from "./arguments/solve.js";
import type { Outcome } from "./interpreter/context.js";
import { Frame } from "./interpreter/frame.js";
import { Memo } from "./interpreter/memo.js";
import { Run } from "./interpreter/run.js";
import type { Project } from "./project.js";
import { escapes, Input } from "./values/input.js";
import { type Member, type Value, valuesIn } from "./values/value.js";

export class Passes {
  readonly #project: Project;
  readonly #memo: Memo;

  constructor(project: Project) {
    this.#project = project;
    this.#memo = new Memo(project);
  }

  /** What a function asks of each argument. Those that `given` has a type for are taken to be of it. */
  first(definition: Definition, given: readonly (Type | undefined)[] = []): Demand[] {
    const run = new Run(this.#memo);
    const args = Array.from({ length: definition.arity }, (_, i) => {
      const type = given[i];
      return type === undefined ? [new Input(run)] : this.argument(type, i);
    });
    this.#returned(new Frame(this.#project, run, definition).enter(args));
    const solver = new Solver();
    return args.map((arg, i) => (given[i] === undefined ? solver.demandOf(arg, "must") : []));
  }

  second(definition: Definition, args: readonly Value[]): Outcome {
    const run = new Run(this.#memo);
    return { result: new Frame(this.#project, run, definition).enter(args), effects: run.effects };
  }

  /** The value of the argument at `index`. */
  argument(type: Type, index: number): Value {
    return this.#project.read(type, `argument ${index + 1}, which is not fully known`);
  }

  /** An argument that is given back escapes, since the caller sees all of it. */
  #returned(value: Value): void {
    for (const member of value) {
      if (member.kind === "input" || member.kind === "fun") escapes([member]);
      if (this.#hidesItsParts(member)) continue;
      for (const part of valuesIn(member)) this.#returned(part);
    }
  }

  /** Whether a library gives a struct a type of its own, as Ecto's rules do for a changeset. */
  #hidesItsParts(member: Member): boolean {
    if (member.kind !== "struct") return false;
    return typeof this.#project.book.structRules(member.shape.module)?.type === "function";
  }
}
