// The steps that tokens and sessions share, between a token's text and the term in it.

import { BeamTermsError, EncodeError } from "../base/errors.js";
import { fromJS } from "../convert/from-js.js";
import { decodeFirst } from "../etf/decode.js";
import { isInstance } from "../terms/kind.js";
import { show } from "../terms/print/flat.js";
import type { Term, TermInstance } from "../terms/term.js";
import type { Seal } from "./crypto/seal.js";
import { refused, type TokenResult } from "./result.js";

/** A longer token is refused before it is hashed. A cookie has at most 4,096 characters. */
export const MAX_TOKEN_LENGTH = 1_048_576;

/** Authenticates `token` under the first of `seals` that can, and only then parses its payload. */
export function readToken(
  token: unknown,
  seals: readonly Seal[],
  parse: (payload: Uint8Array) => Term | undefined,
): TokenResult {
  if (token === undefined || token === null) return refused("missing");
  // A parser of query strings may hand over an array or an object in place of the text.
  if (typeof token !== "string" || token.length > MAX_TOKEN_LENGTH) return refused("invalid");
  let payload: Uint8Array | undefined;
  for (const seal of seals) payload ??= seal.open(token);
  try {
    const value = payload && parse(payload);
    return value === undefined ? refused("invalid") : { ok: true, value };
  } catch (error) {
    if (error instanceof BeamTermsError) return refused("invalid");
    throw error;
  }
}

export function writeToken(payload: Uint8Array, seal: Seal): string {
  const token = seal.close(payload);
  if (token.length <= MAX_TOKEN_LENGTH) return token;
  const reason = `the token has ${token.length} characters, and the limit is ${MAX_TOKEN_LENGTH}`;
  throw new EncodeError("too_large", reason);
}

/**
 * As `Plug.Crypto.non_executable_binary_to_term`, with `undefined` for a term that it refuses.
 * Like `binary_to_term`, it ignores bytes after the term.
 */
export function parseEtf(payload: Uint8Array): Term | undefined {
  const { term } = decodeFirst(payload);
  return refusedPartOf(term) === undefined ? term : undefined;
}

/** `data` as a term. It throws for one that Plug would write, but never read again. */
export function readableTerm(data: unknown): Term {
  const term = fromJS(data);
  const part = refusedPartOf(term);
  if (part === undefined) return term;
  const reason = `Plug reads no payload that holds a fun, a port or a native record: ${show(part)}`;
  throw new EncodeError("unsupported_term", reason);
}

/** Every token is searched, so this skips what `everyPart` would add: order, and visits to leaves. */
function refusedPartOf(term: Term): Term | undefined {
  const runs: (readonly Term[])[] = [[term]];
  for (let run = runs.pop(); run !== undefined; run = runs.pop()) {
    for (const part of run) {
      if (typeof part !== "object") continue;
      if (Array.isArray(part)) runs.push(part);
      else if (isInstance(part) && !enter(part, runs)) return part;
    }
  }
  return undefined;
}

/** Adds what `term` holds to `runs`, or returns false if Plug refuses its type. */
function enter(term: TermInstance, runs: (readonly Term[])[]): boolean {
  switch (term.termType) {
    case "map": {
      const { keys, values } = term.unordered();
      runs.push(keys, values);
      return true;
    }
    case "tuple":
      runs.push(term.elements);
      return true;
    case "improperList":
      runs.push(term.elements, [term.tail]);
      return true;
    case "atom":
    case "float":
    case "bitstring":
    case "pid":
    case "reference":
      return true;
    case "localFun":
    case "externalFun":
    case "port":
    case "nativeRecord":
      return false;
  }
}
