import type { Budget } from "../base/budget.js";
import { DecodeError } from "../base/errors.js";
import type { Term } from "../terms/term.js";
import { inflateTerm } from "./compression.js";
import { asBytes, type BinaryInput, notEtf } from "./envelope.js";
import { relocated } from "./errors.js";
import {
  checkInputSize,
  type DecodeOptions,
  type DecodeSettings,
  decodeSettings,
  limitError,
} from "./options.js";
import { Decoder } from "./read/decoder.js";
import { Input } from "./read/input.js";
import { pathTo } from "./scan/locate.js";
import { COMPRESSED, VERSION } from "./tags.js";

/** What `decodeFirst` returns. */
export type Decoded = {
  /** The first term of the input. */
  readonly term: Term;
  /** How many bytes the term took. */
  readonly used: number;
};

/**
 * Reads a term from the External Term Format, which is what Erlang's `term_to_binary` writes.
 * Throws `DecodeError` unless the input is exactly one valid term, within the limits. A failed call
 * does not affect later calls.
 *
 * @example
 * decode(Uint8Array.of(131, 104, 2, 119, 2, 111, 107, 97, 1)); // => tuple(atom("ok"), 1)
 */
export function decode(input: BinaryInput, options?: DecodeOptions): Term {
  return decodeWhole(asBytes(input), decodeSettings(options));
}

/**
 * Reads the first term of the input, and ignores any bytes after it. Returns the term and its size
 * in bytes. Throws `DecodeError` if the term is invalid or incomplete.
 *
 * @example
 * decodeFirst(Uint8Array.of(131, 97, 1, 131, 97, 2)); // => { term: 1, used: 3 }
 */
export function decodeFirst(input: BinaryInput, options?: DecodeOptions): Decoded {
  const bytes = asBytes(input);
  const settings = decodeSettings(options);
  const { maxBytes } = settings;
  if (bytes.length <= maxBytes) return readTerm(bytes, settings, false);
  try {
    return readTerm(bytes.subarray(0, maxBytes), settings, false);
  } catch (error) {
    if (!(error instanceof DecodeError) || error.code !== "truncated") throw error;
    throw limitError(settings, "maxBytes", error.offset, "the size of the term");
  }
}

/** Terms that will be held at the same time can share a `budget`. Otherwise each has its own. */
export function decodeWhole(bytes: Uint8Array, settings: DecodeSettings, budget?: Budget): Term {
  checkInputSize(bytes, settings);
  return readTerm(bytes, settings, true, budget).term;
}

/** Reads the term at the start of `bytes`, which are within `maxBytes`. More bytes may follow. */
export function decodeLeading(
  bytes: Uint8Array,
  settings: DecodeSettings,
  budget?: Budget,
): Decoded {
  return readTerm(bytes, settings, false, budget);
}

function readTerm(
  bytes: Uint8Array,
  settings: DecodeSettings,
  whole: boolean,
  budget?: Budget,
): Decoded {
  if (bytes[0] !== VERSION) throw notEtf(bytes);
  if (bytes[1] !== COMPRESSED) return readBody(bytes, 1, settings, whole, budget);
  const { body, used } = inflateTerm(bytes, settings);
  if (whole && used < bytes.length) throw trailingBytes(bytes, used);
  return { term: readInflated(body, settings, whole, budget), used };
}

export function readInflated(
  body: Uint8Array,
  settings: DecodeSettings,
  whole: boolean,
  budget?: Budget,
): Term {
  try {
    return readBody(body, 0, settings, whole, budget).term;
  } catch (error) {
    throw inInflated(error);
  }
}

/** Moves an error in an inflated body to the compressed tag, as the input has no other offset. */
export function inInflated(error: unknown): unknown {
  if (!(error instanceof DecodeError)) return error;
  const reason = `at byte ${error.offset} of the inflated data, ${error.reason}`;
  // No more input could mend this, so it is not reported as "truncated".
  const code = error.code === "truncated" ? "bad_compression" : error.code;
  return new DecodeError(code, 1, reason, error.path);
}

/** Adds the path to an error in the term that starts at `start`. */
export function withPath(error: unknown, bytes: Uint8Array, start: number): unknown {
  if (!(error instanceof DecodeError)) return error;
  return relocated(error, error.offset, pathTo(bytes, start, error.offset, readKey));
}

export function readBody(
  bytes: Uint8Array,
  start: number,
  settings: DecodeSettings,
  whole: boolean,
  budget?: Budget,
): Decoded {
  const input = new Input(bytes, start, settings, budget);
  let term: Term;
  try {
    term = new Decoder(input).run();
  } catch (error) {
    throw withPath(input.placed(error), bytes, start);
  }
  if (whole && input.pos < bytes.length) throw trailingBytes(bytes, input.pos);
  return { term, used: input.pos };
}

/**
 * Decodes a key again, for an error's path. It can be faulty only if a lenient reader, such as
 * erlpack's, passed it.
 */
function readKey(key: Uint8Array): Term {
  try {
    return new Decoder(new Input(key, 0, decodeSettings(undefined))).run();
  } catch {
    return key;
  }
}

export function trailingBytes(bytes: Uint8Array, used: number): DecodeError {
  const extra = bytes.length - used;
  const count = extra === 1 ? "1 byte follows" : `${extra} bytes follow`;
  const isLineEnd = extra <= 2 && bytes[bytes.length - 1] === 0x0a;
  const hint = bytes[used] === VERSION ? ", perhaps more terms" : isLineEnd ? ", a line end" : "";
  return new DecodeError(
    "trailing_bytes",
    used,
    `${count} the term${hint}; decodeFirst allows that`,
  );
}
