// What `Plug.Crypto.sign` and `encrypt` put around a token's data, and the rules of its age.

import { ArgumentError } from "../base/errors.js";
import { encode } from "../etf/encode.js";
import { atom } from "../terms/atom.js";
import { isMap, isNumber, isTuple } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import type { Seal } from "./crypto/seal.js";
import { parseEtf, readableTerm, readToken, writeToken } from "./payload.js";
import { refused, type TokenResult } from "./result.js";

/** How long a new token or cookie is valid. */
export interface SignOptions {
  /** For how many seconds the token is valid, or `Infinity`. The default is one day. */
  readonly maxAge?: number | undefined;
  /** The time from which the token's age is counted. The default is now. */
  readonly signedAt?: Date | undefined;
}

/** How the age of a token or a cookie is judged. */
export interface VerifyOptions {
  /**
   * The greatest age to accept, in seconds, or `Infinity`. It replaces the token's own max age,
   * whether longer or shorter. With `Infinity` every authentic token is valid, and with 0 or less
   * every token is expired. The default is the token's own max age, or one day if it has none.
   */
  readonly maxAge?: number | undefined;
  /** The time at which to judge the token. The default is now. */
  readonly now?: Date | undefined;
  /**
   * By how many seconds the signer's clock may be ahead or behind. By default a token may be signed
   * up to 60 seconds in the future, and gets no extra time after it expires. A token signed further
   * in the future is `"invalid"`, although plug_crypto 2.1.1 accepts it. A tolerance that you set
   * applies both before the signing time and after the expiry, and 0 allows no difference.
   */
  readonly clockTolerance?: number | undefined;
}

const DEFAULT_MAX_AGE = 86_400;
const MS_A_SECOND = 1000;

/** How many milliseconds before its signing time, and after its expiry, a token is still valid. */
interface Tolerance {
  readonly early: number;
  readonly late: number;
}

/** No two clocks agree, and a token is often verified a moment after another machine signed it. */
const DEFAULT_TOLERANCE: Tolerance = { early: 60_000, late: 0 };

export function writeEnvelope(data: unknown, seal: Seal, options?: SignOptions): string {
  const maxAge = maxAgeOption(options?.maxAge) ?? DEFAULT_MAX_AGE;
  const envelope = new Tuple([
    readableTerm(data),
    millisecondsOf(options?.signedAt, "signedAt"),
    maxAge === Number.POSITIVE_INFINITY ? atom("infinity") : maxAge,
  ]);
  return writeToken(encode(envelope), seal);
}

export function readEnvelope(token: unknown, seal: Seal, options?: VerifyOptions): TokenResult {
  // The options come first, so that a mistake in them shows whatever the token is.
  const maxAge = maxAgeOption(options?.maxAge);
  const now = millisecondsOf(options?.now, "now");
  const tolerance = toleranceOption(options?.clockTolerance);
  const read = readToken(token, [seal], parseEtf);
  if (!read.ok) return read;
  const fields = fieldsOf(read.value);
  if (fields === undefined) return refused("invalid");
  const [value, signedAt, ownMaxAge = DEFAULT_MAX_AGE] = fields;
  const fault = ageFault(now - numberOf(signedAt), maxAge ?? secondsOf(ownMaxAge), tolerance);
  return fault === undefined ? { ok: true, value } : refused(fault);
}

type Fields = readonly [data: Term, signedAt: Term, maxAge?: Term];

/** plug_crypto 1.1 wrote a pair, with no max age, and Phoenix 1.4 a map. */
function fieldsOf(envelope: Term): Fields | undefined {
  if (isTuple(envelope)) {
    const { elements } = envelope;
    return elements.length === 2 || elements.length === 3 ? (elements as Fields) : undefined;
  }
  if (!isMap(envelope)) return undefined;
  const [data, signedAt] = [envelope.fetch(atom("data")), envelope.fetch(atom("signed"))];
  return data === undefined || signedAt === undefined ? undefined : [data, signedAt];
}

/**
 * Plug's rules, in Plug's order. `age` is milliseconds, and `maxAge` is seconds.
 * `NaN` stands for a field that is no number, on which Elixir's arithmetic raises.
 */
function ageFault(
  age: number,
  maxAge: number,
  tolerance: Tolerance,
): "invalid" | "expired" | undefined {
  if (maxAge === Number.POSITIVE_INFINITY) return undefined;
  if (maxAge <= 0) return "expired";
  if (Number.isNaN(age) || Number.isNaN(maxAge) || age < -tolerance.early) return "invalid";
  return age > Math.trunc(maxAge * MS_A_SECOND) + tolerance.late ? "expired" : undefined;
}

function secondsOf(maxAge: Term): number {
  return maxAge === atom("infinity") ? Number.POSITIVE_INFINITY : numberOf(maxAge);
}

function numberOf(term: Term): number {
  return isNumber(term) ? Number(term) : Number.NaN;
}

function maxAgeOption(seconds: number | undefined): number | undefined {
  if (seconds === undefined || seconds === Number.POSITIVE_INFINITY) return seconds;
  if (typeof seconds === "number" && Math.abs(seconds) <= Number.MAX_SAFE_INTEGER) return seconds;
  throw new ArgumentError(`maxAge must be a number of seconds or Infinity, not ${show(seconds)}`);
}

function toleranceOption(seconds: number | undefined): Tolerance {
  if (seconds === undefined) return DEFAULT_TOLERANCE;
  if (Number.isFinite(seconds) && seconds >= 0) {
    return { early: seconds * MS_A_SECOND, late: seconds * MS_A_SECOND };
  }
  throw new ArgumentError(`clockTolerance must be 0 or more seconds, not ${show(seconds)}`);
}

/** A number is refused, because Elixir's options count seconds and `Date.now()` milliseconds. */
function millisecondsOf(date: Date | undefined, name: string): number {
  if (date === undefined) return Date.now();
  const time = typeof date?.getTime === "function" ? date.getTime() : Number.NaN;
  if (Number.isSafeInteger(time)) return time;
  throw new ArgumentError(`${name} must be a valid Date, not ${show(date)}`);
}
