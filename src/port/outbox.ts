import { EncodeError } from "../base/errors.js";
import type { PacketSize } from "../etf/options.js";
import { encodePooled } from "../etf/pooled.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { failure, type Result, refusal } from "./messages.js";
import type { Write } from "./pipes.js";

/** No handler starts while this many bytes of replies are unread. */
const MAX_UNREAD_BYTES = 67_108_864;
/** No request is read while this many replies are unread, since even a refusal would add one. */
const MAX_UNREAD_REPLIES = 16_384;

/** Sends replies, and keeps count of those that the owner has not read yet. */
export class Outbox {
  readonly #write: Write;
  readonly #packet: PacketSize;
  readonly #onSent: () => void;
  #bytes = 0;
  #replies = 0;
  #onEmpty: (() => void) | undefined;

  /** `onSent` is called each time that the pipe has taken a reply. */
  constructor(write: Write, packet: PacketSize, onSent: () => void) {
    this.#write = write;
    this.#packet = packet;
    this.#onSent = onSent;
  }

  get hasTooManyBytes(): boolean {
    return this.#bytes >= MAX_UNREAD_BYTES;
  }

  get hasTooManyReplies(): boolean {
    return this.#replies >= MAX_UNREAD_REPLIES;
  }

  send(id: Term, result: Result): void {
    const frame = this.#frameOf(id, result);
    if (frame === undefined) return;
    const { length } = frame;
    this.#bytes += length;
    this.#replies++;
    // An error here means that the port is closed, and nobody is left to tell.
    this.#write(frame, () => {
      this.#bytes -= length;
      if (--this.#replies === 0) this.#onEmpty?.();
      this.#onSent();
    });
  }

  /** Resolves once the pipe has taken every reply, or has closed. For one caller at a time. */
  async flush(): Promise<void> {
    if (this.#replies > 0) await new Promise<void>((resolve) => (this.#onEmpty = resolve));
  }

  /**
   * The owner is waiting for a reply, so if the result cannot be encoded this encodes that error
   * instead, and if that fails too, a short one. Only an id that fills the frame gets nothing.
   */
  #frameOf(id: Term, result: Result): Uint8Array | undefined {
    const first = this.#tryToEncode(id, result);
    if ("frame" in first) return first.frame;
    const second = this.#tryToEncode(id, failure(first.error));
    if ("frame" in second) return second.frame;
    const last = this.#tryToEncode(
      id,
      refusal(new EncodeError("frame_too_large", "no reply fits a frame")),
    );
    return "frame" in last ? last.frame : undefined;
  }

  #tryToEncode(id: Term, result: Result): { frame: Uint8Array } | { error: unknown } {
    try {
      return { frame: encodePooled(new Tuple([id, result]), { packet: this.#packet }) };
    } catch (error) {
      return { error };
    }
  }
}
