import { ArgumentError } from "../base/errors.js";
import { unsignedArgument } from "./arguments.js";
import { isBytes } from "./kind.js";
import { show } from "./print/flat.js";
import { TermObject } from "./term-object.js";

/** Bits that do not fill a whole number of bytes. Made by `bitstring`. */
export class Bitstring extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "bitstring" as const;
  /** The bits, most significant first. The unused bits of the last byte are zero. */
  readonly bytes: Uint8Array;
  /** How many bits there are. It is never a multiple of 8. */
  readonly bitLength: number;

  /** @internal */
  constructor(bytes: Uint8Array, bitLength: number) {
    super();
    this.bytes = bytes;
    this.bitLength = bitLength;
  }
}

/**
 * Builds a bitstring of the first `bitLength` bits of `bytes`. If `bitLength` is a multiple of 8,
 * the term is a binary, and the result is a `Uint8Array`.
 *
 * @example
 * inspect(bitstring(Uint8Array.of(1, 0b1010_0000), 11)); // => "<<1, 5::size(3)>>"
 */
export function bitstring(bytes: Uint8Array, bitLength: number): Bitstring | Uint8Array {
  if (!isBytes(bytes)) throw new ArgumentError(`expected a Uint8Array, got ${show(bytes)}`);
  unsignedArgument(bitLength, 8 * bytes.length, "bitLength");
  const used = new Uint8Array(bytes.subarray(0, Math.ceil(bitLength / 8)));
  const lastBits = bitLength % 8;
  if (lastBits === 0) return used;
  used[used.length - 1]! &= 0xff << (8 - lastBits);
  return new Bitstring(used, bitLength);
}
