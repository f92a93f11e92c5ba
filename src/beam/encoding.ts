// Encodes and decodes the arguments and other terms of a call on the BEAM.

import { ArgumentError } from "../base/errors.js";
import { decode } from "../etf/decode.js";
import { encodePooled } from "../etf/pooled.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";

/**
 * Encodes deterministically, so that the BEAM, a fixture and the function under test all get a term
 * from the same bytes.
 */
export function encodeCanonical(value: unknown): Uint8Array {
  return encodePooled(value, { deterministic: true });
}

export function encodeArgs(args: readonly unknown[]): Uint8Array {
  if (!Array.isArray(args)) {
    throw new ArgumentError(`expected an array of arguments, got ${show(args)}`);
  }
  return encodeCanonical(args);
}

export function decodeArgs(args: Uint8Array): readonly Term[] {
  return decode(args) as readonly Term[];
}
