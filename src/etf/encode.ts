import { checkLimit } from "../base/budget.js";
import { ArgumentError, EncodeError } from "../base/errors.js";
import { type FromJSOptions, keyStyle } from "../convert/from-js.js";
import { oneOf } from "../terms/arguments.js";
import { isBytes } from "../terms/kind.js";
import { show } from "../terms/print/flat.js";
import { COMPRESSED_HEADER_BYTES, deflateBody } from "./compression.js";
import { type PacketSize, packetSize } from "./options.js";
import { COMPRESSED, VERSION } from "./tags.js";
import { Encoder, type EncodeSettings } from "./write/encoder.js";
import type { MinorVersion } from "./write/leaves.js";
import { allocationError, Output } from "./write/output.js";

/** How `encode` writes a term. */
export interface EncodeOptions extends FromJSOptions {
  /**
   * The revision of the format, for older readers, as with `term_to_binary`'s `minor_version`. The
   * default is 2. With 1, atoms are written as Latin-1 where possible. With 0, floats are also
   * written as text.
   */
  readonly minorVersion?: MinorVersion | undefined;
  /**
   * Writes every map in key order, so that equal terms give equal bytes. The default is `false`.
   * The bytes match those of the BEAM's option `deterministic`, with one exception. If a map's keys
   * are themselves maps with the same atom keys, the BEAM orders them by its own atom table, while
   * `encode` uses key order.
   */
  readonly deterministic?: boolean | undefined;
  /**
   * Compresses the term with zlib: `true`, or a level from 0 to 9. The default is `false`. As on
   * the BEAM, the term stays uncompressed if compression would make it larger.
   */
  readonly compressed?: boolean | number | undefined;
  /** Adds a length prefix of this many bytes, for a port or socket with `{packet, N}`. */
  readonly packet?: PacketSize | undefined;
  /**
   * The maximum bytes of heap that `encode` may use to track its position in a deeply nested value.
   * The default is 30% of the heap's limit.
   */
  readonly maxMemory?: number | undefined;
}

const DEFAULTS: EncodeSettings = {
  minorVersion: 2,
  deterministic: false,
  keys: "string",
  maxMemory: undefined,
};
const DEFAULT_LEVEL = 6;
const FLAGS = [true, false] as const;
const MINOR_VERSIONS = [0, 1, 2] as const;
const LEVELS = [true, false, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9] as const;

/**
 * Writes a term, or any value that `fromJS` takes, in the External Term Format, which Erlang's
 * `binary_to_term` reads. Throws `EncodeError`, with the path, for a value that cannot be written.
 *
 * The result covers its whole `.buffer`, so you can transfer it or enqueue it in a byte stream.
 *
 * @example
 * encode(tuple(atom("ok"), 1)); // => Uint8Array.of(131, 104, 2, 119, 2, 111, 107, 97, 1)
 */
export function encode(value: unknown, options?: EncodeOptions): Uint8Array<ArrayBuffer> {
  return writeMessage(writeTerm, value, options).finish();
}

/**
 * Encodes as `encode` does, but writes at the start of `target`, which saves allocating a result.
 * Returns the number of bytes written. `target` may be a `Buffer` or a view of shared memory. To
 * write at an offset, pass a `subarray`.
 *
 * The rest of `target` is left unchanged, and all of it is unchanged if the call throws. If the
 * term does not fit, the `EncodeError` has the code `target_too_small`, and its property `needed`
 * is the required size.
 *
 * @example
 * const target = new Uint8Array(1024);
 * const length = encodeInto(atom("ok"), target);
 * target.subarray(0, length); // => Uint8Array.of(131, 119, 2, 111, 107)
 */
export function encodeInto(value: unknown, target: Uint8Array, options?: EncodeOptions): number {
  if (!isBytes(target)) {
    throw new ArgumentError(`expected a Uint8Array as the target, got ${show(target)}`);
  }
  // Writing straight into the target would leave a part of a term there after a fault, and could
  // overwrite bytes that the value holds a view of.
  return writeMessage(writeTerm, value, options).finishInto(target);
}

/** Writes one term, without what goes around it. */
export type WriteBody<T> = (value: T, output: Output, settings: EncodeSettings) => void;

export function writeTerm(value: unknown, output: Output, settings: EncodeSettings): void {
  output.pos = new Encoder(output, settings).put(value, output.pos);
}

/** An output, for the caller to finish, with what `writeBody` writes and all that goes around it. */
export function writeMessage<T>(
  writeBody: WriteBody<T>,
  value: T,
  options: EncodeOptions | undefined,
): Output {
  // `values.map(encode)` passes an index here.
  if (typeof options !== "object" || options === null) return write(writeBody, value, DEFAULTS, 0);
  const settings = {
    minorVersion: oneOf("minorVersion", options.minorVersion, MINOR_VERSIONS) ?? 2,
    deterministic: oneOf("deterministic", options.deterministic, FLAGS) ?? false,
    keys: keyStyle(options),
    maxMemory: checkLimit("maxMemory", options.maxMemory),
  };
  const compressed = oneOf<boolean | number>("compressed", options.compressed, LEVELS);
  const level = compressed === true ? DEFAULT_LEVEL : compressed || 0;
  const prefix = packetSize(options.packet) ?? 0;
  const output = write(writeBody, value, settings, prefix);
  if (level > 0) compress(output, prefix + 1, level);
  if (prefix > 0) writePrefix(output, prefix);
  return output;
}

function write<T>(
  writeBody: WriteBody<T>,
  value: T,
  settings: EncodeSettings,
  prefix: number,
): Output {
  const output = Output.acquire();
  output.append(prefix);
  output.u8(VERSION);
  try {
    writeBody(value, output, settings);
  } catch (error) {
    output.release();
    throw error;
  }
  return output;
}

function compress(output: Output, start: number, level: number): void {
  const size = output.pos - start;
  let deflated: Uint8Array;
  try {
    deflated = deflateBody(output.bytes.subarray(start, output.pos), level);
  } catch (error) {
    throw allocationError(error, size);
  }
  if (COMPRESSED_HEADER_BYTES + deflated.length > 1 + size) return;
  output.pos = start;
  output.tagged32(COMPRESSED, size);
  output.raw(deflated);
}

function writePrefix(output: Output, prefix: number): void {
  const length = output.pos - prefix;
  if (length >= 256 ** prefix) {
    throw new EncodeError(
      "frame_too_large",
      `${length} bytes do not fit a ${prefix}-byte length prefix`,
    );
  }
  for (let i = 0; i < prefix; i++) output.view.setUint8(i, length >>> (8 * (prefix - 1 - i)));
}
