// What the code under test says about its inputs, beyond their types.

import type { Description } from "../../schema/description.js";
import { isMap } from "../../terms/guards.js";
import { pairElements } from "../../terms/kind.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import type { Drawn } from "../arbitraries/drawn.js";
import { accepts } from "../schemas/terms.js";
import { Literals } from "./literals.js";
import type { Option } from "./options.js";

/** A value of an opaque type that its own constructors made. */
export interface Built {
  readonly drawn: Drawn<Term>;
  /** The leaves of the arguments that those were given. */
  readonly ingredients: readonly Drawn[];
}

/** Fewer built values than this are too few to test on, unless the type has no others. */
export const FEW_VALUES = 20;

const NONE: readonly Built[] = [];

export class Hints {
  readonly literals: Literals;
  readonly options: readonly Option[];
  /** The options for a keyword list. Code may turn one into a map, and only then read it. */
  readonly keywords: readonly Option[];
  /** What has made the inputs weaker, for the summary. */
  readonly notes: Set<string> = new Set();
  readonly #guessed = new Set<Term>();
  /** By the schema that they are for, or for a struct by its module, wherever that occurs. */
  readonly #built = new Map<Description | AnyAtom, readonly Built[]>();
  readonly #accepted = new Map<Description, readonly Built[]>();

  constructor(literals: Literals = new Literals(), options: readonly Option[] = []) {
    this.literals = literals;
    this.options = options;
    const named = options.filter(({ key }) => typeof key !== "string");
    this.keywords = named.some((one) => one.isKeyword)
      ? named.filter((one) => one.isKeyword)
      : named;
  }

  supply(place: Description | AnyAtom, values: readonly Built[]): void {
    this.#built.set(place, values);
  }

  builtFor(description: Description): readonly Built[] {
    if (this.#built.size === 0) return NONE;
    const module = description.kind === "object" ? description.module : undefined;
    const all = this.#built.get(description) ?? (module && this.#built.get(module));
    if (!all) return NONE;
    const fitting = this.#accepted.get(description) ?? this.#fitting(description, all);
    this.#accepted.set(description, fitting);
    return fitting;
  }

  /** A stack of dates fits only the empty one among stacks of any terms, and that would test nothing. */
  #fitting(description: Description, all: readonly Built[]): readonly Built[] {
    const fitting = all.filter(({ drawn }) => accepts(description, drawn.value));
    if (fitting.length >= Math.min(all.length, FEW_VALUES)) return fitting;
    this.notes.add(
      "an opaque value is drawn field by field, since few that were built fit its spec",
    );
    return NONE;
  }

  /** Notes that an option is being given a value of a type that was only guessed. */
  guess(key: Term): void {
    if (this.#guessed.has(key)) return;
    this.#guessed.add(key);
    this.notes.add(`the type of the option ${show(key)} is a guess`);
  }

  /** Whether the arguments have an option whose type was guessed. */
  hasGuess(args: readonly unknown[]): boolean {
    const holds = (arg: unknown, key: Term): boolean =>
      isMap(arg)
        ? arg.has(key)
        : Array.isArray(arg) && arg.some((one) => pairElements(one)?.[0] === key);
    return [...this.#guessed].some((key) => args.some((arg) => holds(arg, key)));
  }
}
