import { Budget, type CostLimits, isOverBudget, TERM_SHARE } from "../../base/budget.js";
import { claimText } from "../../base/collisions.js";
import { DecodeError } from "../../base/errors.js";
import {
  ENTRY_BYTES,
  GROWING_SLOT_BYTES,
  PUSHED_ARRAY_BYTES,
  STRING_BYTES,
} from "../../base/heap-sizes.js";
import { defineOwn, isIndex, type Properties } from "../../base/properties.js";
import {
  EMPTY_OBJECT_BYTES,
  gapBytes,
  MAX_PROPERTIES,
  tooManyProperties,
} from "../../convert/object-cost.js";
import { inflateTerm } from "../../etf/compression.js";
import { inInflated, withPath } from "../../etf/decode.js";
import { asBytes, type BinaryInput, notEtf } from "../../etf/envelope.js";
import {
  checkInputSize,
  type DecodeOptions,
  decodeSettings,
  limitError,
} from "../../etf/options.js";
import { readByteList } from "../../etf/read/binaries.js";
import { Input } from "../../etf/read/input.js";
import * as tags from "../../etf/tags.js";
import { EMPTY_LIST_BYTES } from "../../terms/sizes.js";
import { readLeaf } from "./read-leaf.js";

/** The limits of `decode`, and the limits on converting the term to text and objects. */
export interface UnpackLimits extends Omit<DecodeOptions, "binaries">, CostLimits {}

/**
 * Reads a term as plain JavaScript, as erlpack's `unpack` does. `T` is an unchecked type assertion.
 * Throws `DecodeError` for invalid input, and never writes to the console. A number in place of
 * `limits`, as `frames.map(unpack)` passes, is ignored.
 *
 * @example
 * unpack(encode(tuple(atom("ok"), { id: 2n ** 60n }))); // => ["ok", { id: "1152921504606846976" }]
 */
export function unpack<T = unknown>(data: BinaryInput, limits?: UnpackLimits | number): T {
  const bytes = asBytes(data);
  const settings = decodeSettings(limits as DecodeOptions | undefined);
  const budget = new Budget(limits, TERM_SHARE);
  checkInputSize(bytes, settings);
  if (bytes[0] !== tags.VERSION) throw notEtf(bytes);
  if (bytes[1] !== tags.COMPRESSED)
    return readBody(new Input(bytes, 1, settings, budget), bytes) as T;
  const { body } = inflateTerm(bytes, settings);
  try {
    return readBody(new Input(body, 0, settings, budget), body) as T;
  } catch (error) {
    throw inInflated(error);
  }
}

function readBody(input: Input, bytes: Uint8Array): unknown {
  const start = input.pos;
  try {
    return readAll(input);
  } catch (error) {
    throw withPath(input.placed(error), bytes, start);
  }
}

/** A list, a tuple or a map that is being read. */
interface OpenContainer {
  readonly tag: number;
  readonly target: unknown[] | Properties;
  /** The parts still to come: keys and values alike, and a list's tail. */
  left: number;
  /** In a map, the name of the property whose value comes next. */
  name: string;
  /** In a map, the bytes accounted for the indexes that it lacks; see `gapBytes`. */
  gaps: number;
}

/** What `begin` returns when it has opened a container. */
const OPENED = /* @__PURE__ */ Symbol();

function readAll(input: Input): unknown {
  const open: OpenContainer[] = [];
  for (;;) {
    let value = begin(input, open);
    while (value !== OPENED) {
      if (open.length === 0) return value;
      const top = open[open.length - 1]!;
      add(input, top, value);
      if (top.left > 0) break;
      open.pop();
      value = top.target;
    }
  }
}

function begin(input: Input, open: OpenContainer[]): unknown {
  const start = input.pos;
  const tag = input.u8();
  let count: number;
  if (tag === tags.MAP_EXT) count = 2 * input.u32();
  else if (tag === tags.LIST_EXT) count = input.u32() + 1;
  else if (tag === tags.SMALL_TUPLE_EXT) count = input.u8();
  else if (tag === tags.LARGE_TUPLE_EXT) count = input.u32();
  else return readLeaf(input, tag);
  const target = tag === tags.MAP_EXT ? {} : [];
  const { settings, budget } = input;
  budget.spend(tag === tags.MAP_EXT ? EMPTY_OBJECT_BYTES : EMPTY_LIST_BYTES);
  if (count === 0) return target;
  if (open.length >= settings.maxDepth)
    throw limitError(settings, "maxDepth", start, "the nesting");
  input.claim(count);
  if (tag === tags.MAP_EXT) claimProperties(input, count / 2, start);
  else budget.spend(PUSHED_ARRAY_BYTES + GROWING_SLOT_BYTES * count);
  const container = { tag, target, left: count, name: "", gaps: 0 };
  if (tag === tags.LIST_EXT && count === 1) readTail(input, container);
  if (container.left === 0) return target;
  open.push(container);
  return OPENED;
}

/** Any object may have names of its own, and so be a hash table or need new hidden classes. */
function claimProperties(input: Input, count: number, start: number): void {
  if (count > MAX_PROPERTIES) {
    throw new DecodeError("too_large", start, tooManyProperties(count));
  }
  input.budget.spend(ENTRY_BYTES * count);
}

function add(input: Input, container: OpenContainer, value: unknown): void {
  const { tag, target } = container;
  const left = --container.left;
  if (tag === tags.MAP_EXT) {
    if ((left & 1) === 1) takeName(input, container, value);
    else if (container.name === "__proto__") defineOwn(target as Properties, container.name, value);
    else (target as Properties)[container.name] = value;
  } else {
    (target as unknown[]).push(value);
    if (tag === tags.LIST_EXT && left === 1) readTail(input, container);
  }
}

/**
 * Handles a list's tail. If the tail is itself a list, its elements are appended; an improper tail
 * is left to be read as one more element.
 */
function readTail(input: Input, list: OpenContainer): void {
  while (list.left === 1 && input.peek() === tags.LIST_EXT) {
    input.pos++;
    const count = input.u32();
    input.claim(count);
    input.budget.spend(GROWING_SLOT_BYTES * count);
    list.left += count;
  }
  const tag = list.left === 1 ? input.peek() : -1;
  if (tag !== tags.NIL_EXT && tag !== tags.STRING_EXT) return;
  input.pos++;
  if (tag === tags.STRING_EXT) {
    const bytes = readByteList(input);
    input.budget.spend(GROWING_SLOT_BYTES * bytes.length);
    for (const byte of bytes) (list.target as unknown[]).push(byte);
  }
  list.left = 0;
}

function takeName(input: Input, map: OpenContainer, key: unknown): void {
  const name = typeof key === "string" ? key : nameOf(key, input);
  map.name = name;
  claimText(input.budget, name);
  if (!isIndex(name)) return;
  const gaps = Math.max(map.gaps, gapBytes(name));
  input.budget.spend(ENTRY_BYTES + gaps - map.gaps);
  map.gaps = gaps;
}

function nameOf(key: unknown, input: Input): string {
  try {
    return keyText(key, input.budget);
  } catch (error) {
    if (isOverBudget(error)) throw error;
    // The key is nested too deep for the call stack, or has its own `toString` property.
    throw new DecodeError("bad_key", input.pos, "the key that ends here cannot name a property");
  }
}

/** `String(key)`, which for nested arrays would copy the text again at each level. */
function keyText(key: unknown, budget: Budget): string {
  if (!Array.isArray(key)) {
    const text = String(key);
    budget.spend(2 * (STRING_BYTES + text.length));
    return text;
  }
  let text = "";
  for (let i = 0; i < key.length; i++) {
    text += (i === 0 ? "" : ",") + keyText(key[i] ?? "", budget);
  }
  return text;
}
