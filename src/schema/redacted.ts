// Secrets: the class `Redacted`, and how a schema reads and writes its instances.

import { OBJECT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import type { Context } from "./context.js";
import type { Convert, Converter } from "./converter.js";
import { childrenOf, type Description, FOLLOWED_LAZIES } from "./description.js";
import { claim, Failure, MISMATCH } from "./failure.js";
import { Opaque, opaqueText } from "./opaque.js";

const TEXT = "[redacted]";
const REDACTED_BYTES = OBJECT_BYTES + 2 * SLOT_BYTES;

const LOST = /* @__PURE__ */ claim("JSON and structuredClone lose a Redacted; see s.redact");
const BARE = /* @__PURE__ */ new Failure("s.redact makes one");
const CLAIMED = /* @__PURE__ */ claim();

/**
 * A secret, such as a password's hash. It prints as `[redacted]`, and `JSON.stringify` leaves its
 * property out. Get a `Redacted` by reading with the schema `redacted`, or by calling `redact`.
 */
export class Redacted<T> extends Opaque {
  readonly #value: T;

  /** @internal */
  constructor(value: T) {
    super(TEXT);
    this.#value = value;
  }

  /** Returns the hidden value. */
  reveal(): T {
    return this.#value;
  }
}

/**
 * Hides a value, so that it can be written to a `redacted` field.
 *
 * @example
 * const user = { name: "Ann", password: s.redact("open sesame") };
 * JSON.stringify(user); // => '{"name":"Ann"}'
 * user.password.reveal(); // => "open sesame"
 */
export function redact<T>(value: T): Redacted<T> {
  return new Redacted(value);
}

/** Wraps the value that the inner schema of a `redacted` has read, and counts the memory. */
export function hide(value: unknown, context: Context): Redacted<unknown> {
  context.spend(REDACTED_BYTES);
  return new Redacted(value);
}

export function redactedReader({ convert }: Converter): Convert {
  return (input, context) => {
    const value = convert(input, context);
    return value instanceof Failure ? withoutDetails(value) : hide(value, context);
  };
}

export function redactedWriter({ convert }: Converter): Convert {
  return (input, context) => {
    if (!(input instanceof Redacted)) {
      return input === undefined || opaqueText(input) === TEXT ? LOST : BARE;
    }
    const term = convert(input.reveal(), context);
    return term instanceof Failure ? withoutDetails(term) : term;
  };
}

/** A map's failure, without its paths if the map's keys may be secret. */
export function withoutSecretKeys(failure: Failure, key: Description): Failure {
  return mayHoldSecret(key) ? withoutDetails(failure) : failure;
}

/** Strips a failure of its paths and its reason, since either may show a part of the secret. */
function withoutDetails(failure: Failure): Failure {
  if (failure.limit === undefined) return failure.claimsInput ? CLAIMED : MISMATCH;
  let cause = failure;
  while (cause.parts.length > 0) cause = cause.parts.at(-1)!.failure;
  return cause;
}

const verdicts = /* @__PURE__ */ new WeakMap<Description, boolean>();

/**
 * Whether a schema's input may contain a `redacted` part or attributes, and so must not be shown.
 * The fields of a struct do not count, because no issue shows a whole struct.
 */
export function mayHoldSecret(description: Description): boolean {
  try {
    if (!verdicts.has(description)) verdicts.set(description, findSecret(description));
  } catch (error) {
    // The schema is too deep for the call stack, so it is assumed to hold a secret.
    if (!(error instanceof RangeError)) throw error;
  }
  return verdicts.get(description) ?? true;
}

function findSecret(root: Description): boolean {
  const seen = new Set<Description>();
  const holds = (description: Description, lazies: number): boolean => {
    if (description.kind === "redacted") return true;
    if (description.kind === "object" && description.attrs !== undefined) return true;
    if (seen.has(description)) return false;
    seen.add(description);
    if (description.kind === "lazy") {
      return lazies < FOLLOWED_LAZIES && holds(description.resolve(), lazies + 1);
    }
    const isStruct = description.kind === "object" && description.module !== undefined;
    return !isStruct && childrenOf(description).some((child) => holds(child, lazies));
  };
  return holds(root, 0);
}
