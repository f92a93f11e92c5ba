import { type PlainValue, type ToJSOptions, toJS, walkOf } from "../convert/to-js.js";
import { Body } from "./body.js";
import { asBytes, type BinaryInput } from "./envelope.js";
import { type DecodeOptions, decodeSettings } from "./options.js";
import { PlainDecoder } from "./read/plain-decoder.js";

/**
 * Reads the External Term Format straight into plain JavaScript, without building a term first. The
 * result and the errors are the same as those of `toJS(decode(input))`. Takes the options of both
 * `decode` and `toJS`.
 *
 * @example
 * decodeJS(encode(ex`{:ok, %{id: 1, on: ~D[2025-03-14]}}`)); // => ["ok", { id: 1, on: "2025-03-14" }]
 * decodeJS(encode(ex`[name: ~c"Ann"]`), { keywords: "object", charlists: "text" }); // => { name: "Ann" }
 */
export function decodeJS(
  input: BinaryInput,
  options?: (DecodeOptions & ToJSOptions) | number,
): PlainValue {
  const bytes = asBytes(input);
  const body = new Body(bytes, decodeSettings(options as DecodeOptions));
  const walk = walkOf(options);
  const value = body.tryRead(walk.budget, (source) => new PlainDecoder(source, walk).read(0));
  return value === undefined ? toJS(body.term(), options) : (value as PlainValue);
}
