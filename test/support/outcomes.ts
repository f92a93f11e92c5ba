// Comparing a fast path with the path through terms, which is its judge.
import { encode, inspect, isTerm, TermMap } from "beamterms";
import fc from "fast-check";
import { vi } from "vitest";
import { Body } from "../../src/etf/body.js";
import * as encoding from "../../src/etf/encode.js";

/** A value as data that shows what `toEqual` overlooks: order, prototypes, symbols, and `-0`. */
function exactly(value) {
  if (typeof value !== "object" || value === null) return [typeof value, value];
  if (value instanceof Uint8Array) return ["bytes", Buffer.from(value).toString("hex")];
  if (value.termType !== undefined && isTerm(value)) {
    const isHidden = value instanceof TermMap && Symbol.for("nodejs.util.inspect.custom");
    const shown = isHidden && value[isHidden]();
    return [inspect(value, { structs: false }), exactly(encode(value)), shown];
  }
  if (typeof value.reveal === "function") return ["redacted", exactly(value.reveal())];
  const items = value instanceof Map || value instanceof Set ? [...value].map(exactly) : [];
  const properties = Reflect.ownKeys(value).map((key) => [String(key), exactly(value[key])]);
  return [Object.getPrototypeOf(value)?.constructor.name, items, properties];
}

/** What `work` returns or throws. */
export function outcomeOf(work: () => unknown) {
  try {
    return { value: exactly(work()) };
  } catch (error) {
    const { name, code, offset, path, issues, message } = error;
    return { error: { name, code, offset, path, issues, message } };
  }
}

/** Whether `work` read its bytes without starting again by way of terms. */
export function readsDirectly(work: () => unknown): boolean {
  const fallback = vi.spyOn(Body.prototype, "term");
  try {
    work();
    return fallback.mock.calls.length === 0;
  } finally {
    fallback.mockRestore();
  }
}

/** Whether `work`, a schema's `encode`, wrote its bytes without making a whole term. */
export function writesDirectly(work: () => unknown): boolean {
  const fallback = vi.spyOn(encoding, "writeMessage");
  try {
    work();
    return fallback.mock.calls.every(([writeBody]) => writeBody !== encoding.writeTerm);
  } finally {
    fallback.mockRestore();
  }
}

/** Options of `encode` that give the same term other bytes. */
export const spellings = fc.record(
  {
    minorVersion: fc.constantFrom(2, 2, 2, 1, 0),
    deterministic: fc.boolean(),
    compressed: fc.constantFrom(false, false, false, true),
  },
  { requiredKeys: [] },
);

/** No limits, or one that a small term may pass. */
export const limits = fc.oneof(
  { weight: 4, arbitrary: fc.constant(undefined) },
  ...[
    { maxElements: fc.nat(60) },
    { maxDepth: fc.nat(4) },
    { maxAtoms: fc.nat(25) },
    { maxBytes: fc.nat(400) },
    { binaries: fc.constant("bytes") },
  ].map((model) => ({ weight: 1, arbitrary: fc.record(model) })),
);
