// The wire form that priv/etf_serializer.ex shares with us. A frame is the ETF of
//
//   {join_ref, ref, topic, event, payload}
//
// where a ref is a string or nil. A reply has the event "phx_reply" and the payload
// {status, response}. Over long polling, a frame from the server is in base64.

import { DecodeError, EncodeError } from "../../base/errors.js";
import { decodeWhole } from "../../etf/decode.js";
import { encode } from "../../etf/encode.js";
import { asBytes, type BinaryInput } from "../../etf/envelope.js";
import { type DecodeSettings, limitError } from "../../etf/options.js";
import { atomName } from "../../terms/atom.js";
import { isAtom, isTuple } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { base64 } from "../base64.js";

/** A channel message, with the field names that the `phoenix` client uses. */
export interface ChannelMessage<Payload = unknown> {
  /** Identifies the join that the message belongs to, or is `null`, as in a broadcast. */
  readonly join_ref: string | null;
  /** Matches a reply to its request, or is `null` if the message is neither. */
  readonly ref: string | null;
  /** The channel's name, such as `"room:1"`. */
  readonly topic: string;
  /** The kind of message, such as `"phx_join"` or one of the application's own. */
  readonly event: string;
  /** The message's data. */
  readonly payload: Payload;
}

export const REPLY_EVENT = "phx_reply";
const FIELD_COUNT = 5;
const PAYLOAD_INDEX = 4;

export function writeFrame(message: ChannelMessage): Uint8Array<ArrayBuffer> {
  // A heartbeat has no `join_ref`.
  const { join_ref = null, ref = null, topic, event, payload } = message;
  try {
    return encode(new Tuple([join_ref, ref, topic, event, payload]));
  } catch (error) {
    if (!(error instanceof EncodeError) || error.path[0] !== PAYLOAD_INDEX) throw error;
    // The path starts at the payload, since the frame around it is not the user's.
    const reason = `cannot push ${JSON.stringify(event)}: ${error.reason}`;
    throw new EncodeError(error.code, reason, error.path.slice(1));
  }
}

export function readFrame(
  data: string | BinaryInput,
  settings: DecodeSettings,
): ChannelMessage<Term> {
  const bytes = typeof data === "string" ? longPollBytes(data, settings) : asBytes(data);
  const frame = decodeWhole(bytes, settings);
  const fields = isTuple(frame) ? frame.elements : [];
  const [join_ref, ref, topic, event, payload] = fields;
  const isNamed = typeof topic === "string" && typeof event === "string";
  if (fields.length === FIELD_COUNT && isRef(join_ref) && isRef(ref) && isNamed) {
    return { join_ref, ref, topic, event, payload: payload! };
  }
  throw badFrame("expected a frame {join_ref, ref, topic, event, payload}");
}

export function readReply(payload: Term): { status: string; response: Term } {
  const [status, response, ...more] = isTuple(payload) ? payload.elements : [];
  if (response !== undefined && more.length === 0) {
    if (isAtom(status)) return { status: atomName(status), response };
    if (typeof status === "string") return { status, response };
  }
  throw badFrame(`expected {status, response} as the payload of ${REPLY_EVENT}`);
}

function isRef(term: Term | undefined): term is string | null {
  return term === null || typeof term === "string";
}

function longPollBytes(text: string, settings: DecodeSettings): Uint8Array {
  if (text.length > 4 * Math.ceil(settings.maxBytes / 3)) {
    throw limitError(settings, "maxBytes", 0, `a frame of ${text.length} characters`);
  }
  const bytes = base64.decode(text);
  if (bytes !== undefined) return bytes;
  throw badFrame(
    /^[[{]/.test(text)
      ? "the server sent JSON; its socket must have the ETF serializer for the client's vsn"
      : "expected a binary frame, or base64 from long polling",
  );
}

function badFrame(reason: string): DecodeError {
  return new DecodeError("bad_frame", 0, reason);
}
