import { Budget, TERM_SHARE } from "../../base/budget.js";
import { DecodeError, EncodeError } from "../../base/errors.js";
import { Body } from "../../etf/body.js";
import { decodeWhole, readBody } from "../../etf/decode.js";
import { type DecodeSettings, decodeSettings, limitError } from "../../etf/options.js";
import { encodePooled } from "../../etf/pooled.js";
import { SMALL_TUPLE_EXT } from "../../etf/tags.js";
import type { ValueReader } from "../../schema/compile/transport.js";
import { atom } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";

/** For the protocol's own terms, which a user's tighter limits must not refuse. */
export const OWN_SETTINGS: DecodeSettings = /* @__PURE__ */ decodeSettings(undefined);

/** The version, a tuple's tag and its arity. */
const TUPLE_HEADER_BYTES = 3;
/** `leading` looks no further than this. */
const LEADING_BYTES = 4096;
/** The heap that a waiting `{:DOWN, …}` takes beyond what another message does. */
const NOTICE_BYTES = 800;

/**
 * A message or an exit reason. It is decoded by whoever it is for, so that one which passes a limit
 * fails there, and the connection goes on.
 */
export interface Payload {
  /** The bytes that it takes while it waits. */
  readonly size: number;
  /** Decodes it, by default within the node's limits. Throws `DecodeError`. */
  read(settings?: DecodeSettings, budget?: Budget): Term;
  /**
   * Reads it with a schema, within the node's limits. With `skipped`, it must be a tuple that has
   * that many elements and one more, and that last one is read.
   */
  readAs<T>(reader: ValueReader<T>, skipped?: number): T;
  /** The size of a tuple whose `leading` elements can be read, and otherwise `undefined`. */
  readonly arity: number | undefined;
  /** The first `count` elements of a tuple, even of one that cannot be read whole, or else none. */
  leading(count: number): readonly Term[];
  /** A payload that outlasts the frame which this one came in. */
  keep(): Payload;
}

export class EncodedPayload implements Payload {
  readonly #bytes: Uint8Array;
  /** More than the bytes hold, if the frame was too long to be kept. */
  readonly #length: number;
  readonly #settings: DecodeSettings;

  constructor(bytes: Uint8Array, length: number, settings: DecodeSettings) {
    this.#bytes = bytes;
    this.#length = length;
    this.#settings = settings;
  }

  get size(): number {
    return this.#bytes.length;
  }

  get arity(): number | undefined {
    return this.#bytes[1] === SMALL_TUPLE_EXT ? this.#bytes[2] : undefined;
  }

  read(settings: DecodeSettings = this.#settings, budget?: Budget): Term {
    return decodeWhole(this.#whole(settings), settings, budget);
  }

  readAs<T>(reader: ValueReader<T>, skipped = 0): T {
    return reader.fromBytes(new Body(this.#whole(this.#settings), this.#settings, skipped));
  }

  /** All its bytes, unless there are too many. */
  #whole(settings: DecodeSettings): Uint8Array {
    if (this.#length <= Math.min(this.size, settings.maxBytes)) return this.#bytes;
    const passed = this.#length > settings.maxBytes ? settings : this.#settings;
    throw limitError(passed, "maxBytes", 0, `a message of ${this.#length} bytes`);
  }

  leading(count: number): readonly Term[] {
    if ((this.arity ?? -1) < count) return [];
    const bytes = this.#bytes.subarray(0, LEADING_BYTES);
    const elements: Term[] = [];
    try {
      for (let at = TUPLE_HEADER_BYTES; elements.length < count; ) {
        const { term, used } = readBody(bytes, at, OWN_SETTINGS, false);
        elements.push(term);
        at = used;
      }
    } catch (error) {
      if (error instanceof DecodeError) return [];
      throw error;
    }
    return elements;
  }

  keep(): Payload {
    return new EncodedPayload(this.#bytes.slice(), this.#length, this.#settings);
  }
}

/** A term that needs no decoding, such as a reason that came inside a control message. */
export function termPayload(term: Term, size = 0): Payload {
  const payload: Payload = {
    size,
    arity: undefined,
    read: () => term,
    readAs: (reader) => reader.fromTerm(term),
    leading: () => [],
    keep: () => payload,
  };
  return payload;
}

/** A message that is made here of a signal: a tuple of `start`, and then the signal's reason. */
export function noticePayload(start: readonly Term[], reason: Payload): Payload {
  const read = (): Term => new Tuple([...start, readReason(reason)]);
  return {
    size: reason.size + NOTICE_BYTES,
    arity: undefined,
    read,
    readAs: (reader) => reader.fromTerm(read()),
    leading: () => [],
    keep: () => noticePayload(start, reason.keep()),
  };
}

/** Decodes a payload, and says how many bytes its term takes, in the heap and outside it. */
export function readCounted(
  payload: Payload,
  settings: DecodeSettings,
): { readonly term: Term; readonly bytes: number } {
  const budget = new Budget(settings, TERM_SHARE);
  return { term: payload.read(settings, budget), bytes: budget.spent + payload.size };
}

/** An exit must be reported even if its reason cannot be read. That becomes `{:unreadable, why}`. */
export function readReason(payload: Payload): Term {
  try {
    return payload.read();
  } catch (error) {
    if (error instanceof DecodeError) return new Tuple([atom("unreadable"), error.message]);
    throw error;
  }
}

/** Encodes `message`, which has the user's `value` inside it. An error's path starts at `value`. */
export function encodeAround(message: unknown, value: unknown): Uint8Array {
  try {
    return encodePooled(message);
  } catch (error) {
    if (error instanceof EncodeError) encodePooled(value);
    throw error;
  }
}
