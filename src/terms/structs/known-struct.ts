import { atomNameOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import type { Term } from "../term.js";

// The printer uses this folder, so it may import no term class at run time (see `TermObject`).
// That is why atoms are matched by their names here.

/** The values of a struct's fields in the order of its definition, `undefined` where one is absent. */
export type Row = readonly (Term | undefined)[];

/** The definition of a struct that the library understands. */
export class KnownStruct {
  /** The module as Elixir prints it, such as `Date`. */
  readonly name: string;
  /** The name of the module's atom, such as `Elixir.Date`. */
  readonly module: string;
  /** The fields' names, and last `__struct__`. */
  readonly keys: readonly string[];
  /** The keys of the last small map that was read, which most likely the next one shares. */
  #lastKeys: readonly Term[] | undefined;
  /** Where each of `keys` is in the last map that was read. */
  #positions: readonly number[] = [];

  constructor(name: string, fields: readonly string[]) {
    this.name = name;
    this.module = `Elixir.${name}`;
    this.keys = [...fields, "__struct__"];
  }

  /** The row of `map` if it is a struct of this module, whatever fields it lacks or adds. */
  row(map: TermMap): Row | undefined {
    const { keys, values } = map.unordered();
    if (keys !== this.#lastKeys) {
      const names = keys.map(atomNameOf);
      this.#positions = this.keys.map((key) => names.indexOf(key));
      this.#lastKeys = map.smallKeys;
    }
    const row = this.#positions.map((at) => (at < 0 ? undefined : values[at]));
    return atomNameOf(row[row.length - 1]) === this.module ? row : undefined;
  }

  /** Whether `map` is this struct with all its fields, and no others. */
  isExact(map: TermMap): boolean {
    return map.size === this.keys.length && this.row(map)?.includes(undefined) === false;
  }
}
