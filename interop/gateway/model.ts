// What a call through a gateway must do, in terms of `gen`'s schemas alone. Each `…Fault` function
// gives a sentence if the outcome differs.

import { isDeepStrictEqual, inspect as show } from "node:util";
import * as b from "beamterms";
import * as s from "beamterms/schema";
import type { Outcome } from "./deploy.js";

export const REFUSED = Symbol("refused");
/** Every unlisted field of a result holds this text, so that a response can be searched for one. */
export const SECRET = "MARKER";

export function attempt<T>(convert: () => T): T | typeof REFUSED {
  try {
    return convert();
  } catch (error) {
    if (error instanceof s.SchemaError) return REFUSED;
    throw error;
  }
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** A copy of a value with no property of these names, at any depth. */
export function without(names: readonly string[], value: unknown): unknown {
  if (Array.isArray(value)) return value.map((part) => without(names, part));
  if (!isObject(value)) return value;
  const kept = Object.entries(value).filter(([name]) => !names.includes(name));
  return Object.fromEntries(kept.map(([name, part]) => [name, without(names, part)]));
}

/** What `schema` reads, as plain data. */
export const read = (schema: s.Schema<unknown>, term: b.Term): unknown =>
  attempt(() => s.toJSON(schema.fromTerm(b.decode(b.encode(term)))));

export const showValue = (value: unknown) =>
  show(value, { depth: null, compact: true, breakLength: Infinity });

export function describeOutcome({ error, value, received }: Outcome): string {
  const answer = error ? `threw ${error.code ?? error.name} (${error.message})` : showValue(value);
  return `the function ${received ? `got ${b.inspect(received)}` : "did not run"}, and the client ${answer}`;
}

/** `expected` is the value that the client must give, or `REFUSED` if the result does not fit. */
export function resultFault(outcome: Outcome, expected: unknown): string | undefined {
  if (Buffer.from(outcome.response ?? []).includes(SECRET)) return "an unlisted field was sent";
  const isRight =
    expected === REFUSED
      ? outcome.error?.code === "server_error" && outcome.received !== undefined
      : outcome.error === undefined && isDeepStrictEqual(outcome.value, expected);
  if (isRight) return undefined;
  const wanted = expected === REFUSED ? "server_error" : showValue(expected);
  return `expected ${wanted}, but ${describeOutcome(outcome)}`;
}

/** `expected` is the terms that the function must get, or `REFUSED` if it must not run. */
export function argumentFault(
  outcome: Outcome,
  expected: readonly b.Term[] | typeof REFUSED,
  code = "bad_argument",
): string | undefined {
  const { received, error } = outcome;
  const isRight =
    expected === REFUSED
      ? received === undefined && error?.code === code
      : received !== undefined && b.strictEqual(received, expected);
  if (isRight) return undefined;
  return `expected ${expected === REFUSED ? code : b.inspect(expected)}, but ${describeOutcome(outcome)}`;
}

export const isStale = ({ error, received }: Outcome): boolean =>
  error?.code === "stale_client" && received === undefined;

/** Whether `part` is `whole`, but for properties that it lacks. */
function isPartOf(part: unknown, whole: unknown): boolean {
  if (Array.isArray(part) && Array.isArray(whole)) {
    return part.length === whole.length && part.every((item, i) => isPartOf(item, whole[i]));
  }
  if (!isObject(part) || !isObject(whole)) return isDeepStrictEqual(part, whole);
  return Object.keys(part).every(
    (key) => Object.hasOwn(whole, key) && isPartOf(part[key], whole[key]),
  );
}

/**
 * What a client with the schema `ours` must give for the server's `value`: just the fields that it
 * knows, as a way through its schema and back leaves them. That way refuses a changeset's copy, and
 * may change a value whose term is in two members of a union. Then any part of `value` will do.
 * Only if the client's type `hasUnion` may it give more: a later member may know more fields than the
 * first that fits.
 */
export function readAcross(
  ours: s.Schema<unknown>,
  hasUnion: boolean,
  value: unknown,
  given: unknown,
): unknown {
  const known = attempt(() => read(ours, ours.toTerm(value)));
  const mayKnowMore = hasUnion && isPartOf(known, given);
  if (isPartOf(known, value) && !mayKnowMore) return known;
  return isPartOf(given, value) ? given : value;
}

/** Whether a value is past a request's limits on integers and decimals. */
export function isTooLarge(value: unknown): boolean {
  if (typeof value === "string") return /[\d.]{151}|e[+-]?\d{5}/i.test(value);
  if (typeof value === "bigint") return value >= 2n ** 512n || -value >= 2n ** 512n;
  return (Array.isArray(value) || isObject(value)) && Object.values(value).some(isTooLarge);
}
