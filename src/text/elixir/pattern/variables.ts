import { ENTRY_BYTES } from "../../../base/heap-sizes.js";
import type { Term } from "../../../terms/term.js";
import { type Source, shownName } from "../../source.js";
import { type Pattern, type Pin, type Variable, WILDCARD } from "./tree.js";

/** Elixir's reserved words, and the special forms that look like variables. */
const RESERVED =
  /^(after|and|catch|do|else|end|fn|in|not|or|rescue|when|__(aliases|block|CALLER|DIR|ENV|MODULE|STACKTRACE)__)$/;
/** What an atom's name may have, and a variable's may not. */
const ONLY_IN_ATOMS = /^[\p{Lu}\p{Lt}]|@/u;

/** The variables and the pins of the pattern that is being read. */
export class Variables {
  readonly byName = new Map<string, Variable>();
  readonly usedPins = new Set<string>();
  readonly #source: Source;
  readonly #pins: ReadonlyMap<string, Term>;
  /** Where the left side starts and ends, for each `=` whose right side is being read. */
  readonly #leftSides: (readonly [start: number, end: number])[] = [];

  constructor(source: Source, pins: ReadonlyMap<string, Term>) {
    this.#source = source;
    this.#pins = pins;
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

  /** The pattern for `^name`, which is written at `at`. */
  pin(name: string, at: number): Pin {
    const value = this.#pins.get(name);
    if (value === undefined) {
      const reason = `the pin ^${shownName(name)} has no value; give it one in the third argument`;
      throw this.#source.error(reason, at, "not_a_literal");
    }
    this.usedPins.add(name);
    return { kind: "pin", value };
  }

  /**
   * The variable that a size names at `at`. Elixir allows only one that first appears between the
   * `opening` of the same `<<…>>` and the start of the `segment`.
   */
  inSize(name: string, at: number, opening: number, segment: number): Variable {
    const variable = this.byName.get(name);
    if (variable && variable.first > opening && variable.first < segment) return variable;
    const shown = shownName(name);
    const reason = `the size ${shown} must first appear in an earlier segment of the same <<…>>`;
    const advice = variable || name === "_" ? "" : `, or be pinned as ^${shown}`;
    throw this.#source.error(reason + advice, at);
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
