import { ENTRY_BYTES } from "../../../base/heap-sizes.js";
import { type Source, shownName } from "../../source.js";
import { type Pattern, type Variable, WILDCARD } from "./tree.js";

/** Elixir's reserved words, and the special forms that look like variables. */
const RESERVED =
  /^(after|and|catch|do|else|end|fn|in|not|or|rescue|when|__(aliases|block|CALLER|DIR|ENV|MODULE|STACKTRACE)__)$/;
/** What an atom's name may have, and a variable's may not. */
const ONLY_IN_ATOMS = /^[\p{Lu}\p{Lt}]|@/u;

/** The variables of the pattern that is being read. */
export class Variables {
  readonly byName = new Map<string, Variable>();
  readonly #source: Source;
  /** Where the left side starts and ends, for each `=` whose right side is being read. */
  readonly #leftSides: (readonly [start: number, end: number])[] = [];

  constructor(source: Source) {
    this.#source = source;
  }

  /** The pattern for the name that is written at `at`. */
  use(name: string, at: number): Pattern {
    if (name === "_") return WILDCARD;
    const variable = this.byName.get(name) ?? this.#declare(name, at);
    const { last } = variable;
    // This search is counted as memory, so that its time has a bound.
    this.#source.budget.spend(this.#leftSides.length);
    if (this.#leftSides.some(([start, end]) => last >= start && last < end)) {
      throw this.#source.error(`the variable ${shownName(name)} is on both sides of =`, at);
    }
    variable.last = at;
    return variable;
  }

  /** Reads the right side of an `=` whose left side starts at `start`. */
  onRightSide(start: number, read: () => Pattern): Pattern {
    this.#leftSides.push([start, this.#source.at]);
    const right = read();
    this.#leftSides.pop();
    return right;
  }

  #declare(name: string, at: number): Variable {
    if (RESERVED.test(name) || ONLY_IN_ATOMS.test(name)) {
      throw this.#source.error(`${shownName(name)} cannot be the name of a variable`, at);
    }
    this.#source.budget.spend(ENTRY_BYTES);
    const index = this.byName.size;
    const variable: Variable = { kind: "variable", name, index, first: at, last: at };
    this.byName.set(name, variable);
    return variable;
  }
}
