import { BeamTermsError } from "../../base/errors.js";
import { Fifo } from "../../base/fifo.js";
import { assertFields, countOption } from "../../terms/arguments.js";
import type { Message } from "./incoming.js";

/** How much may wait to be received or handled. */
export type QueueLimits = {
  /** The most messages that wait. The default is 1,000,000. */
  readonly maxWaiting?: number | undefined;
  /** No message is added once those that wait take this many bytes. The default is 256 MiB. */
  readonly maxWaitingBytes?: number | undefined;
};

const MAX_WAITING = 1_000_000;
const MAX_WAITING_BYTES = 268_435_456;

/** A process's unread messages. They wait as bytes, so that the limits bound their memory. */
export class MessageQueue {
  readonly #maxLength: number;
  readonly #maxBytes: number;
  #messages = new Fifo<Message>();
  #bytes = 0;

  constructor(limits: QueueLimits) {
    assertFields(limits);
    const { maxWaiting = MAX_WAITING, maxWaitingBytes = MAX_WAITING_BYTES } = limits;
    this.#maxLength = countOption(maxWaiting, "maxWaiting");
    this.#maxBytes = countOption(maxWaitingBytes, "maxWaitingBytes");
  }

  get length(): number {
    return this.#messages.length;
  }

  /** Returns false, and adds nothing, if the queue is full. */
  push({ connection, sender, payload }: Message): boolean {
    if (this.length >= this.#maxLength || this.#bytes >= this.#maxBytes) return false;
    this.#messages.push({ connection, sender, payload: payload.keep() });
    this.#bytes += payload.size;
    return true;
  }

  /** Removes the oldest message, of which there must be one. */
  shift(): Message {
    const message = this.#messages.shift();
    this.#bytes -= message.payload.size;
    return message;
  }

  clear(): void {
    this.#messages = new Fifo();
    this.#bytes = 0;
  }

  /** The error for a queue that is full. `outcome` says what was done about it. */
  overflow(outcome: string): BeamTermsError {
    const [limit, option] =
      this.length >= this.#maxLength
        ? [`${this.#maxLength} messages`, "maxWaiting"]
        : [`${this.#maxBytes} bytes`, "maxWaitingBytes"];
    const reason = `${outcome}, as what waits there has reached the limit of ${limit}`;
    return new BeamTermsError("mailbox_full", `${reason}; raise it with ${option}`);
  }
}
