import { ArgumentError } from "../base/errors.js";
import { atom, atomName, moduleAtom, STRUCT_KEY } from "../terms/atom.js";
import { isAtom, isStruct, isTuple } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";

type ErrorClass = abstract new (...args: never[]) => Error;

/** The class that must be thrown for each Elixir exception or Erlang reason, by its name. */
export type ErrorClasses = Readonly<Record<string, ErrorClass>>;

interface Entry {
  /** As the user wrote it, such as `"KeyError"`. */
  readonly key: string;
  /** The name of the atom that the key stands for, such as `"Elixir.KeyError"`. */
  readonly name: string;
  readonly errorClass: ErrorClass;
}

/** The option `errors`, checked. */
export class ErrorTable {
  readonly #entries: readonly Entry[];

  constructor(errors: ErrorClasses) {
    this.#entries = Object.entries(errors).map(([key, errorClass]) => {
      if (typeof errorClass === "function")
        return { key, name: atomName(moduleAtom(key)), errorClass };
      throw new ArgumentError(`errors: ${show(key)} needs a class, not ${show(errorClass)}`);
    });
  }

  get keys(): string[] {
    return this.#entries.map(({ key }) => key);
  }

  /** The entries that list a reason which the BEAM raised, the most specific first. */
  entriesFor(reason: Term): Entry[] {
    return namesOf(reason).flatMap((name) => this.#entries.filter((entry) => entry.name === name));
  }
}

/** The names by which `errors` can list a reason, the most specific first. */
export function namesOf(reason: Term): string[] {
  if (isStruct(reason)) {
    // Elixir wraps an Erlang reason in `ErlangError` if it has no exception of its own for it.
    const original = isStruct(reason, "ErlangError") ? reason.get(atom("original")) : [];
    return [...namesOf(original), ...namesOf(reason.get(STRUCT_KEY))];
  }
  const tag = isTuple(reason) ? reason.elements[0] : reason;
  return isAtom(tag) ? [atomName(tag)] : [];
}
