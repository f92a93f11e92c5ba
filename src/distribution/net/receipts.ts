import { clearTimeout, setTimeout } from "node:timers";
import { BeamTermsError } from "../../base/errors.js";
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

  /** Ends the wait of `all`, with the reason if the messages may not have arrived. */
  settle: ((failure?: string) => void) | undefined;

  get areDue(): boolean {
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
    if (!this.areDue) this.settle?.();
  }

  /** Resolves when every receipt has come, or else to the reason that some have not. */
  all(timeout: number): Promise<string | undefined> {
    return new Promise((resolve) => {
      const late = `it had not confirmed them after ${timeout} ms; the option timeout of close allows more`;
      const deadline = Number.isFinite(timeout) ? setTimeout(resolve, timeout, late) : undefined;
      this.settle = (failure) => {
        clearTimeout(deadline);
        resolve(failure);
      };
    });
  }

  /** The error for the messages whose receipts are due. */
  loss(node: string, reason: string): BeamTermsError {
    const { messages, bytes } = this.#total;
    const what = `the last ${messages === 1 ? "message" : `${messages} messages`} (${bytes} bytes)`;
    return new BeamTermsError("undelivered", `${what} to ${node} may not have arrived: ${reason}`);
  }
}
