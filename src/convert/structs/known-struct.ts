import { type Atom, atom, STRUCT_KEY } from "../../terms/atom.js";
import { mapOfAny, type TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import { FieldReader } from "../field-reader.js";

/** A struct's values, in the order of its `KnownStruct`'s fields. */
export type Values = readonly (Term | undefined)[];

/** A struct whose definition is known here. */
export class KnownStruct {
  readonly module: Atom;
  readonly #keys: readonly Term[];
  readonly #reader: FieldReader;

  constructor(name: string, fields: readonly string[]) {
    this.module = atom(`Elixir.${name}`);
    this.#keys = [...fields.map((field) => atom(field)), STRUCT_KEY];
    this.#reader = new FieldReader(this.#keys);
  }

  /** The number of keys that the struct has, `__struct__` included. */
  get size(): number {
    return this.#keys.length;
  }

  /** The fields' values if `map` is of this module, whatever fields it lacks or adds. */
  read(map: TermMap): Values | undefined {
    const values = this.#reader.read(map);
    return values[values.length - 1] === this.module ? values : undefined;
  }

  /** The struct with one value for each field. */
  build(values: readonly Term[]): TermMap {
    return mapOfAny({ keys: this.#keys, values: [...values, this.module] });
  }
}
