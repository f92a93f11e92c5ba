// Secrets: the value that holds one, and how a schema reads and writes it.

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
 * property out. A `redacted` schema reads one, and `redact` makes one.
 */
export class Redacted<T> extends Opaque {
  readonly #value: T;

  /** @internal */
  constructor(value: T) {
    super(TEXT);
    this.#value = value;
  }

  /** The value that it hides. */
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

/** From the value of the schema inside a `redacted` to its own. */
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

/** The failure of a map, whose paths show its keys unless those are secret. */
export function withoutSecretKeys(failure: Failure, key: Description): Failure {
  return mayHoldSecret(key) ? withoutDetails(failure) : failure;
}

/** The keys in a failure's paths, and its reason, may each be a part of the secret. */
function withoutDetails(failure: Failure): Failure {
  if (failure.limit === undefined) return failure.claimsInput ? CLAIMED : MISMATCH;
  let cause = failure;
  while (cause.parts.length > 0) cause = cause.parts.at(-1)!.failure;
  return cause;
}

const verdicts = /* @__PURE__ */ new WeakMap<Description, boolean>();

/**
 * Whether showing what was given to a schema might show a `redacted` part of it, or attributes.
 * The fields of a struct do not count, as no issue shows a whole struct.
 */
export function mayHoldSecret(description: Description): boolean {
  try {
    if (!verdicts.has(description)) verdicts.set(description, findSecret(description));
  } catch (error) {
    // The schema is too deep for the call stack, so nothing is known of it.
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
