import type { DecodeError } from "../base/errors.js";
import { unsignedAt } from "../base/integer.js";
import { type DecodeSettings, limitError, type PacketSize } from "../etf/options.js";
import { FrameReader } from "../etf/stream/frame-reader.js";
import { endsInMessage, frameTooLarge } from "../etf/stream/splitters.js";
import { VERSION } from "../etf/tags.js";
import { ID_SEARCH_BYTES } from "./messages.js";

/** A request's bytes, which last until the next is asked for. */
export interface Request {
  /** If there is an error, only the start. */
  readonly bytes: Uint8Array;
  /** Set if the frame is longer than `maxBytes`. */
  readonly error?: DecodeError;
}

/** The requests of the input. It throws only if the input is not frames, or ends inside one. */
export async function* requestsOf(
  chunks: AsyncIterable<Uint8Array>,
  prefix: PacketSize,
  settings: DecodeSettings,
): AsyncGenerator<Request> {
  const reader = new FrameReader(prefix, settings.maxBytes, ID_SEARCH_BYTES);
  for await (const chunk of chunks) {
    reader.append(chunk);
    for (;;) {
      if (prefix === 4) refuseBareTerm(reader.queue.bytes, settings);
      const frame = reader.next();
      if (frame === undefined) break;
      const { bytes, length } = frame;
      if (length > settings.maxBytes) {
        yield { bytes, error: limitError(settings, "maxBytes", 0, `a frame of ${length} bytes`) };
      } else if (length > 0) yield frame;
    }
  }
  if (reader.queue.length > 0) throw endsInMessage(reader.queue);
}

/** An owner that forgot {:packet, 4} seems to announce 2 GB, and would wait for ever for a reply. */
function refuseBareTerm(bytes: Uint8Array, settings: DecodeSettings): void {
  if (bytes[0] !== VERSION || bytes.length <= 4 || bytes[4] === VERSION) return;
  const length = unsignedAt(bytes, 0, 4);
  if (length > settings.maxBytes) throw frameTooLarge(bytes, length, settings);
}
