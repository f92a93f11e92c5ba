import { Fifo } from "../../base/fifo.js";

interface Amount {
  messages: number;
  bytes: number;
}

/**
 * Counts the one-way messages that are not known to have reached a peer. A socket takes bytes long
 * before the peer reads them, so each batch of such messages is followed by a probe, which the peer
 * must answer. It reads in order, so the answer is a receipt for all that came before the probe.
 */
export class Receipts {
  /** For each probe that is unanswered, what was sent between the one before and it. */
  readonly #probed = new Fifo<Amount>();
  #unprobed: Amount = { messages: 0, bytes: 0 };
  readonly #total: Amount = { messages: 0, bytes: 0 };

  get areAwaited(): boolean {
    return this.#total.messages > 0;
  }

  get needsProbe(): boolean {
    return this.#unprobed.messages > 0;
  }

  onMessage(bytes: number): void {
    this.#unprobed.messages++;
    this.#unprobed.bytes += bytes;
    this.#total.messages++;
    this.#total.bytes += bytes;
  }

  onProbe(): void {
    this.#probed.push(this.#unprobed);
    this.#unprobed = { messages: 0, bytes: 0 };
  }

  onAnswer(): void {
    if (this.#probed.length === 0) return;
    const { messages, bytes } = this.#probed.shift();
    this.#total.messages -= messages;
    this.#total.bytes -= bytes;
  }

  describe(): string {
    const { messages, bytes } = this.#total;
    return `the last ${messages === 1 ? "message" : `${messages} messages`} (${bytes} bytes)`;
  }
}
