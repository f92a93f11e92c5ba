import type { TermMap } from "../terms/map/term-map.js";

export const NOT_LOADED_MODULE = "Elixir.Ecto.Association.NotLoaded";

/**
 * An association that Ecto has not loaded. It goes back as the struct that it was read from.
 * `console.log` shows none of that struct, and `JSON.stringify` leaves the property out.
 */
export class NotLoaded {
  readonly #struct: TermMap;

  /** @internal */
  constructor(struct: TermMap) {
    this.#struct = struct;
    // Every spread copy of its parent shares it, so it must take no union's mark.
    Object.freeze(this);
  }

  /** @internal */
  static structOf(value: NotLoaded): TermMap {
    return value.#struct;
  }

  /** @internal */
  toJSON(): undefined {
    return undefined;
  }
}

/**
 * Whether the value of an `association` is there to be used. `null` is: it was loaded, and there
 * is none.
 *
 * @example
 * const Posts = s.association(s.list(s.string));
 * s.isLoaded(Posts.fromTerm([])); // => true
 * s.isLoaded(Posts.fromTerm(struct("Ecto.Association.NotLoaded", {}))); // => false
 */
export function isLoaded<T>(value: T): value is Exclude<T, NotLoaded | undefined> {
  return value !== undefined && !(value instanceof NotLoaded);
}
