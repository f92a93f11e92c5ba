import type { DecodeError } from "../base/errors.js";
import { unsignedAt } from "../base/integer.js";
import type { DecodeSettings, PacketSize } from "../etf/options.js";
import { ByteQueue } from "../etf/stream/byte-queue.js";
import { endsInMessage, frameTooLarge } from "../etf/stream/splitters.js";
import { VERSION } from "../etf/tags.js";
import { ID_SEARCH_BYTES } from "./messages.js";

/** A frame without its prefix, and not yet decoded. */
export interface Frame {
  /** A view that lasts until the next frame is asked for. If there is an error, only the start. */
  readonly bytes: Uint8Array;
  /** Set if the frame is longer than `maxBytes`. */
  readonly error?: DecodeError;
}

/**
 * Cuts the input into frames. Unlike `decodeStream` it goes on after one that is too long, whose
 * bytes it drops as they arrive. It throws only if the input is not frames, or ends inside one.
 */
export async function* framesOf(
  chunks: AsyncIterable<Uint8Array>,
  prefix: PacketSize,
  settings: DecodeSettings,
): AsyncGenerator<Frame> {
  const queue = new ByteQueue();
  /** How many bytes of the last frame are still to be dropped. */
  let toDrop = 0;
  for await (const chunk of chunks) {
    queue.append(chunk);
    for (;;) {
      const dropped = Math.min(toDrop, queue.length);
      queue.drop(dropped);
      toDrop -= dropped;
      const { bytes } = queue;
      const frame = firstFrame(bytes, prefix, settings);
      if (frame === undefined) break;
      toDrop = prefix + unsignedAt(bytes, 0, prefix);
      if (frame.error || frame.bytes.length > 0) yield frame;
    }
  }
  if (queue.length > 0) throw endsInMessage(queue);
}

/** The frame that starts `bytes`, once enough of it has arrived. */
function firstFrame(
  bytes: Uint8Array,
  prefix: PacketSize,
  settings: DecodeSettings,
): Frame | undefined {
  if (bytes.length < prefix) return undefined;
  const length = unsignedAt(bytes, 0, prefix);
  const body = bytes.subarray(prefix, prefix + length);
  if (length <= settings.maxBytes) return body.length === length ? { bytes: body } : undefined;
  // An owner that forgot {:packet, 4} seems to announce 2 GB, and would wait for ever for a reply.
  const lacksPrefix =
    prefix === 4 && bytes[0] === VERSION && body.length > 0 && body[0] !== VERSION;
  if (lacksPrefix) throw frameTooLarge(bytes, length, settings);
  if (body.length < Math.min(length, ID_SEARCH_BYTES)) return undefined;
  return { bytes: body, error: frameTooLarge(bytes, length, settings) };
}
