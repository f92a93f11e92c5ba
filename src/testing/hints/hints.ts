// What the code under test says about its inputs, beyond their types.

import type { Description } from "../../schema/description.js";
import { isMap } from "../../terms/guards.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import type { Drawn } from "../arbitraries/drawn.js";
import { accepts, pairOf } from "../schemas/terms.js";
import { Literals } from "./literals.js";
import type { Option } from "./options.js";

/** A value of an opaque type that its own constructors made. */
export interface Built {
  readonly drawn: Drawn<Term>;
  /** The leaves of the arguments that those were given. */
  readonly ingredients: readonly Drawn[];
}

const NONE: readonly Built[] = [];

export class Hints {
  readonly literals: Literals;
  readonly options: readonly Option[];
  /** The options for a keyword list. Code may turn one into a map, and only then read it. */
  readonly keywords: readonly Option[];
  /** The keys of the options whose values have been drawn by a guess at their type. */
  readonly guessed: Set<Term> = new Set();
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
    const fitting =
      this.#accepted.get(description) ??
      all.filter(({ drawn }) => accepts(description, drawn.value));
    this.#accepted.set(description, fitting);
    return fitting;
  }

  /** Whether the arguments have an option whose type was guessed. */
  hasGuess(args: readonly unknown[]): boolean {
    const holds = (arg: unknown, key: Term): boolean =>
      isMap(arg) ? arg.has(key) : Array.isArray(arg) && arg.some((one) => pairOf(one)?.[0] === key);
    return [...this.guessed].some((key) => args.some((arg) => holds(arg, key)));
  }
}
