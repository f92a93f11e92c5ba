// The direct path of `decodeJS`: reads bytes into the value that `toJS` would make of their term.
// `direct.ts` explains the direct path and its rules.

import { ENTRY_BYTES, NUMBER_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { isIndex, type Properties } from "../../base/properties.js";
import { type KeyFacts, keyFacts } from "../../convert/key-facts.js";
import { gapBytes, MAX_PROPERTIES } from "../../convert/object-cost.js";
import { claimProperty } from "../../convert/property-names.js";
import { isKnownModule } from "../../convert/struct-text.js";
import { viewPart, type Walk } from "../../convert/to-js.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { LARGE_MAP_BYTES, MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import * as tags from "../tags.js";
import { readAtom } from "./atoms.js";
import { isBinaryAbove, readBinary } from "./binaries.js";
import { learnCalendar, readCalendarText } from "./calendar.js";
import { arrayBytes, DIRECT_DEPTH, enter, giveUp, mapBytes, readPart } from "./direct.js";
import type { Input } from "./input.js";
import { type KeyNode, keyRoot } from "./key-tree.js";
import { mapOfEntries, mapOfNode, SLOTS_TO_ORDER_NESTED } from "./maps.js";
import { NUMBER_RUN_FROM, readBig, readFloatValue, readNumbers } from "./numbers.js";

/** The heap for one entry of a large map: in the term, in sorting the keys, and in the object. */
const LARGE_ENTRY_BYTES = (2 + SLOTS_TO_ORDER_NESTED) * SLOT_BYTES + ENTRY_BYTES / 2;

/**
 * How many maps at the start of a long list are sampled. The key tree learns one key from each map,
 * so this number is enough to learn any one set of keys.
 */
const SAMPLED_MAPS = MAX_SMALL_SIZE + 2;
const LONG_LIST = 8 * SAMPLED_MAPS;

export class PlainDecoder {
  readonly #input: Input;
  readonly #walk: Walk;
  /** How many more bytes may be read a second time, which keeps the whole read linear. */
  #rereadsLeft = 0;
  /**
   * The offset of the last part that had no fast path: a part that was read as a term, or a map
   * with keys that the key tree did not know.
   */
  #slowAt = 0;

  constructor(input: Input, walk: Walk) {
    this.#input = input;
    this.#walk = walk;
    this.#rereadsLeft = input.end;
  }

  read(depth: number): unknown {
    const input = this.#input;
    const start = input.pos;
    const tag = input.u8();
    switch (tag) {
      case tags.SMALL_INTEGER_EXT:
        return input.u8();
      case tags.INTEGER_EXT:
        return input.i32();
      case tags.NEW_FLOAT_EXT:
        input.budget.spend(NUMBER_BYTES);
        return readFloatValue(input);
      case tags.BINARY_EXT:
        return readBinary(input);
      case tags.SMALL_ATOM_UTF8_EXT:
      case tags.ATOM_EXT: {
        const atom = readAtom(input, tag);
        return atom === null || atom === true || atom === false ? atom : atom.name;
      }
      case tags.SMALL_BIG_EXT:
        return readBig(input, tag);
      case tags.NIL_EXT:
        input.budget.spend(arrayBytes(0));
        return [];
      case tags.LIST_EXT:
        return this.#readList(start, depth);
      case tags.SMALL_TUPLE_EXT:
        if (depth >= DIRECT_DEPTH) return this.#readAsTerm(start, depth);
        return this.#readElements(input.u8(), depth);
      case tags.MAP_EXT:
        return this.#readMap(start, depth);
      default:
        return this.#readAsTerm(start, depth);
    }
  }

  /** Moves back to the part at `start`, decodes the part as a term, and converts the term. */
  #readAsTerm(start: number, depth: number): unknown {
    const input = this.#input;
    this.#rereadsLeft -= input.pos - start;
    if (this.#rereadsLeft < 0) giveUp();
    input.pos = start;
    const term = readPart(input, depth);
    learnCalendar(input, start, term);
    this.#slowAt = start;
    return viewPart(term, this.#walk, depth);
  }

  #readElements(count: number, depth: number): unknown[] {
    const input = this.#input;
    enter(input, depth, count, arrayBytes(count));
    // V8 inlines an allocation only at a call site that has never made a large array.
    if (count < NUMBER_RUN_FROM) return this.#fill(new Array<unknown>(count), 0, depth + 1);
    const items = new Array<unknown>(count);
    return this.#fill(items, readNumbers(input, items, true), depth + 1);
  }

  #fill(items: unknown[], from: number, depth: number): unknown[] {
    for (let i = from; i < items.length; i++) items[i] = this.read(depth);
    return items;
  }

  #readList(start: number, depth: number): unknown {
    const input = this.#input;
    const count = input.u32();
    if (count === 0 || depth >= DIRECT_DEPTH || this.#mayBeNoArray(input.peek())) {
      return this.#readAsTerm(start, depth);
    }
    const isLong = count >= LONG_LIST && input.peek() === tags.MAP_EXT;
    const elements = isLong ? this.#readManyMaps(count, depth) : this.#readElements(count, depth);
    const isProper = elements !== undefined && input.u8() === tags.NIL_EXT;
    return isProper ? elements : this.#readAsTerm(start, depth);
  }

  /**
   * Reads a long list of maps. Returns `undefined` if none of the sampled maps had a fast path,
   * because the list is then faster to read as one term.
   */
  #readManyMaps(count: number, depth: number): unknown[] | undefined {
    const input = this.#input;
    enter(input, depth, count, arrayBytes(count));
    const items = new Array<unknown>(count);
    let slow = 0;
    for (let i = 0; i < SAMPLED_MAPS; i++) {
      const start = input.pos;
      items[i] = this.read(depth + 1);
      if (this.#slowAt === start) slow++;
    }
    return slow === SAMPLED_MAPS ? undefined : this.#fill(items, SAMPLED_MAPS, depth + 1);
  }

  /**
   * Whether the options could turn a list into a string or an object, given its first element's
   * tag.
   */
  #mayBeNoArray(tag: number): boolean {
    const { charlists, keywords } = this.#walk;
    if (!charlists && !keywords) return false;
    // A `LIST_EXT` with no elements stands for its tail, which can be any term.
    if (tag === tags.LIST_EXT) return this.#input.view.getUint32(this.#input.pos + 1) === 0;
    const isTuple = tag === tags.SMALL_TUPLE_EXT || tag === tags.LARGE_TUPLE_EXT;
    return isTuple ? keywords : charlists && tags.isIntegerTag(tag);
  }

  #readMap(start: number, depth: number): unknown {
    const input = this.#input;
    const size = input.u32();
    if (size === 0) {
      input.budget.spend(mapBytes(0));
      return {};
    }
    const text = readCalendarText(input, start, size, depth);
    if (text !== undefined) return text;
    if (depth >= DIRECT_DEPTH) return this.#readAsTerm(start, depth);
    if (size > MAX_SMALL_SIZE) return this.#readLargeMap(size, depth);
    enter(input, depth, 2 * size, mapBytes(size));
    const values = new Array<unknown>(size);
    let node = keyRoot(input, size);
    for (let i = 0; i < size; i++) {
      const next = node.predict(input) ?? node.follow(input);
      if (next === undefined) return this.#finishMap(start, node.keys(size), values, i, depth);
      node = next;
      const value = this.read(depth + 1);
      if (node.key.term === STRUCT_KEY && isKnownModule(value)) {
        return this.#readAsTerm(start, depth);
      }
      values[i] = value;
    }
    const facts = node.facts ?? this.#learnFacts(start, node, values);
    return facts.objectOf(values, node.wirePositions, input.budget);
  }

  // A `TermMap` of plain values is not a valid term, but building one sorts the keys and detects a
  // duplicate key.

  #learnFacts(start: number, node: KeyNode, values: unknown[]): KeyFacts {
    const keysStart = start + tags.MAP_HEADER_BYTES;
    node.facts = this.#factsOf(mapOfNode(this.#input, keysStart, node, values as Term[]));
    return node.facts;
  }

  #factsOf(map: TermMap): KeyFacts {
    const facts = keyFacts.get(map)!;
    if (facts.names === undefined) facts.learnNames(this.#input.budget);
    return facts;
  }

  /**
   * Reads the remainder of a small map whose keys the tree does not know, from the entry `from`.
   */
  #finishMap(start: number, keys: Term[], values: unknown[], from: number, depth: number): unknown {
    const input = this.#input;
    for (let i = from; i < keys.length; i++) {
      keys[i] = readPart(input, depth + 1);
      values[i] = this.read(depth + 1);
      if (keys[i] === STRUCT_KEY && isKnownModule(values[i])) return this.#readAsTerm(start, depth);
    }
    this.#slowAt = start;
    const map = mapOfEntries(input, start + tags.MAP_HEADER_BYTES, keys, values as Term[]);
    return this.#factsOf(map).objectOf(map.smallValues, undefined, input.budget);
  }

  #readLargeMap(size: number, depth: number): Properties {
    const input = this.#input;
    const { budget } = input;
    if (size > MAX_PROPERTIES) giveUp();
    enter(input, depth, 2 * size, LARGE_MAP_BYTES + LARGE_ENTRY_BYTES * size);
    // An object without a prototype is a hash table from the start, and no name is special in it.
    const object: Properties = Object.create(null);
    // As in the decoder, binary keys in ascending order cannot contain a duplicate.
    let ascends = true;
    let gaps = 0;
    for (let i = 0, previous = -1; i < size; i++) {
      ascends &&= isBinaryAbove(input, previous);
      previous = input.pos;
      const key = input.peek() === tags.BINARY_EXT ? this.read(depth) : readPart(input, depth + 1);
      ascends &&= typeof key === "string";
      const name = claimProperty(key as Term, budget);
      if (!ascends && object[name] !== undefined) giveUp();
      if (isIndex(name)) {
        const more = Math.max(gapBytes(name) - gaps, 0);
        budget.spend(ENTRY_BYTES + more);
        gaps += more;
      }
      object[name] = this.read(depth + 1);
    }
    return Object.setPrototypeOf(object, Object.prototype);
  }
}
