import { EXT_TIMESTAMP } from "@msgpack/msgpack";
import { DecodeError } from "../../base/errors.js";
import { Decoder } from "../../etf/read/decoder.js";
import type { Input } from "../../etf/read/input.js";
import { COMPRESSED, VERSION } from "../../etf/tags.js";
import type { Term } from "../../terms/term.js";
import type { Form } from "./form.js";
import { dateTimeOf } from "./timestamp.js";

/** A DateTime's map, with the tuple of its microseconds. */
const DATE_TIME_BYTES = 320;

/** Reads the type and the `length` bytes of payload of the extension value at `start`. */
export function readExtension(input: Input, start: number, length: number, form: Form): Term {
  const type = input.view.getInt8(input.take(1));
  const payloadStart = input.take(length);
  if (type === EXT_TIMESTAMP) {
    input.budget.spend(DATE_TIME_BYTES);
    return dateTimeOf(input.bytes.subarray(payloadStart, input.pos), start);
  }
  if (type === form.extensionType && form.exact) return readEtf(input, start, payloadStart);
  const isEtf = length > 0 && input.bytes[payloadStart] === VERSION;
  const option = type === form.extensionType ? "exact" : "exact and extensionType";
  const hint = isEtf ? `; it looks like the exact form, which needs ${option}` : "";
  throw new DecodeError("unknown_extension", start, `extension type ${type} has no term${hint}`);
}

/**
 * Decodes the ETF payload of an exact-form extension. It reads from the message's own `Input`, so
 * that all payloads count towards the same limits.
 */
function readEtf(input: Input, start: number, payloadStart: number): Term {
  const end = input.pos;
  const fault = (what: string): DecodeError =>
    new DecodeError("bad_extension", start, `an extension's payload ${what}`);
  if (end - payloadStart < 2 || input.bytes[payloadStart] !== VERSION) {
    throw fault("is not External Term Format");
  }
  // Compression is refused because each of many small payloads could inflate to the limit.
  if (input.bytes[payloadStart + 1] === COMPRESSED) throw fault("must not be compressed");
  input.pos = payloadStart + 1;
  try {
    const term = new Decoder(input).run();
    if (input.pos === end) return term;
  } catch (error) {
    const ranOver = error instanceof DecodeError && (error.code === "truncated" || input.pos > end);
    if (!ranOver) throw error;
  }
  throw fault("is not exactly one term");
}
