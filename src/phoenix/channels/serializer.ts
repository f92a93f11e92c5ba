import { Budget } from "../../base/budget.js";
import { ArgumentError, BeamTermsError } from "../../base/errors.js";
import { binaryBytes } from "../../base/utf8.js";
import { type Leaves, plainView, type ToJSOptions, toJS, walkOf } from "../../convert/to-js.js";
import { asBytes, isBinaryInput } from "../../etf/envelope.js";
import { type DecodeOptions, decodeSettings } from "../../etf/options.js";
import { assertFunction, oneOf } from "../../terms/arguments.js";
import { atom } from "../../terms/atom.js";
import { isBinary, isTagged } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { base64 } from "../base64.js";
import { deferringChannel, deliverTo } from "./client.js";
import { type ChannelMessage, REPLY_EVENT, readFrame, readReply, writeFrame } from "./frames.js";

export type { ChannelMessage };

/**
 * How payloads reach handlers. `decode`'s limits apply to each frame, and the options of `toJS` to
 * payloads that are `"plain"`.
 */
export interface EtfSerializerOptions extends Omit<DecodeOptions, "binaries">, ToJSOptions {
  /**
   * With `"terms"`, the default, handlers get exact terms. With `"plain"`, they get the result of
   * `toJS`, and a frame that has no plain form, such as a map with both `:a` and `"a"`, is dropped.
   */
  readonly payloads?: "terms" | "plain" | undefined;
  /**
   * The events that `Presence` listens to. The default is `"presence_state"` and `"presence_diff"`.
   */
  readonly presenceEvents?: readonly string[] | undefined;
  /**
   * Called with the error of each dropped message: a frame that cannot be read, or a join or a
   * buffered push that cannot be encoded. The default is `console.error`. A push whose reply is
   * dropped ends with `"timeout"`: at once and with a `reason` if the frame could be decoded, and
   * otherwise when the push times out.
   */
  readonly onError?: ((error: BeamTermsError) => void) | undefined;
}

/** Three options for the `phoenix` client's `Socket`, which calls the two functions itself. */
export interface EtfSerializer {
  /** The protocol version, by which the server picks its serializer. */
  readonly vsn: string;
  /** Encodes a message as a binary frame, and passes the frame to `send`. */
  encode(message: object, send: (frame: Uint8Array<ArrayBuffer>) => void): void;
  /** Reads a frame, and passes its message to `deliver`. A bad frame goes to `onError` instead. */
  decode(
    frame: string | ArrayBufferLike | ArrayBufferView,
    deliver: (message: ChannelMessage) => void,
  ): void;
}

/** The server picks its serializer by this. As a pre-release, it does not match JSON's `~> 2.0.0`. */
const VERSION = "2.0.0-etf";
const PAYLOADS = ["terms", "plain"] as const;
const PRESENCE_EVENTS = ["presence_state", "presence_diff"];

/**
 * Makes the official `phoenix` client exchange terms in place of JSON, in the External Term Format:
 * `new Socket(url, etfSerializer())`. The server needs this package's `priv/etf_serializer.ex`.
 *
 * @example
 * const { decode } = etfSerializer({ payloads: "plain" });
 * const seen = [];
 * decode(encode(ex`{nil, nil, "room:1", "shout", {:ok, 1}}`), ({ payload }) => seen.push(payload));
 * seen; // => [["ok", 1]]
 */
export function etfSerializer(options: EtfSerializerOptions = {}): EtfSerializer {
  const settings = decodeSettings({ ...options, binaries: "auto" });
  const payloadOf = payloadReader(options);
  const { onError = logError } = options;
  assertFunction(onError, "onError");
  return {
    vsn: VERSION,
    // The client calls both functions as methods of its socket, often from the transport's own
    // handlers, where an error that is thrown ends a Node process.
    encode(given, send) {
      const message = given as ChannelMessage;
      let frame: Uint8Array<ArrayBuffer>;
      try {
        frame = writeFrame({ ...message, payload: withBinaryTagged(message.payload) });
      } catch (error) {
        const channel = deferringChannel(this, message);
        if (!(error instanceof BeamTermsError) || channel === undefined) throw error;
        onError(error);
        return channel.trigger(REPLY_EVENT, failure("error", error), message.ref);
      }
      send(frame);
    },
    decode(data, deliver) {
      let frame: ChannelMessage<Term> | undefined;
      let message: ChannelMessage;
      try {
        frame = readFrame(data, settings);
        message = { ...frame, payload: payloadOf(frame) };
      } catch (error) {
        if (!(error instanceof BeamTermsError)) throw error;
        onError(error);
        if (frame?.event !== REPLY_EVENT) return;
        // The server may have done the work, so the push ends as one whose reply never came. The
        // status "error" would invite a retry.
        message = { ...frame, payload: failure("timeout", error) };
      }
      deliverTo(this, message, deliver);
    },
  };
}

function logError(error: BeamTermsError): void {
  console.error("etfSerializer dropped a channel message:", error);
}

/** The reply that ends a push whose own frame, or whose real reply, was dropped. */
function failure(status: "error" | "timeout", error: BeamTermsError): object {
  return { status, response: { reason: error.message } };
}

/** Checks the options, and gives the function that makes a frame's payload for the client. */
function payloadReader(options: EtfSerializerOptions): (frame: ChannelMessage<Term>) => unknown {
  const isPlain = oneOf("payloads", options.payloads, PAYLOADS) === "plain";
  const { presenceEvents = PRESENCE_EVENTS } = options;
  if (!Array.isArray(presenceEvents) || presenceEvents.some((name) => typeof name !== "string")) {
    throw new ArgumentError("presenceEvents must be an array of event names");
  }
  // A mistake in the options of `toJS` shows now, and not at the first frame.
  walkOf(options);
  const convert = (term: Term): unknown =>
    taggedBinaryOf(term) ?? (isPlain ? toJS(term, options) : term);
  return ({ event, payload }) => {
    if (presenceEvents.includes(event)) return jsonSafeView(payload, new Budget(options));
    if (event !== REPLY_EVENT) return convert(payload);
    const { status, response } = readReply(payload);
    return { status, response: convert(response) };
  };
}

/** Phoenix's `{:binary, bytes}` is an `ArrayBuffer` to the client, as with the stock serializer. */
function taggedBinaryOf(term: Term): ArrayBuffer | undefined {
  const bytes = isTagged(term, "binary", 2) ? term.elements[1] : undefined;
  return isBinary(bytes) ? new Uint8Array(binaryBytes(bytes)).buffer : undefined;
}

function withBinaryTagged(payload: unknown): unknown {
  if (!isBinaryInput(payload) || ArrayBuffer.isView(payload)) return payload;
  return new Tuple([atom("binary"), asBytes(payload)]);
}

/** `Presence` copies its state through JSON, which throws on a `bigint` and mangles bytes. */
function jsonSafeView(term: Term, budget: Budget): unknown {
  const leaves: Leaves = {
    integer: (value) => (typeof value === "bigint" ? budget.decimal(value) : value),
    float: (value) => value,
    bytes: (value) => base64.encode(value),
  };
  return plainView(term, leaves, budget);
}
