import { encodeUtf8 } from "../../base/utf8.js";
import { WireBytes } from "../../base/wire-bytes.js";
import type { Atom } from "../../terms/atom.js";
import type { Bitstring } from "../../terms/bitstring.js";
import type { ExternalFun, LocalFun } from "../../terms/funs.js";
import type { Pid, Port, Reference } from "../../terms/identifiers.js";
import type { NativeRecord } from "../../terms/native-record.js";
import * as tags from "../tags.js";
import { writeInteger } from "./numbers.js";
import { type Output, putHeader } from "./output.js";

/** The revision of the format, as in `term_to_binary`'s option `minor_version`. */
export type MinorVersion = 0 | 1 | 2;

/** Writes an atom, and keeps its bytes with it for next time. */
export function writeAtom(output: Output, atom: Atom, version: MinorVersion): void {
  const start = output.pos;
  writeName(output, atom.name, version);
  if (version === 2) atom.wire = new WireBytes(output.bytes, start, output.pos);
}

/** Writes the atom with this name. */
export function writeName(output: Output, name: string, version: MinorVersion): void {
  let bits = 0;
  for (let i = 0; i < name.length; i++) bits |= name.charCodeAt(i);
  if (bits >= (version === 2 ? 0x80 : 0x100)) {
    const bytes = encodeUtf8(name);
    if (bytes.length <= 0xff) output.tagged8(tags.SMALL_ATOM_UTF8_EXT, bytes.length);
    else output.tagged16(tags.ATOM_UTF8_EXT, bytes.length);
    output.raw(bytes);
    return;
  }
  if (version === 2) output.tagged8(tags.SMALL_ATOM_UTF8_EXT, name.length);
  else output.tagged16(tags.ATOM_EXT, name.length);
  for (let i = 0; i < name.length; i++) output.u8(name.charCodeAt(i));
}

export function shortAtom(name: string, tag: number = tags.SMALL_ATOM_UTF8_EXT): WireBytes {
  const bytes = Uint8Array.of(tag, name.length, ...encodeUtf8(name));
  return new WireBytes(bytes, 0, bytes.length);
}

// The first four bytes of `nil`, `true` and `false` as little-endian words, and then the rest.
const NIL_HEAD = 0x696e_0377;
const TRUE_HEAD = 0x7274_0477;
const FALSE_HEAD = 0x6166_0577;
const NIL_REST = 0x6c;
const TRUE_REST = 0x6575;
const FALSE_REST = 0x65_736c;

/** Writes `nil`, `true` or `false` as OTP 26+ does. */
export function putLiteral(view: DataView, at: number, value: boolean | null): number {
  view.setInt32(at, value === null ? NIL_HEAD : value ? TRUE_HEAD : FALSE_HEAD, true);
  view.setInt32(at + 4, value === null ? NIL_REST : value ? TRUE_REST : FALSE_REST, true);
  return at + (value === null ? 5 : value ? 6 : 7);
}

export function putTupleHeader(view: DataView, at: number, arity: number): number {
  if (arity > 0xff) return putHeader(view, at, tags.LARGE_TUPLE_EXT, arity);
  view.setUint16(at, (tags.SMALL_TUPLE_EXT << 8) | arity);
  return at + 2;
}

export function writeBytes(output: Output, bytes: Uint8Array): void {
  output.tagged32(tags.BINARY_EXT, bytes.length);
  output.raw(bytes);
}

export function writeBitstring(output: Output, { bytes, bitLength }: Bitstring): void {
  output.tagged32(tags.BIT_BINARY_EXT, bytes.length);
  output.u8(bitLength % 8);
  output.raw(bytes);
}

const MAX_BYTE_LIST = 0xffff;

/** Writes a list as `STRING_EXT` and returns true if its `count` items, one or more, are bytes. */
export function writeByteList(output: Output, list: readonly unknown[], count: number): boolean {
  if (count > MAX_BYTE_LIST) return false;
  for (let i = 0; i < count; i++) if (!isByte(list[i])) return false;
  output.tagged16(tags.STRING_EXT, count);
  const at = output.append(count);
  for (let i = 0; i < count; i++) output.view.setUint8(at + i, Number(list[i]));
  return true;
}

/**
 * Rewrites as `STRING_EXT` the `LIST_EXT` from `start` whose `count` elements stop at `end`, if they
 * are all bytes. It returns the new end, or else `undefined`.
 */
export function asByteList(
  view: DataView,
  start: number,
  end: number,
  count: number,
): number | undefined {
  const first = start + tags.LIST_HEADER_BYTES;
  if (end - first !== 2 * count || count > MAX_BYTE_LIST) return undefined;
  for (let at = first; at < end; at += 2) {
    if (view.getUint8(at) !== tags.SMALL_INTEGER_EXT) return undefined;
  }
  view.setUint8(start, tags.STRING_EXT);
  view.setUint16(start + 1, count);
  let at = start + 3;
  for (let from = first + 1; from < end; from += 2) view.setUint8(at++, view.getUint8(from));
  return at;
}

function isByte(value: unknown): boolean {
  if (typeof value === "number") return (value & 0xff) === value;
  return typeof value === "bigint" && value >= 0n && value <= 0xffn;
}

export function writePid(output: Output, pid: Pid, version: MinorVersion): void {
  output.u8(tags.NEW_PID_EXT);
  writeName(output, pid.node, version);
  output.u32(pid.id);
  output.u32(pid.serial);
  output.u32(pid.creation);
}

export function writePort(output: Output, port: Port, version: MinorVersion): void {
  output.u8(tags.V4_PORT_EXT);
  writeName(output, port.node, version);
  const at = output.append(8);
  output.view.setBigUint64(at, BigInt(port.id));
  output.u32(port.creation);
}

export function writeReference(output: Output, reference: Reference, version: MinorVersion): void {
  // The BEAM reads one word even if the count is zero. A zero word makes the same reference.
  const words = reference.id.length > 0 ? reference.id : [0];
  output.tagged16(tags.NEWER_REFERENCE_EXT, words.length);
  writeName(output, reference.node, version);
  output.u32(reference.creation);
  for (const word of words) output.u32(word);
}

export function writeExternalFun(output: Output, fun: ExternalFun, version: MinorVersion): void {
  output.u8(tags.EXPORT_EXT);
  writeName(output, fun.module, version);
  writeName(output, fun.name, version);
  writeInteger(output, fun.arity);
}

/** Writes a local fun up to its free variables. Returns what to call with the end of those. */
export function writeFunCode(
  output: Output,
  fun: LocalFun,
  version: MinorVersion,
): (end: number) => number {
  output.u8(tags.NEW_FUN_EXT);
  const sizeAt = output.append(4);
  output.u8(fun.arity);
  output.raw(fun.uniq);
  output.u32(fun.index);
  output.u32(fun.freeVars.length);
  writeName(output, fun.module, version);
  writeInteger(output, fun.oldIndex);
  writeInteger(output, fun.oldUniq);
  writePid(output, fun.pid, version);
  return (end) => {
    output.view.setUint32(sizeAt, end - sizeAt);
    return end;
  };
}

/** Writes a native record up to its values. */
export function writeRecordDefinition(
  output: Output,
  record: NativeRecord,
  version: MinorVersion,
): void {
  output.tagged32(tags.RECORD_EXT, record.fields.length);
  output.u8(record.exported ? 1 : 0);
  for (const name of [record.module, record.name, ...record.fields])
    writeName(output, name, version);
}
