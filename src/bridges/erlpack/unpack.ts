import { DecodeError } from "../../base/errors.js";
import { defineOwn, type Properties } from "../../base/properties.js";
import { decodeLeniently } from "../../base/utf8.js";
import { toJS } from "../../convert/to-js.js";
import { inflateTerm } from "../../etf/compression.js";
import { inInflated, withPath } from "../../etf/decode.js";
import { asBytes, type BinaryInput, notEtf } from "../../etf/envelope.js";
import { checkInputSize, decodeSettings, limitError } from "../../etf/options.js";
import { readAtom } from "../../etf/read/atoms.js";
import { readByteList } from "../../etf/read/binaries.js";
import { Decoder } from "../../etf/read/decoder.js";
import { Input } from "../../etf/read/input.js";
import { readBig } from "../../etf/read/numbers.js";
import * as tags from "../../etf/tags.js";
import { Atom } from "../../terms/atom.js";
import { isInstance } from "../../terms/kind.js";
import type { Term } from "../../terms/term.js";

/**
 * Reads a term as plain JavaScript, as erlpack does. `T` is a type assertion, which nothing checks.
 * Throws `DecodeError`, and has the default limits of `decode`.
 *
 * @example
 * unpack(encode(tuple(atom("ok"), { id: 2n ** 60n }))); // => ["ok", { id: "1152921504606846976" }]
 */
export function unpack<T = unknown>(data: BinaryInput): T {
  const bytes = asBytes(data);
  const settings = decodeSettings(undefined);
  checkInputSize(bytes, settings);
  if (bytes[0] !== tags.VERSION) throw notEtf(bytes);
  if (bytes[1] !== tags.COMPRESSED) return readBody(new Input(bytes, 1, settings), bytes) as T;
  const { body } = inflateTerm(bytes, settings);
  try {
    return readBody(new Input(body, 0, settings), body) as T;
  } catch (error) {
    throw inInflated(error);
  }
}

function readBody(input: Input, bytes: Uint8Array): unknown {
  const start = input.pos;
  try {
    return readAll(input);
  } catch (error) {
    throw withPath(error, bytes, start);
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
  if (count === 0) return target;
  const { settings } = input;
  if (open.length >= settings.maxDepth)
    throw limitError(settings, "maxDepth", start, "the nesting");
  input.claim(count);
  const container = { tag, target, left: count, name: "" };
  if (tag === tags.LIST_EXT && count === 1) readTail(input, container);
  if (container.left === 0) return target;
  open.push(container);
  return OPENED;
}

function add(input: Input, container: OpenContainer, value: unknown): void {
  const { tag, target } = container;
  const left = --container.left;
  if (tag === tags.MAP_EXT) {
    if ((left & 1) === 1) container.name = typeof value === "string" ? value : nameOf(value, input);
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
    list.left += count;
  }
  const tag = list.left === 1 ? input.peek() : -1;
  if (tag !== tags.NIL_EXT && tag !== tags.STRING_EXT) return;
  input.pos++;
  if (tag === tags.STRING_EXT)
    for (const byte of readByteList(input)) (list.target as unknown[]).push(byte);
  list.left = 0;
}

function nameOf(key: unknown, input: Input): string {
  try {
    return String(key);
  } catch {
    // `String` throws for a key that is nested too deep, or that has its own `toString` property.
    throw new DecodeError("bad_key", input.pos, "the key that ends here cannot name a property");
  }
}

/** erlpack returns a big integer as decimal text if it has more bytes than this. */
const MAX_NUMBER_BYTES = 4;

/** Reads any term but a container that `begin` opens. Its tag has already been consumed. */
function readLeaf(input: Input, tag: number): unknown {
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag === tags.INTEGER_EXT) return input.i32();
  if (tag === tags.NIL_EXT) return [];
  if (tag === tags.BINARY_EXT) {
    const start = input.take(input.u32());
    return input.text(start, input.pos) ?? decodeLeniently(input.copy(start, input.pos));
  }
  if (tags.isAtomTag(tag)) {
    const term = readAtom(input, tag);
    return term instanceof Atom ? (term.name === "null" ? null : term.name) : term;
  }
  if (tags.isIntegerTag(tag)) {
    const digitsStart = input.pos + (tag === tags.SMALL_BIG_EXT ? 2 : 5);
    const value = readBig(input, tag);
    return input.pos - digitsStart <= MAX_NUMBER_BYTES && value >= -(2 ** 31) ? value : `${value}`;
  }
  input.pos--;
  return plainOf(new Decoder(input).run());
}

function plainOf(term: Term): unknown {
  if (!isInstance(term)) return term instanceof Uint8Array ? decodeLeniently(term) : term;
  switch (term.termType) {
    case "pid":
      return { node: term.node, id: term.id, serial: term.serial, creation: term.creation };
    case "port": {
      const id = typeof term.id === "bigint" ? `${term.id}` : term.id;
      return { node: term.node, id, creation: term.creation };
    }
    case "reference":
      return { node: term.node, creation: term.creation, id: term.id };
    case "externalFun":
      return { mod: term.module, fun: term.name, arity: term.arity };
    default:
      return toJS(term);
  }
}
