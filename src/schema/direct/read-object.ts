// Reading a map's bytes into an object. The sender chooses the order of the keys, but keeps to it.
// So each key remembers the one that last came after it, and that one's bytes are tried first.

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

/** A map with more unknown keys than this goes by way of its term, so none leaves a long chain. */
const MAX_UNKNOWN_KEYS = 64;
/** A schema of leaves takes as many unknown keys as it names, and this many more. */
const FLAT_UNKNOWN_KEYS = 4;

/**
 * Unknown keys that keep changing are quicker to read by way of terms. So each one that was not
 * expected sends this many maps that way, once they add up to more than learning one order takes.
 */
const MAPS_A_NEW_KEY = 4;
const FREE_BACK_OFF = MAPS_A_NEW_KEY * MAX_UNKNOWN_KEYS;

/** The slot of a key that the schema does not name. */
export const UNKNOWN = -1;

/** One key of a map. */
export class Key {
  /** Its position among `ObjectReading.slots`, or `UNKNOWN`. */
  readonly slot: number = 0;
  /** Its bytes when it was last met. */
  bytes: CachedTerm | undefined = undefined;
  /** The key that last came after it. */
  next: Key | undefined = undefined;

  constructor(slot: number) {
    this.slot = slot;
  }
}

/** A field, or a struct's `__struct__`, which comes last and has no name. */
export interface Slot {
  readonly key: Term;
  readonly name: string | undefined;
  readonly isInherited: boolean;
  /** Its schema, without an `optional` around it. */
  readonly description: Description;
  readonly read: Reader;
  /** If that schema is a `nullable`, the reader of the one inside it. */
  readonly readPresent: Reader | undefined;
  /** What to do if the key is absent: give up, leave the property out, or get a fallback. */
  readonly absent: "required" | "omitted" | Reader;
}

/**
 * Rows whose unknown fields are identical share one map of them. A value that can be changed is made
 * anew for each row, and so is never identical.
 */
export interface LastKept {
  readonly reading: ObjectReading;
  readonly pairs: readonly Term[];
  readonly map: TermMap;
}

/** All that reading one schema's objects needs. Generated readers use it too. */
export class ObjectReading {
  readonly slots: readonly Slot[];
  /** Stands before the first key. */
  readonly start = new Key(UNKNOWN);
  readonly viaTerm: Reader;
  readonly #description: ObjectDescription;
  readonly #keys: ReadonlyMap<Term, Key>;
  readonly #atoms: KnownAtoms;
  readonly #objectBytes: number;
  /** A larger map goes by way of its term. */
  readonly #maxSize: number;
  /** For the unknown keys of the last map that had any. */
  #unknown: PairBuilder | undefined;
  /** It rises by `MAPS_A_NEW_KEY`, and falls by one for each map. */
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
    // Where a few leaves are all that is named, the decoder is quicker at the rest of the map.
    const isFlat = slots.every((slot) => isScalar(slot.description));
    const unknownKeys = isFlat ? FLAT_UNKNOWN_KEYS + slots.length : MAX_UNKNOWN_KEYS;
    this.#maxSize = slots.length + Math.min(unknownKeys, MAX_UNKNOWN_KEYS);
  }

  /** Steps over a map's header and gives its size, or stays and gives -1 for `viaTerm`. */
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
    // A large map is sorted for its unknown keys, which takes memory for each.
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

  /** Adds an unknown key and its value to `pairs`, which it starts if there are none yet. */
  readUnknown(input: Input, depth: number, key: Key, pairs: Term[] | undefined): Term[] {
    if (this.#description.unknown === "reject") giveUp();
    const { term } = key.bytes!;
    const value = readRepeating(input, depth, key);
    // Most often there is only one, and an empty array would grow to hold many more.
    if (pairs === undefined) return [term, value];
    pairs.push(term, value);
    return pairs;
  }

  /** Checks that no unknown key repeats, and gives them to `object` if it keeps them. */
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

/** The atoms that a field's schema names, which a generated reader knows by their bytes. */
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
