import { atomNameOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import type { Term } from "../term.js";

// The printer uses this folder, so it may import no term class at run time (see `TermObject`).
// That is why atoms are matched by their names here.

/**
 * The values of a struct's fields in the order of its definition, `undefined` where one is absent.
 */
export type Row = readonly (Term | undefined)[];

/** The definition of a struct that the library understands. */
export class KnownStruct {
  /** The module as Elixir prints it, such as `Date`. */
  readonly name: string;
  /** The name of the module's atom, such as `Elixir.Date`. */
  readonly module: string;
  /** The fields' names, and last `__struct__`. */
  readonly keys: readonly string[];
  readonly #isModule: (value: unknown) => boolean;
  /** The keys of the last small map that was read, which most likely the next one shares. */
  #lastKeys: readonly Term[] | undefined;
  /** Where each of `keys` is in the last map that was read. */
  #positions: readonly number[] = [];

  constructor(name: string, fields: readonly string[]) {
    this.name = name;
    this.module = `Elixir.${name}`;
    this.keys = [...fields, "__struct__"];
    this.#isModule = atomTest(this.module);
  }

  /** The row of `map` if it is a struct of this module, whatever fields it lacks or adds. */
  row(map: TermMap): Row | undefined {
    // A large map has no `smallKeys`, so it is searched each time, and its keys are not kept alive.
    if (map.smallKeys !== this.#lastKeys || !map.smallKeys) {
      const names = map.unordered().keys.map(atomNameOf);
      this.#positions = this.keys.map((key) => names.indexOf(key));
      this.#lastKeys = map.smallKeys;
    }
    const row = pickPresent(unorderedValues(map), this.#positions);
    return this.#isModule(row[row.length - 1]) ? row : undefined;
  }

  /** Whether `map` is this struct with all its fields, and no others. */
  isExact(map: TermMap): boolean {
    return map.size === this.keys.length && this.row(map)?.includes(undefined) === false;
  }
}

/** The value under the atom `name`, or `undefined`. */
export function fieldNamed(map: TermMap, name: string): Term | undefined {
  const { keys, values } = map.unordered();
  return values[keys.findIndex((key) => atomNameOf(key) === name)];
}

/** `map.unordered().values`, without allocating for a small map, whose values are in key order. */
export function unorderedValues(map: TermMap): readonly Term[] {
  return map.smallValues ?? map.unordered().values;
}

/** The items at `positions`, with `undefined` for each position that is negative. */
export function pickPresent(items: readonly Term[], positions: readonly number[]): Row {
  const row = new Array<Term | undefined>(positions.length);
  for (let i = 0; i < positions.length; i++) {
    const position = positions[i]!;
    row[i] = position < 0 ? undefined : items[position];
  }
  return row;
}

/** A test for the atom of this name. Once it has met that atom, it need not compare names. */
export function atomTest(name: string): (value: unknown) => boolean {
  // NaN is identical to nothing.
  let met: unknown = Number.NaN;
  return (value) => {
    if (value !== met && atomNameOf(value) === name) met = value;
    return value === met;
  };
}
