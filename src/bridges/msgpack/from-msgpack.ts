import { ArgumentError, DecodeError } from "../../base/errors.js";
import { type FromJSOptions, keyStyle } from "../../convert/from-js.js";
import { asBytes, type BinaryInput } from "../../etf/envelope.js";
import { checkInputSize, type DecodeOptions, decodeSettings } from "../../etf/options.js";
import { Input } from "../../etf/read/input.js";
import type { Term } from "../../terms/term.js";
import { type FormOptions, formOf } from "./form.js";
import { Reader } from "./reader.js";

/**
 * How `fromMsgpack` reads a value, and limits on its size. `keys` applies to a map's string keys.
 */
export interface FromMsgpackOptions
  extends FormOptions,
    FromJSOptions,
    Omit<DecodeOptions, "binaries"> {}

/**
 * Reads one MessagePack value as a term. A timestamp becomes a UTC DateTime. Pass `exact` to read
 * data that `toMsgpack` wrote with that option; `exact` cannot be combined with `keys: "atom"`.
 * Throws `DecodeError` if the input is invalid or exceeds a limit. The limits are those of
 * `decode`.
 *
 * @example
 * inspect(fromMsgpack(Uint8Array.of(0x81, 0xa1, 0x61, 1))); // => '%{"a" => 1}'
 * inspect(fromMsgpack(Uint8Array.of(0x81, 0xa1, 0x61, 1), { keys: "atom" })); // => "%{a: 1}"
 */
export function fromMsgpack(bytes: BinaryInput, options?: FromMsgpackOptions): Term {
  const form = formOf(options);
  const keys = keyStyle(options);
  if (form.exact && keys === "atom") {
    throw new ArgumentError('keys: "atom" would change the keys that exact is meant to keep');
  }
  const settings = decodeSettings(options);
  if (typeof bytes === "string") throw new ArgumentError("the input is a string, not bytes");
  const source = asBytes(bytes);
  checkInputSize(source, settings);
  const input = new Input(source, 0, settings);
  const term = new Reader(input, form, keys).run();
  if (input.pos === input.end) return term;
  const reason = `the value ends before the input's ${input.end} bytes do`;
  throw new DecodeError("trailing_bytes", input.pos, reason);
}
