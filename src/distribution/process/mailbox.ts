import type { BeamTermsError } from "../../base/errors.js";
import { TimeSlice } from "../../base/time-slice.js";
import { atom } from "../../terms/atom.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Deadline, type WaitOptions } from "./deadline.js";
import type { Message } from "./incoming.js";
import { closedError, LocalProcess } from "./local-process.js";
import { type Behaviour, Process } from "./process.js";
import { MessageQueue, type QueueLimits } from "./queue.js";
import type { Router } from "./router.js";

/** A process whose messages the program reads, one by one or with `for await`. */
export class Mailbox extends LocalProcess {
  readonly #inbox: Inbox;

  /** @internal */
  constructor(router: Router, name: AnyAtom | undefined, limits: QueueLimits) {
    const inbox = new Inbox(router, name, limits);
    super(inbox.process);
    this.#inbox = inbox;
  }

  /**
   * The next message. By default it waits for ever. It rejects with a `DecodeError` in place of a
   * message that passes the node's limits, and the next one can still be received.
   */
  async receive(options: WaitOptions = {}): Promise<Term> {
    const inbox = this.#inbox;
    const describe = (): string => `no message came to ${inbox.process.label}`;
    const deadline = new Deadline(options, Number.POSITIVE_INFINITY, describe);
    try {
      const term = await deadline.step<Term | undefined>((resolve, reject) =>
        inbox.read({ resolve, reject }),
      );
      if (term === undefined) throw closedError(inbox.process);
      return inbox.inTurn(term);
    } finally {
      deadline.clear();
    }
  }

  /** Ends once the mailbox is closed and empty. Leaving the loop early does not close it. */
  [Symbol.asyncIterator](): AsyncIterator<Term, undefined> {
    const inbox = this.#inbox;
    const next = (): Promise<IteratorResult<Term, undefined>> =>
      new Promise((resolve, reject) => {
        const onTerm = (value: Term | undefined): void =>
          resolve(
            value === undefined ? { done: true, value } : inbox.inTurn({ done: false, value }),
          );
        inbox.read({ resolve: onTerm, reject });
      });
    return { next };
  }
}

interface Reader {
  /** Gets `undefined` if no more will come. */
  resolve(term: Term | undefined): void;
  reject(error: unknown): void;
}

/** Pairs messages with readers, each in their order. */
class Inbox implements Behaviour {
  readonly process: Process;
  readonly #queue: MessageQueue;
  readonly #readers = new Set<Reader>();
  /** Stands before the oldest reader. A new iterator would first skip all that were removed. */
  #oldest: Iterator<Reader> | undefined;
  readonly #slice = new TimeSlice();
  #failure: BeamTermsError | undefined;

  constructor(router: Router, name: AnyAtom | undefined, limits: QueueLimits) {
    this.#queue = new MessageQueue(limits);
    this.process = new Process(router, this, name);
  }

  /** Returns how to withdraw the reader. */
  read(reader: Reader): () => void {
    if (this.#queue.length > 0) hand(this.#queue.shift(), reader);
    else if (this.process.isAlive) this.#readers.add(reader);
    else this.#end(reader);
    return () => {
      this.#readers.delete(reader);
      // An iterator that stands still would keep each of the set's former tables alive.
      this.#oldest = undefined;
    };
  }

  /** Gives `result` back, a turn of the event loop later if a backlog has kept that waiting. */
  inTurn<const T>(result: T): T | Promise<T> {
    const nextTurn = this.#queue.length > 0 ? this.#slice.pause() : undefined;
    return nextTurn ? nextTurn.then(() => result) : result;
  }

  onMessage(message: Message): void {
    if (this.#readers.size > 0) {
      this.#oldest ??= this.#readers.values();
      const reader: Reader = this.#oldest.next().value;
      this.#readers.delete(reader);
      hand(message, reader);
    } else if (!this.#queue.push(message)) {
      const failure = this.#queue.overflow(`the mailbox ${this.process.label} was closed`);
      this.process.exit(atom("mailbox_full"), failure);
    }
  }

  onExit(failure: BeamTermsError | undefined): void {
    this.#failure = failure;
    for (const reader of this.#readers) this.#end(reader);
    this.#readers.clear();
    if (failure) this.process.router.events.onError(failure);
  }

  #end(reader: Reader): void {
    if (this.#failure) reader.reject(this.#failure);
    else reader.resolve(undefined);
  }
}

function hand({ payload }: Message, reader: Reader): void {
  try {
    reader.resolve(payload.read());
  } catch (error) {
    reader.reject(error);
  }
}
