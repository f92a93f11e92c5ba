import { EncodeError } from "../../base/errors.js";
import { platform } from "../../base/platform.js";
import { WireBytes } from "../../base/wire-bytes.js";
import { cycle, Refusal, refuseNonTerm } from "../../convert/refusal.js";
import * as tags from "../../etf/tags.js";
import { Encoder, type EncodeSettings } from "../../etf/write/encoder.js";
import { shortAtom } from "../../etf/write/leaves.js";
import { writeFloat, writeInteger } from "../../etf/write/numbers.js";
import { Output } from "../../etf/write/output.js";
import { isFromSecondCopy } from "../../terms/foreign-term.js";
import { isBytes, isInstance, MAX_WALK_DEPTH } from "../../terms/kind.js";

/** A `Buffer` where there is one, and otherwise a `Uint8Array`. */
type Packed = typeof globalThis extends { Buffer: { alloc(size: number): infer Buffer } }
  ? Buffer
  : Uint8Array;

/**
 * Encodes plain JavaScript to the same bytes as erlpack's `pack`. Values that erlpack would write
 * wrongly, such as a `bigint` or a `Date`, are written as `encode` writes them. Throws
 * `EncodeError`, with the path, for a symbol, `NaN`, an infinity or a cycle. Never writes to the
 * console.
 *
 * @example
 * [...pack([1, null])]; // => [131, 108, 0, 0, 0, 2, 97, 1, 115, 3, 110, 105, 108, 106]
 */
export function pack(value: unknown): Packed {
  const output = Output.acquire();
  output.u8(tags.VERSION);
  const open: OpenContainer[] = [];
  try {
    writeAll(output, value, open);
  } catch (error) {
    const path = open.map(({ names, next }) => names?.[next - 1] ?? next - 1);
    if (error instanceof Refusal) throw error.at(path);
    if (!(error instanceof EncodeError)) throw error;
    throw new EncodeError(error.code, error.reason, [...path, ...error.path]);
  }
  const bytes = output.finish();
  return platform.view(bytes.buffer, bytes.byteOffset, bytes.length) as Packed;
}

/** An array or an object that is being written. */
interface OpenContainer {
  readonly source: object;
  /** `undefined` for an array. */
  readonly names: readonly string[] | undefined;
  readonly count: number;
  next: number;
}

function writeAll(output: Output, root: unknown, open: OpenContainer[]): void {
  write(output, root, open);
  while (open.length > 0) {
    const top = open[open.length - 1]!;
    const { source, names } = top;
    if (top.next === top.count) {
      if (names === undefined) output.u8(tags.NIL_EXT);
      open.pop();
    } else if (names === undefined) {
      write(output, (source as unknown[])[top.next++], open);
    } else {
      const name = names[top.next++]!;
      writeName(output, name);
      write(output, (source as Record<string, unknown>)[name], open);
    }
  }
}

const NIL = /* @__PURE__ */ shortAtom("nil", tags.SMALL_ATOM_EXT);
const TRUE = /* @__PURE__ */ shortAtom("true", tags.SMALL_ATOM_EXT);
const FALSE = /* @__PURE__ */ shortAtom("false", tags.SMALL_ATOM_EXT);

/**
 * The settings for values that erlpack cannot write, which go to our own encoder. Minor version 1
 * gives the Latin-1 atoms that erlpack's readers expect.
 */
const EXACT: EncodeSettings = { minorVersion: 1, deterministic: false, keys: "string" };

/** Writes a leaf, or opens a container. */
function write(output: Output, value: unknown, open: OpenContainer[]): void {
  if (typeof value === "string") writeText(output, value);
  else if (typeof value === "number") writeNumber(output, value);
  else if (value === null || value === undefined) output.wire(NIL);
  else if (typeof value === "boolean") output.wire(value ? TRUE : FALSE);
  else if (Array.isArray(value)) {
    if (value.length > 0) output.tagged32(tags.LIST_EXT, value.length);
    enter(open, { source: value, names: undefined, count: value.length, next: 0 });
  } else if (isPropertyBag(value)) {
    const names = Object.keys(value);
    output.tagged32(tags.MAP_EXT, names.length);
    enter(open, { source: value, names, count: names.length, next: 0 });
  } else output.pos = new Encoder(output, EXACT).put(value, output.pos);
}

/**
 * Whether `value` is written as a map of its own properties. As in erlpack, that includes a
 * function.
 */
function isPropertyBag(value: unknown): value is object {
  if (typeof value !== "object") return typeof value === "function";
  if (Object.getPrototypeOf(value) === Object.prototype) return true;
  if (isInstance(value) || isBytes(value) || "toTerm" in value!) return false;
  if (isFromSecondCopy(value!)) return false;
  return !/^\[object (Date|Map|Set|ArrayBuffer)]$/.test(Object.prototype.toString.call(value));
}

const FIRST_CYCLE_CHECK = 64;

function enter(open: OpenContainer[], container: OpenContainer): void {
  const depth = open.length;
  // A cycle makes the depth grow without end, so it is enough to look for one each time that the
  // depth doubles.
  if (depth >= FIRST_CYCLE_CHECK && (depth & (depth - 1)) === 0) {
    if (depth > MAX_WALK_DEPTH) throw cycle();
    if (open.some(({ source }) => source === container.source)) throw cycle();
  }
  open.push(container);
}

function writeText(output: Output, text: string): void {
  if (!output.text(text)) output.text(text.toWellFormed());
}

const MAX_UINT32 = 2 ** 32 - 1;

function writeNumber(output: Output, value: number): void {
  const isWhole = ((value | 0) === value || value >>> 0 === value) && !Object.is(value, -0);
  if (isWhole) writeInteger(output, value);
  else if (Number.isFinite(value)) writeFloat(output, value);
  else throw refuseNonTerm(value);
}

const MAX_CACHED_NAMES = 1024;
const MAX_CACHED_NAME_LENGTH = 64;
/** A cache of encoded property names. It is emptied when it fills. */
const nameCache = /* @__PURE__ */ new Map<string, WireBytes>();

function writeName(output: Output, name: string): void {
  const cached = nameCache.get(name);
  if (cached !== undefined) {
    output.wire(cached);
    return;
  }
  const start = output.pos;
  if (/^(0|[1-9]\d*)$/.test(name) && Number(name) < MAX_UINT32) writeInteger(output, Number(name));
  else writeText(output, name);
  if (name.length > MAX_CACHED_NAME_LENGTH) return;
  if (nameCache.size === MAX_CACHED_NAMES) nameCache.clear();
  nameCache.set(name, new WireBytes(output.bytes, start, output.pos));
}
