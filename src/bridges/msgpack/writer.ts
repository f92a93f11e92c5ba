// Writes the view that either form makes of a term, with each value in its shortest format.
//
// The encoder of @msgpack/msgpack cannot serve: it writes every whole number as an integer, or else
// every one as a float, and so cannot keep `20.0` apart from `20`.

import { ExtData } from "@msgpack/msgpack";
import { BINARY_HEADER_BYTES } from "../../etf/tags.js";
import { Output } from "../../etf/write/output.js";
import { Float } from "../../terms/float.js";
import { isBytes } from "../../terms/kind.js";
import * as formats from "./formats.js";

const MAX_UINT8 = 0xff;
const MAX_UINT16 = 0xffff;
const MAX_UINT32 = 0xffff_ffff;
const MIN_INT8 = -0x80;
const MIN_INT16 = -0x8000;
const MIN_INT32 = -0x8000_0000;
const MIN_FIXINT = -32;
const MAX_FIXSTR_BYTES = 31;
/** The sizes of payload that have a fixext format, in the order of those formats. */
const FIXEXT_SIZES = [1, 2, 4, 8, 16];

/**
 * `view` holds JSON's values, bytes, `ExtData`, bigints that fit in 64 bits, a `Float` for each whole
 * float, and a `Map` where a key is not text. It is shallow enough for the call stack.
 */
export function writeView(view: unknown): Uint8Array<ArrayBuffer> {
  const output = Output.acquire();
  write(output, view);
  return output.finish();
}

function write(output: Output, value: unknown): void {
  if (typeof value === "string") writeText(output, value);
  else if (typeof value === "number") writeNumber(output, value);
  else if (typeof value === "bigint") writeInteger64(output, value);
  else if (typeof value === "boolean") output.u8(value ? formats.TRUE : formats.FALSE);
  else if (value === null) output.u8(formats.NIL);
  else if (Array.isArray(value)) writeArray(output, value);
  else if (value instanceof Float) writeFloat(output, value.value);
  else if (isBytes(value)) writeBytes(output, value);
  else if (value instanceof ExtData) writeExtension(output, value.type, value.data as Uint8Array);
  else if (value instanceof Map) writeMap(output, [...value.keys()], (key) => value.get(key));
  else writeMap(output, Object.keys(value!), (name) => Reflect.get(value!, name));
}

function writeNumber(output: Output, value: number): void {
  if (!Number.isSafeInteger(value)) writeFloat(output, value);
  else if (value < MIN_INT32 || value > MAX_UINT32) writeInteger64(output, BigInt(value));
  else if (value >= formats.FIXMAP) writeUnsigned(output, formats.UINT_8, value);
  else if (value >= MIN_FIXINT) output.u8(value);
  else if (value >= MIN_INT8) output.tagged8(formats.INT_8, value & MAX_UINT8);
  else if (value >= MIN_INT16) output.tagged16(formats.INT_16, value);
  else output.tagged32(formats.INT_32, value);
}

function writeInteger64(output: Output, value: bigint): void {
  output.u8(value < 0n ? formats.INT_64 : formats.UINT_64);
  const at = output.append(8);
  // This wraps a negative integer around, which gives its two's complement.
  output.view.setBigUint64(at, value);
}

function writeFloat(output: Output, value: number): void {
  output.u8(formats.FLOAT_64);
  const at = output.append(8);
  output.view.setFloat64(at, value);
}

/** Writes `value` in 8, 16 or 32 bits, after a family's format for that width. Those are in order. */
function writeUnsigned(output: Output, format8: number, value: number): void {
  if (value <= MAX_UINT8) output.tagged8(format8, value);
  else if (value <= MAX_UINT16) output.tagged16(format8 + 1, value);
  else output.tagged32(format8 + 2, value);
}

/**
 * The header depends on the size of the UTF-8, which is known only once that is written. So the
 * text is written as an ETF binary, whose header is as long as any here, and then moved up.
 */
function writeText(output: Output, text: string): void {
  const start = output.pos;
  const textStart = start + BINARY_HEADER_BYTES;
  const size = output.putText(start, text) - textStart;
  if (size <= MAX_FIXSTR_BYTES) output.u8(formats.FIXSTR + size);
  else writeUnsigned(output, formats.STR_8, size);
  output.bytes.copyWithin(output.pos, textStart, textStart + size);
  output.pos += size;
}

function writeBytes(output: Output, bytes: Uint8Array): void {
  writeUnsigned(output, formats.BIN_8, bytes.length);
  output.raw(bytes);
}

function writeExtension(output: Output, type: number, payload: Uint8Array): void {
  const fixed = FIXEXT_SIZES.indexOf(payload.length);
  if (fixed === -1) writeUnsigned(output, formats.EXT_8, payload.length);
  else output.u8(formats.FIXEXT_1 + fixed);
  output.u8(type);
  output.raw(payload);
}

function writeArray(output: Output, elements: readonly unknown[]): void {
  writeCount(output, formats.FIXARRAY, formats.ARRAY_16, elements.length);
  for (const element of elements) write(output, element);
}

function writeMap<K>(output: Output, keys: readonly K[], valueAt: (key: K) => unknown): void {
  writeCount(output, formats.FIXMAP, formats.MAP_16, keys.length);
  for (const key of keys) {
    write(output, key);
    write(output, valueAt(key));
  }
}

/** A container has no 8-bit format, and its 32-bit one follows its 16-bit one. */
function writeCount(output: Output, fixFormat: number, format16: number, count: number): void {
  if (count <= formats.FIX_SIZE_MASK) output.u8(fixFormat + count);
  else if (count <= MAX_UINT16) output.tagged16(format16, count);
  else output.tagged32(format16 + 1, count);
}
