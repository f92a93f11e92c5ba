import { Shape } from "../terms/map/shape.js";
import type { TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";

/** Reads the same keys from many maps. Maps that share a shape are searched only once. */
export class FieldReader {
  readonly #keys: readonly Term[];
  #shape: Shape | undefined;
  #positions: readonly number[] = [];

  constructor(keys: readonly Term[]) {
    this.#keys = keys;
  }

  /** The value under each key, with `undefined` for one that is absent. */
  read(map: TermMap): (Term | undefined)[] {
    const store = map.store;
    if (store !== this.#shape) {
      if (!(store instanceof Shape)) return this.#keys.map((key) => map.fetch(key));
      this.#positions = this.#keys.map((key) => store.search(key));
      this.#shape = store;
    }
    const positions = this.#positions;
    const values = map.smallValues;
    const found = new Array<Term | undefined>(positions.length);
    for (let i = 0; i < positions.length; i++) {
      const position = positions[i]!;
      found[i] = position < 0 ? undefined : values[position];
    }
    return found;
  }
}
