import { DecodeError } from "../../base/errors.js";
import { NUMBER_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { narrowInteger } from "../../base/integer.js";
import type { Input } from "../../etf/read/input.js";
import { Float } from "../../terms/float.js";
import { FLOAT_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import type { Form } from "./form.js";
import * as formats from "./formats.js";
import { readExtension } from "./read-extension.js";

/** Reads any value but an array or a map. Its first byte, `format`, has already been consumed. */
export function readLeaf(input: Input, format: number, form: Form): Term {
  const { view } = input;
  const start = input.pos - 1;
  if (format < formats.FIXMAP) return format;
  if (format >= formats.NEGATIVE_FIXINT) return view.getInt8(start);
  if (format < formats.NIL) return readText(input, format - formats.FIXSTR);
  if (format >= formats.FIXEXT_1 && format <= formats.FIXEXT_16) {
    return readExtension(input, start, 1 << (format - formats.FIXEXT_1), form);
  }
  switch (format) {
    case formats.NIL:
      return null;
    case formats.FALSE:
    case formats.TRUE:
      return format === formats.TRUE;
    case formats.UINT_8:
    case formats.UINT_16:
      return readUnsigned(input, format - formats.UINT_8);
    case formats.UINT_32:
      input.budget.spend(NUMBER_BYTES);
      return input.u32();
    case formats.UINT_64:
      input.budget.spend(NUMBER_BYTES + SLOT_BYTES);
      return narrowInteger(view.getBigUint64(input.take(8)));
    case formats.INT_8:
      return view.getInt8(input.take(1));
    case formats.INT_16:
      return view.getInt16(input.take(2));
    case formats.INT_32:
      return input.i32();
    case formats.INT_64:
      input.budget.spend(NUMBER_BYTES + SLOT_BYTES);
      return narrowInteger(view.getBigInt64(input.take(8)));
    case formats.FLOAT_32:
      return finite(input, view.getFloat32(input.take(4)), start);
    case formats.FLOAT_64:
      return finite(input, view.getFloat64(input.take(8)), start);
    case formats.STR_8:
    case formats.STR_16:
    case formats.STR_32:
      return readText(input, readUnsigned(input, format - formats.STR_8));
    case formats.BIN_8:
    case formats.BIN_16:
    case formats.BIN_32:
      return input.copy(input.take(readUnsigned(input, format - formats.BIN_8)), input.pos);
    case formats.EXT_8:
    case formats.EXT_16:
    case formats.EXT_32:
      return readExtension(input, start, readUnsigned(input, format - formats.EXT_8), form);
    default:
      throw new DecodeError("unknown_tag", start, `byte ${format} starts no MessagePack value`);
  }
}

/**
 * Reads an unsigned integer of 8, 16 or 32 bits, for a `widthIndex` of 0, 1 or 2. A family's
 * formats are numbered in that order, so the index is the distance from its 8-bit format.
 */
function readUnsigned(input: Input, widthIndex: number): number {
  if (widthIndex === 0) return input.u8();
  return widthIndex === 1 ? input.u16() : input.u32();
}

/**
 * Reads a str. Older encoders put arbitrary bytes in one, so invalid UTF-8 is returned as bytes; on
 * the BEAM both are binaries.
 */
function readText(input: Input, length: number): Term {
  const start = input.take(length);
  return input.text(start, input.pos) ?? input.copy(start, input.pos);
}

function finite(input: Input, value: number, start: number): Float {
  input.budget.spend(FLOAT_BYTES);
  if (Number.isFinite(value)) return new Float(value);
  throw new DecodeError("bad_float", start, `the BEAM has no float for ${value}`);
}
