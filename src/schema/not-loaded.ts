import { atom, STRUCT_KEY } from "../terms/atom.js";
import type { TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import type { AssociationDescription } from "./description.js";
import { Opaque, opaqueText } from "./opaque.js";

export const NOT_LOADED_MODULE = "Elixir.Ecto.Association.NotLoaded";

const TEXT = "NotLoaded {}";

/**
 * An association that Ecto has not loaded. It is written back as the struct that it was read from.
 * Spreading the parent object preserves it. `console.log` does not show the struct, and
 * `JSON.stringify` leaves the property out.
 */
export class NotLoaded extends Opaque {
  readonly #struct: TermMap;

  /** @internal */
  constructor(struct: TermMap) {
    super(TEXT);
    this.#struct = struct;
  }

  /** @internal */
  static structOf(value: NotLoaded): TermMap {
    return value.#struct;
  }
}

/**
 * Whether the value of an `association` was loaded. Returns `false` for a `NotLoaded` and for
 * `undefined`. Returns `true` for `null`, which means that Ecto looked and found no row.
 *
 * @example
 * const Posts = s.association(s.list(s.string));
 * s.isLoaded(Posts.fromTerm([])); // => true
 * s.isLoaded(Posts.fromTerm(struct("Ecto.Association.NotLoaded", {}))); // => false
 */
export function isLoaded<T>(value: T): value is Exclude<T, NotLoaded | undefined> {
  return value !== undefined && opaqueText(value) !== TEXT;
}

/** The modules of the structs that an association reads as a `NotLoaded`. */
export function placeholderModules({ placeholder }: AssociationDescription): Term[] {
  const own = placeholder?.fetch(STRUCT_KEY);
  return own === undefined ? [atom(NOT_LOADED_MODULE)] : [atom(NOT_LOADED_MODULE), own];
}
