// Reads a map's bytes into an object. The sender chooses the order of the keys, but uses the same
// order each time. So each `Key` remembers the key that last followed it, and the reader tries that
// key's bytes first.

import { ENTRY_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { defineOwn, isInherited, type Properties } from "../../base/properties.js";
import { enter, giveUp, mapBytes } from "../../etf/read/direct.js";
import { CachedTerm, type Input, KnownAtoms } from "../../etf/read/input.js";
import { readSharedKey } from "../../etf/read/key-tree.js";
import { readRepeating } from "../../etf/read/repeats.js";
import { MAP_EXT } from "../../etf/tags.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import { sameItems } from "../../terms/map/entries.js";
import { PairBuilder } from "../../terms/map/fields.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { LARGE_MAP_BYTES, MAX_SMALL_SIZE, SHAPE_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import type { Context } from "../context.js";
import type { Description, ObjectDescription } from "../description.js";
import { literalLeaf } from "../leaf/table.js";
import { KEPT_BYTES, objectBytes } from "../read.js";
import { keep } from "../unknown-fields.js";
import type { Reader } from "./engine.js";
import { absentField, readTerm, viaTerm } from "./read-leaves.js";

/**
 * A map is read as a term if its size exceeds the number of slots by more than this. That bounds
 * the chain of `Key` objects that one map's unknown keys can leave behind.
 */
const MAX_UNKNOWN_KEYS = 64;
/**
 * If all of a schema's fields are leaves, the limit on unknown keys is lower: the number of slots,
 * plus this number.
 */
const FLAT_UNKNOWN_KEYS = 4;

/**
 * Maps whose unknown keys keep changing are faster to read as terms. So each unknown key that was
 * not predicted adds this number to `#backOff`. While `#backOff` is above `FREE_BACK_OFF`, which is
 * enough to learn one order of keys, maps are read as terms.
 */
const MAPS_A_NEW_KEY = 4;
const FREE_BACK_OFF = MAPS_A_NEW_KEY * MAX_UNKNOWN_KEYS;

/** The slot of a key that the schema does not name. */
export const UNKNOWN = -1;

/** One key of a map. */
export class Key {
  /** The key's index in `ObjectReading.slots`, or `UNKNOWN`. */
  readonly slot: number = 0;
  /** The key's encoded bytes, as they were last seen. */
  bytes: CachedTerm | undefined = undefined;
  /** The key that last followed this key. */
  next: Key | undefined = undefined;

  constructor(slot: number) {
    this.slot = slot;
  }
}

/**
 * How to read one field. A struct has one more slot, the last, for `__struct__`, with no `name`.
 */
export interface Slot {
  readonly key: Term;
  readonly name: string | undefined;
  readonly isInherited: boolean;
  /** The field's schema, without any `optional` around it. */
  readonly description: Description;
  readonly read: Reader;
  /** If `description` is a `nullable`, the reader of the schema inside the `nullable`. */
  readonly readPresent: Reader | undefined;
  /** What to do if the key is absent: give up, leave the property out, or get a fallback. */
  readonly absent: "required" | "omitted" | Reader;
}

/**
 * The kept fields of the last object that was read. Consecutive rows whose unknown fields are
 * identical share one map of those fields. A mutable value is decoded anew for each row, so it is
 * never identical, and never shared.
 */
export interface LastKept {
  readonly reading: ObjectReading;
  readonly pairs: readonly Term[];
  readonly map: TermMap;
}

/** The state and the methods for reading one schema's objects. Generated readers use them too. */
export class ObjectReading {
  readonly slots: readonly Slot[];
  /** A dummy key whose `next` predicts the map's first key. */
  readonly start = new Key(UNKNOWN);
  readonly viaTerm: Reader;
  readonly #description: ObjectDescription;
  readonly #keys: ReadonlyMap<Term, Key>;
  readonly #atoms: KnownAtoms;
  readonly #objectBytes: number;
  /** A map with more keys than this is read as a term. */
  readonly #maxSize: number;
  /** Builds the map of kept fields, for the unknown keys of the last map that had any. */
  #unknown: PairBuilder | undefined;
  /** Rises by `MAPS_A_NEW_KEY` for each unpredicted unknown key, and falls by one for each map. */
  #backOff = 0;

  constructor(description: ObjectDescription, readerOf: (description: Description) => Reader) {
    const { module, fields, keys } = description;
    const slots = fields.map(({ name, value }, i): Slot => {
      const inner = value.kind === "optional" ? value.inner : value;
      const optional =
        value.kind === "optional" && (value.fallback ? absentField(value) : "omitted");
      const read = readerOf(inner);
      const absent = optional || "required";
      return {
        key: keys[i]!,
        name,
        isInherited: isInherited(name),
        description: inner,
        read,
        readPresent: inner.kind === "nullable" ? readerOf(inner.inner) : undefined,
        absent,
      };
    });
    if (module !== undefined) slots.push(moduleSlot(module));
    this.slots = slots;
    this.viaTerm = viaTerm(description);
    this.#description = description;
    this.#keys = new Map(slots.map(({ key }, slot) => [key, new Key(slot)]));
    this.#atoms = new KnownAtoms(slots.flatMap((slot) => [slot.key, ...atomsOf(slot.description)]));
    this.#objectBytes = objectBytes(fields.length + 1);
    // If the schema names only a few leaves of a larger map, the decoder reads the map faster.
    const isFlat = slots.every((slot) => isScalar(slot.description));
    const unknownKeys = isFlat ? FLAT_UNKNOWN_KEYS + slots.length : MAX_UNKNOWN_KEYS;
    this.#maxSize = slots.length + Math.min(unknownKeys, MAX_UNKNOWN_KEYS);
  }

  /**
   * Steps over a map's header and returns its size. If the caller should use `viaTerm` instead,
   * returns -1 and leaves the position unchanged.
   */
  open(input: Input, depth: number): number {
    if (this.#backOff > FREE_BACK_OFF) {
      this.#backOff--;
      return -1;
    }
    const start = input.pos;
    const size = input.u8() === MAP_EXT ? input.u32() : -1;
    if (size < 0 || size > this.#maxSize) {
      input.pos = start;
      return -1;
    }
    if (this.#backOff > 0) this.#backOff--;
    // The term path sorts a large map to find its unknown keys, which takes memory for each key.
    const sorting = size > MAX_SMALL_SIZE ? LARGE_MAP_BYTES + 2 * ENTRY_BYTES * size : 0;
    enter(input, depth, 2 * size, mapBytes(size) + sorting + this.#objectBytes);
    input.countAtoms(this.#atoms);
    return size;
  }

  /** Steps over the key that follows `previous`. */
  nextKey(input: Input, previous: Key): Key {
    const { next } = previous;
    const { pos } = input;
    if (next === undefined || !input.isAt(next.bytes!, pos)) return this.#readKey(input, previous);
    input.pos = pos + next.bytes!.length;
    return next;
  }

  #readKey(input: Input, previous: Key): Key {
    const start = input.pos;
    const term = readSharedKey(input);
    if (term === undefined) giveUp();
    const key = this.#keys.get(term) ?? new Key(UNKNOWN);
    if (key.bytes === undefined || !input.isAt(key.bytes, start)) {
      key.bytes = new CachedTerm(term, input.bytes, start, input.pos);
    }
    if (key.slot === UNKNOWN) this.#backOff += MAPS_A_NEW_KEY;
    previous.next = key;
    return key;
  }

  read(input: Input, depth: number, context: Context): unknown {
    const size = this.open(input, depth);
    if (size < 0) return this.viaTerm(input, depth, context);
    const { slots } = this;
    const row = new Array<unknown>(slots.length);
    let unknown: Term[] | undefined;
    for (let i = 0, key = this.start; i < size; i++) {
      key = this.nextKey(input, key);
      const { slot } = key;
      if (slot === UNKNOWN) unknown = this.readUnknown(input, depth + 1, key, unknown);
      else if (row[slot] !== undefined) giveUp();
      else row[slot] = slots[slot]!.read(input, depth + 1, context);
    }
    const object: Properties = {};
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i]!;
      let value = row[i];
      if (value === undefined) {
        if (slot.absent === "omitted") continue;
        value = slot.absent === "required" ? giveUp() : slot.absent(input, depth, context);
      }
      if (slot.isInherited === true) defineOwn(object, slot.name!, value);
      else if (slot.name !== undefined) object[slot.name] = value;
    }
    if (unknown !== undefined) this.finishUnknown(object, unknown, context);
    return object;
  }

  /**
   * Reads the value of an unknown key, and appends both to `pairs`, which is made if it is missing.
   */
  readUnknown(input: Input, depth: number, key: Key, pairs: Term[] | undefined): Term[] {
    if (this.#description.unknown === "reject") giveUp();
    const { term } = key.bytes!;
    const value = readRepeating(input, depth, key);
    // Most maps have only one unknown key, and pushing to an empty array would allocate room for
    // many.
    if (pairs === undefined) return [term, value];
    pairs.push(term, value);
    return pairs;
  }

  /** Gives up if an unknown key repeats. Stores the pairs on `object` if the schema keeps them. */
  finishUnknown(object: Properties, pairs: Term[], context: Context): void {
    const last = context.lastKept;
    const isAsLast = last?.reading === this && sameItems(last.pairs, pairs);
    const kept = isAsLast ? last.map : this.#keptOf(pairs, context);
    if (kept === undefined) return;
    context.spend(KEPT_BYTES + SHAPE_BYTES + 2 * SLOT_BYTES * (pairs.length + 2));
    keep(object, kept);
  }

  #keptOf(pairs: Term[], context: Context): TermMap | undefined {
    const { module, unknown } = this.#description;
    if (this.#unknown?.fits(pairs) !== true) {
      this.#unknown = new PairBuilder(pairs, module === undefined ? [] : [STRUCT_KEY, module]);
    }
    if (this.#unknown.hasRepeat) giveUp();
    if (unknown !== "keep") return undefined;
    const map = this.#unknown.build(pairs);
    context.lastKept = { reading: this, pairs, map };
    return map;
  }
}

function isScalar(description: Description): boolean {
  return description.kind === "nullable"
    ? isScalar(description.inner)
    : description.kind === "leaf";
}

/** The atoms that a field's schema names, which a generated reader recognises by their bytes. */
function atomsOf(description: Description): readonly Term[] {
  if (description.kind === "nullable") return atomsOf(description.inner);
  return description.kind === "leaf" ? (description.constants?.() ?? []).map(([atom]) => atom) : [];
}

function moduleSlot(module: Term): Slot {
  return {
    key: STRUCT_KEY,
    name: undefined,
    isInherited: false,
    description: literalLeaf(module),
    read: (input, depth) => readTerm(input, depth) === module || giveUp(),
    readPresent: undefined,
    absent: "required",
  };
}
