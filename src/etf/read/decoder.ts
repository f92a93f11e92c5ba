// Reads one term of https://www.erlang.org/doc/apps/erts/erl_ext_dist.html. `#read` switches on a
// tag, and each container calls `#read` again for the terms inside it.
//
// Recursion is the fastest way to decode, but a term can be nested deeper than the call stack
// allows. So every 64 levels the decoder "pauses": it unwinds the call stack and then carries on.
// Suppose that the limit were 2, and the input were `{[{1}, 2]}`:
//
//   1. `run` enters the outer tuple and the list. The inner tuple is too deep, so `#pause` moves
//      the position back to the inner tuple's tag and returns `undefined`.
//   2. Each container on the way out sees `undefined`, and leaves a `Continuation` that says how to
//      finish: "store element 0 and read the other elements", "read the list's tail", "store
//      element 0", "make a tuple". The call stack is now empty.
//   3. `#runContinuations` reads `{1}`, with 2 more levels allowed from there.
//   4. `{1}` goes to the innermost continuation, which reads `2`. Each result goes to the next
//      continuation, until the last makes the outer tuple. A continuation can pause in its turn.
//
// A term of ordinary depth never pauses, and pays only for the checks against `undefined`.

import type { Budget } from "../../base/budget.js";
import { ARRAY_BYTES, GROWING_SLOT_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { LocalFun } from "../../terms/funs.js";
import { cons } from "../../terms/improper-list.js";
import { EMPTY_MAP, mapOfOrdered } from "../../terms/map/term-map.js";
import { NativeRecord } from "../../terms/native-record.js";
import * as sizes from "../../terms/sizes.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { EMPTY_TUPLE, Tuple } from "../../terms/tuple.js";
import { unreadableTag } from "../errors.js";
import { limitError } from "../options.js";
import * as tags from "../tags.js";
import { readAtom } from "./atoms.js";
import { isBinaryAbove, readBinary, readBitstring, readByteList } from "./binaries.js";
import type { Input } from "./input.js";
import { keyRoot } from "./key-tree.js";
import { mapOfEntries, mapOfNode } from "./maps.js";
import { NUMBER_RUN_FROM, readBig, readFloat, readFloatText, readNumbers } from "./numbers.js";
import * as opaque from "./opaque.js";

/** How many containers deep the decoder recurses before it unwinds the call stack. */
const RECURSION_DEPTH = 64;
/**
 * The heap that a paused container holds until it resumes: a `Continuation`, the continuation's
 * closure, and for a map the keys.
 */
const CONTINUATION_BYTES = 256;

/** A term, or `undefined` if reading paused and left the remaining work as continuations. */
type Read<T = Term> = T | undefined;

/** The work that a container had left when reading paused. */
interface Continuation {
  /** How many containers enclose the parts that `resume` reads. */
  readonly depth: number;
  /** Finishes the container, given the part that was being read at the pause. */
  readonly resume: (inner: never) => Read;
}

/**
 * Decodes terms from an `Input`. A "part" is any term inside a container.
 *
 * Continuations are made in separate methods, whose names end in `Later`. A closure inside a hot
 * method would make V8 allocate that method's variables on every call.
 */
export class Decoder {
  readonly #input: Input;
  readonly #budget: Budget;
  /** The depth at which the next pause comes, or `maxDepth` if that is nearer. */
  #pauseDepth = 0;
  /** The continuations of the current pause, innermost first. */
  #paused: Continuation[] | undefined;

  constructor(input: Input) {
    this.#input = input;
    this.#budget = input.budget;
  }

  /** Reads the next term. `depth` is the number of containers that enclose the term. */
  run(depth = 0): Term {
    this.#startAt(depth);
    const term = this.#read(depth);
    return term === undefined ? this.#runContinuations() : term;
  }

  #runContinuations(): Term {
    const pending: Continuation[] = [];
    let result: Read;
    do {
      while (this.#paused?.length) pending.push(this.#paused.pop()!);
      const { depth } = pending[pending.length - 1]!;
      this.#startAt(depth);
      if (result === undefined) result = this.#read(depth);
      else {
        this.#budget.refund(CONTINUATION_BYTES);
        result = pending.pop()!.resume(result as never);
      }
    } while (result === undefined || pending.length > 0);
    return result;
  }

  #startAt(depth: number): void {
    this.#pauseDepth = Math.min(depth + RECURSION_DEPTH, this.#input.settings.maxDepth);
  }

  #later<Inner>(depth: number, resume: (inner: Inner) => Read): undefined {
    this.#budget.spend(CONTINUATION_BYTES);
    this.#paused ??= [];
    this.#paused.push({ depth, resume });
    return undefined;
  }

  /** Moves back to the container at `start`, which will be read from an empty call stack. */
  #pause(start: number, depth: number): undefined {
    const { settings } = this.#input;
    if (depth >= settings.maxDepth) throw limitError(settings, "maxDepth", start, "the nesting");
    this.#input.pos = start;
    return undefined;
  }

  #read(depth: number): Read {
    const input = this.#input;
    const tag = input.u8();
    switch (tag) {
      case tags.SMALL_INTEGER_EXT:
        return input.u8();
      case tags.INTEGER_EXT:
        return input.i32();
      case tags.NEW_FLOAT_EXT:
        return readFloat(input);
      case tags.BINARY_EXT:
        return readBinary(input);
      case tags.SMALL_ATOM_UTF8_EXT:
      case tags.ATOM_UTF8_EXT:
      case tags.SMALL_ATOM_EXT:
      case tags.ATOM_EXT:
        return readAtom(input, tag);
      case tags.SMALL_BIG_EXT:
      case tags.LARGE_BIG_EXT:
        return readBig(input, tag);
      case tags.NIL_EXT:
        this.#budget.spend(sizes.EMPTY_LIST_BYTES);
        return [];
      case tags.LIST_EXT:
        return this.#readList(depth);
      case tags.SMALL_TUPLE_EXT:
      case tags.LARGE_TUPLE_EXT:
        return this.#readTuple(tag, depth);
      case tags.MAP_EXT:
        return this.#readMap(depth);
      default:
        return this.#readRare(tag, depth);
    }
  }

  #readRare(tag: number, depth: number): Read {
    const input = this.#input;
    switch (tag) {
      case tags.STRING_EXT:
        return readByteList(input);
      case tags.BIT_BINARY_EXT:
        return readBitstring(input);
      case tags.FLOAT_EXT:
        return readFloatText(input);
      case tags.NEW_PID_EXT:
      case tags.PID_EXT:
        return opaque.readPid(input, tag);
      case tags.V4_PORT_EXT:
      case tags.NEW_PORT_EXT:
      case tags.PORT_EXT:
        return opaque.readPort(input, tag);
      case tags.NEWER_REFERENCE_EXT:
      case tags.NEW_REFERENCE_EXT:
      case tags.REFERENCE_EXT:
        return opaque.readReference(input, tag);
      case tags.EXPORT_EXT:
        return opaque.readExternalFun(input);
      case tags.NEW_FUN_EXT:
        return this.#readLocalFun(depth);
      case tags.RECORD_EXT:
        return this.#readRecord(depth);
      default:
        throw unreadableTag(tag, input.pos - 1);
    }
  }

  /** Reads `count` parts at `depth`. `bytes` is the heap of the container without its parts. */
  #readParts(count: number, depth: number, bytes: number): Read<Term[]> {
    this.#input.claim(count);
    this.#budget.spend(bytes + SLOT_BYTES * count);
    // Short and long arrays are allocated on separate lines, because V8 inlines an allocation only
    // at a call site that has never made a large array.
    if (count < NUMBER_RUN_FROM) return this.#fill(new Array<Term>(count), 0, depth);
    const items = new Array<Term>(count);
    return this.#fill(items, readNumbers(this.#input, items), depth);
  }

  #fill(items: Term[], from: number, depth: number): Read<Term[]> {
    for (let i = from; i < items.length; i++) {
      const item = this.#read(depth);
      if (item === undefined) return this.#fillLater(items, i, depth);
      items[i] = item;
    }
    return items;
  }

  #fillLater(items: Term[], index: number, depth: number): undefined {
    return this.#later(depth, (item: Term) => {
      items[index] = item;
      return this.#fill(items, index + 1, depth);
    });
  }

  #readTuple(tag: number, depth: number): Read {
    const input = this.#input;
    const start = input.pos - 1;
    const arity = tag === tags.SMALL_TUPLE_EXT ? input.u8() : input.u32();
    if (arity === 0) return EMPTY_TUPLE;
    if (depth >= this.#pauseDepth) return this.#pause(start, depth);
    const elements = this.#readParts(arity, depth + 1, sizes.TUPLE_BYTES);
    return elements === undefined ? this.#later(depth, tupleOf) : new Tuple(elements);
  }

  #readList(depth: number): Read {
    const input = this.#input;
    const start = input.pos - 1;
    const count = input.u32();
    if (count === 0) return this.#readBareTail(depth);
    if (depth >= this.#pauseDepth) return this.#pause(start, depth);
    const elements = this.#readParts(count, depth + 1, ARRAY_BYTES);
    if (elements === undefined) return this.#readTailLater(depth + 1);
    if (input.peek() !== tags.NIL_EXT) return this.#readTail(elements, depth + 1);
    input.pos++;
    return elements;
  }

  /** A `LIST_EXT` with no elements stands for its tail, which may be another such list. */
  #readBareTail(depth: number): Read {
    const input = this.#input;
    let start = input.pos;
    while (input.u8() === tags.LIST_EXT && input.u32() === 0) start = input.pos;
    input.pos = start;
    return this.#read(depth);
  }

  /**
   * Reads a list's tail. A tail that is itself a list is appended to `elements` in place, so a
   * chain of such tails takes linear time.
   */
  #readTail(elements: Term[], depth: number): Read {
    const input = this.#input;
    while (input.peek() === tags.LIST_EXT) {
      input.pos++;
      const count = input.u32();
      input.claim(count);
      this.#budget.spend(GROWING_SLOT_BYTES * count);
      const from = elements.length;
      for (let i = 0; i < count; i++) elements.push(null);
      if (this.#fill(elements, from, depth) === undefined) return this.#readTailLater(depth);
    }
    if (input.peek() === tags.NIL_EXT) {
      input.pos++;
      return elements;
    }
    const join = (tail: Term): Term => this.#join(elements, tail);
    const tail = this.#read(depth);
    return tail === undefined ? this.#later(depth, join) : join(tail);
  }

  /** Attaches `tail`. A list gets here only as `STRING_EXT`, and attaching it copies `elements`. */
  #join(elements: Term[], tail: Term): Term {
    this.#budget.spend(Array.isArray(tail) ? SLOT_BYTES * elements.length : sizes.INSTANCE_BYTES);
    return cons(elements, tail);
  }

  #readTailLater(depth: number): undefined {
    return this.#later(depth, (elements: Term[]) => this.#readTail(elements, depth));
  }

  #readMap(depth: number): Read {
    const input = this.#input;
    const size = input.u32();
    const start = input.pos;
    if (size === 0) return EMPTY_MAP;
    if (depth >= this.#pauseDepth) return this.#pause(start - tags.MAP_HEADER_BYTES, depth);
    input.claim(2 * size);
    if (size > MAX_SMALL_SIZE) return this.#readLargeMap(start, size, depth + 1);
    this.#budget.spend(sizes.SMALL_MAP_BYTES + SLOT_BYTES * size);
    const values = new Array<Term>(size);
    let node = keyRoot(input, size);
    for (let i = 0; i < size; i++) {
      const next = node.predict(input) ?? node.follow(input);
      if (next === undefined)
        return this.#finishMap(start, node.keys(size), values, 2 * i, depth + 1);
      node = next;
      const value = this.#read(depth + 1);
      if (value === undefined) {
        return this.#finishMapLater(start, node.keys(size), values, 2 * i + 1, depth + 1);
      }
      values[i] = value;
    }
    return mapOfNode(input, start, node, values);
  }

  /**
   * A large map often has binary keys in ascending order. Comparing each key's bytes with those of
   * the previous key then proves that no key repeats, so no index is needed. The first key that is
   * not such a binary ends this fast path.
   */
  #readLargeMap(start: number, size: number, depth: number): Read {
    const input = this.#input;
    this.#budget.spend(sizes.LARGE_MAP_BYTES + 2 * SLOT_BYTES * size);
    const keys = new Array<Term>(size);
    const values = new Array<Term>(size);
    for (let i = 0, previous = -1; i < size; i++) {
      if (!isBinaryAbove(input, previous))
        return this.#finishMap(start, keys, values, 2 * i, depth);
      previous = input.take(1);
      keys[i] = readBinary(input);
      const value = this.#read(depth);
      if (value === undefined) return this.#finishMapLater(start, keys, values, 2 * i + 1, depth);
      values[i] = value;
    }
    return mapOfOrdered({ keys, values });
  }

  /**
   * Reads the remainder of a map without a fast path, starting at the slot `from`. Key i is slot
   * 2i, and its value is slot 2i + 1.
   */
  #finishMap(start: number, keys: Term[], values: Term[], from: number, depth: number): Read {
    for (let slot = from; slot < 2 * keys.length; slot++) {
      const part = this.#read(depth);
      if (part === undefined) return this.#finishMapLater(start, keys, values, slot, depth);
      if ((slot & 1) === 0) keys[slot >>> 1] = part;
      else values[slot >>> 1] = part;
    }
    return mapOfEntries(this.#input, start, keys, values);
  }

  #finishMapLater(
    start: number,
    keys: Term[],
    values: Term[],
    slot: number,
    depth: number,
  ): undefined {
    return this.#later(depth, (part: Term) => {
      ((slot & 1) === 0 ? keys : values)[slot >>> 1] = part;
      return this.#finishMap(start, keys, values, slot + 1, depth);
    });
  }

  #readLocalFun(depth: number): Read {
    if (depth >= this.#pauseDepth) return this.#pause(this.#input.pos - 1, depth);
    const [code, freeCount] = opaque.readFunCode(this.#input);
    return this.#readInto(freeCount, depth, (freeVars) => new LocalFun(code, freeVars));
  }

  #readRecord(depth: number): Read {
    if (depth >= this.#pauseDepth) return this.#pause(this.#input.pos - 1, depth);
    const definition = opaque.readRecordDefinition(this.#input);
    const build = (values: Term[]): Term => new NativeRecord(definition, values);
    return this.#readInto(definition.fields.length, depth, build);
  }

  #readInto(count: number, depth: number, build: (parts: Term[]) => Term): Read {
    const parts = this.#readParts(count, depth + 1, sizes.DEFINITION_BYTES);
    return parts === undefined ? this.#later(depth, build) : build(parts);
  }
}

function tupleOf(elements: Term[]): Term {
  return new Tuple(elements);
}
