import { BeamTermsError } from "../../base/errors.js";
import { Fifo } from "../../base/fifo.js";
import { assertFields, countOption } from "../../terms/arguments.js";
import { hold, holdingFor, mayGrow } from "./memory.js";
import type { Payload } from "./payload.js";

/**
 * Limits on the messages that wait in a mailbox or for a server. A call to a full server fails. Any
 * other message closes the full process with the reason `:mailbox_full`. All queues together are
 * also limited to a share of the heap.
 */
export type QueueLimits = {
  /** The most messages that may wait. The default is 1,000,000. */
  readonly maxWaiting?: number | undefined;
  /**
   * The queue is full once its messages take this many bytes. The default is 256 MiB. If you set
   * this option, the messages' bytes do not count against the queue's share of the heap.
   */
  readonly maxWaitingBytes?: number | undefined;
};

const MAX_WAITING = 1_000_000;
const MAX_WAITING_BYTES = 268_435_456;
/** The heap that the objects around a waiting message take, with its sender's pid. */
const MESSAGE_BYTES = 480;

/** Unread messages, or calls that have not started. They wait as bytes, their smallest form. */
export class MessageQueue<Item extends { readonly payload: Payload }> {
  readonly #maxLength: number;
  readonly #maxBytes: number;
  readonly #itemBytes: number;
  /** Payloads lie outside the heap, so a program that has chosen their bound gets that bound. */
  readonly #sharesPayloads: boolean;
  readonly #holding = holdingFor(this);
  #items = new Fifo<Item>();
  #bytes = 0;

  /** `itemBytes` is the heap that an item takes, apart from its payload's bytes. */
  constructor(limits: QueueLimits, itemBytes = MESSAGE_BYTES) {
    assertFields(limits);
    const { maxWaiting = MAX_WAITING, maxWaitingBytes = MAX_WAITING_BYTES } = limits;
    this.#maxLength = countOption(maxWaiting, "maxWaiting");
    this.#maxBytes = countOption(maxWaitingBytes, "maxWaitingBytes");
    this.#itemBytes = itemBytes;
    this.#sharesPayloads = limits.maxWaitingBytes === undefined;
  }

  get length(): number {
    return this.#items.length;
  }

  /** Returns false, and adds nothing, if the queue is full. */
  push(item: Item): boolean {
    const isFull = this.length >= this.#maxLength || this.#bytes >= this.#maxBytes;
    if (isFull || !mayGrow(this.#holding)) return false;
    this.#items.push({ ...item, payload: item.payload.keep() });
    this.#bytes += item.payload.size;
    hold(this.#holding, this.#cost(item));
    return true;
  }

  /** Removes the oldest item, of which there must be one. */
  shift(): Item {
    const item = this.#items.shift();
    this.#bytes -= item.payload.size;
    hold(this.#holding, -this.#cost(item));
    return item;
  }

  clear(): void {
    this.#items = new Fifo();
    this.#bytes = 0;
    hold(this.#holding, -this.#holding.bytes);
  }

  /** The error for a queue that is full. `outcome` says what was done about it. */
  overflow(outcome: string): BeamTermsError {
    return new BeamTermsError("mailbox_full", `${outcome}, as what waits there ${this.#excess()}`);
  }

  #excess(): string {
    if (this.length >= this.#maxLength) {
      return `has reached the limit of ${this.#maxLength} messages; raise it with maxWaiting`;
    }
    if (this.#bytes >= this.#maxBytes) {
      return `has reached the limit of ${this.#maxBytes} bytes; raise it with maxWaitingBytes`;
    }
    const amount = `${this.length} messages in ${this.#holding.bytes} bytes`;
    return `has reached its share of the heap, at ${amount}; raise that with --max-old-space-size`;
  }

  #cost({ payload }: Item): number {
    return this.#itemBytes + (this.#sharesPayloads ? payload.size : 0);
  }
}
