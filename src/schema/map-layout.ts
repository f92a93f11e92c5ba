import type { Properties } from "../base/properties.js";
import { FieldReader } from "../convert/field-reader.js";
import { atom, atomNameFault, STRUCT_KEY } from "../terms/atom.js";
import { pick } from "../terms/map/entries.js";
import { Shape } from "../terms/map/shape.js";
import { mapOfAny, TermMap } from "../terms/map/term-map.js";
import { keyStep } from "../terms/paths.js";
import { show } from "../terms/print/flat.js";
import type { AnyAtom, Term } from "../terms/term.js";
import type { Fields } from "./fields.js";
import { MISMATCH, Miss } from "./miss.js";
import type { Run } from "./side.js";
import {
  FOREIGN_KEPT,
  KEPT,
  type Kept,
  rejectUnknown,
  type Unknown,
  writeFields,
} from "./unknown-fields.js";

/** Converts between maps with known keys and objects, for `struct` and `object`. */
export class MapLayout {
  readonly fields: Fields;
  /** One for each field. */
  readonly #keys: readonly Term[];
  readonly #mode: Unknown;
  /** `undefined` unless it is a struct's. */
  readonly #module: AnyAtom | undefined;
  /** Reads the fields and then `__struct__`. */
  readonly #reader: FieldReader;
  /** The keys that are never unknown, as a map to search. */
  readonly #known: TermMap;
  /** The last shape read, with what was worked out for it. */
  #lastRead: { from: Shape; rest: Shape; positions: number[]; isEmpty: boolean } | undefined;

  constructor(fields: Fields, keys: readonly Term[], mode: Unknown, module: AnyAtom | undefined) {
    this.fields = fields;
    this.#keys = keys;
    this.#mode = mode;
    this.#module = module;
    this.#reader = new FieldReader(module === undefined ? keys : [...keys, STRUCT_KEY]);
    this.#known = TermMap.fromKeys(module === undefined ? keys : [...keys, STRUCT_KEY], true);
  }

  read(map: TermMap, run: Run): Properties | Miss {
    const row = this.#reader.read(map);
    // Past the end of the row of a plain map, both are `undefined`.
    if (row[this.#keys.length] !== this.#module) return MISMATCH;
    const object = this.fields.read(row, {}, run);
    if (object instanceof Miss) this.#explainAbsences(object, map);
    if (this.#mode === "reject") {
      const unknown = map.toList().filter(([key]) => !this.#known.has(key));
      return rejectUnknown(
        object,
        unknown.map(([key, value]) => [keyStep(key), value]),
      );
    }
    if (this.#mode === "strip" || object instanceof Miss) return object;
    const rest = this.#rest(map);
    if (rest !== undefined) (object as Kept)[KEPT] = rest;
    return object;
  }

  /** The unknown entries, if any. A struct's keep its `__struct__`, to say whose they are. */
  #rest(map: TermMap): TermMap | undefined {
    const store = map.store;
    if (!(store instanceof Shape)) {
      const rest = map.filter((key) => this.#isKept(key));
      return rest.size > this.#markers() ? rest : undefined;
    }
    if (this.#lastRead?.from !== store) {
      const positions = store.keys.flatMap((key, i) => (this.#isKept(key) ? [i] : []));
      const rest = new Shape(pick(store.keys, positions));
      this.#lastRead = {
        from: store,
        rest,
        positions,
        isEmpty: positions.length === this.#markers(),
      };
    }
    const { rest, positions, isEmpty } = this.#lastRead;
    return isEmpty ? undefined : new TermMap(rest, pick(map.smallValues, positions));
  }

  #isKept(key: Term): boolean {
    return (this.#module !== undefined && key === STRUCT_KEY) || !this.#known.has(key);
  }

  #markers(): number {
    return this.#module === undefined ? 0 : 1;
  }

  /** A key is most often missing because it is there as a string and not an atom, or the reverse. */
  #explainAbsences({ parts }: Miss, map: TermMap): void {
    parts.forEach((part, i) => {
      const name = part.step as string;
      if (part.input !== undefined || atomNameFault(name) !== undefined) return;
      const twin = typeof this.#keys[0] === "string" ? atom(name) : name;
      if (!map.has(twin)) return;
      parts[i] = {
        ...part,
        miss: new Miss(`the map has the key ${show(twin)}; see the option keys`),
      };
    });
  }

  write(object: Properties, run: Run): TermMap | Miss {
    const kept = this.#mode === "keep" ? (object as Kept)[KEPT] : undefined;
    if (kept !== undefined && !this.#owns(kept)) {
      return FOREIGN_KEPT;
    }
    const row = writeFields(this.fields, object, this.#mode, run);
    if (row instanceof Miss) return row;
    // Of equal keys the last one stays.
    const keys = kept?.keys() ?? [];
    const values = kept?.values() ?? [];
    row.forEach((value, i) => {
      if (value === undefined) return;
      keys.push(this.#keys[i] as Term);
      values.push(value);
    });
    if (this.#module !== undefined) {
      keys.push(STRUCT_KEY);
      values.push(this.#module);
    }
    return mapOfAny({ keys, values });
  }

  #owns(kept: Term): kept is TermMap {
    if (!(kept instanceof TermMap)) return false;
    return this.#module === undefined || kept.fetch(STRUCT_KEY) === this.#module;
  }
}
