import type { BeamTermsError } from "../../base/errors.js";
import { TimeSlice } from "../../base/time-slice.js";
import { Deadline, type WaitOptions } from "../../beam/deadline.js";
import { type ValueReader, valueReader } from "../../schema/compile/transport.js";
import type { Schema } from "../../schema/schema.js";
import { atom } from "../../terms/atom.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import type { Message } from "./incoming.js";
import { closedError, LocalProcess } from "./local-process.js";
import { type Behaviour, Process } from "./process.js";
import { MessageQueue, type QueueLimits } from "./queue.js";
import type { Router } from "./router.js";

/** The limits of a mailbox's queue, and the schema of its messages. */
export interface InboxOptions<T = Term> extends QueueLimits {
  /**
   * Reads each message as a typed value. Without a schema, a message is a term. If the mailbox
   * monitors or links to a process, the schema must also accept the `:DOWN` or `:EXIT` message.
   */
  readonly schema?: Schema<T> | undefined;
}

/** A process whose messages the program reads, one by one or with `for await`. */
export class Mailbox<T = Term> extends LocalProcess {
  readonly #inbox: Inbox<T>;

  /** @internal */
  constructor(router: Router, name: AnyAtom | undefined, options: InboxOptions<T>) {
    const inbox = new Inbox(router, name, options);
    super(inbox.process);
    this.#inbox = inbox;
  }

  /**
   * Resolves to the next message. By default there is no timeout. Rejects with a `DecodeError` if
   * the message exceeds the node's limits, and with a `SchemaError` if it does not fit the
   * mailbox's schema. Later messages can still be received.
   */
  async receive(options: WaitOptions = {}): Promise<T> {
    const inbox = this.#inbox;
    const describe = (): string => `no message came to ${inbox.process.label}`;
    const deadline = new Deadline(options, Number.POSITIVE_INFINITY, describe);
    try {
      const next = await deadline.step<Next<T>>((resolve, reject) =>
        inbox.read({ resolve, reject }),
      );
      if (next.done) throw closedError(inbox.process);
      return inbox.inTurn(next.value);
    } finally {
      deadline.clear();
    }
  }

  /**
   * Yields messages until the mailbox is closed and empty. Leaving the loop early does not close
   * the mailbox. A message that `receive` would reject is skipped, and its error goes to the node's
   * `"error"` listeners.
   */
  [Symbol.asyncIterator](): AsyncIterator<T, undefined> {
    const inbox = this.#inbox;
    const next = (): Promise<Next<T>> =>
      new Promise((resolve, reject) => {
        const reader: Reader<T> = {
          resolve: (result) => resolve(inbox.inTurn(result)),
          reject,
          skip(error) {
            inbox.process.router.events.onError(error);
            // A backlog of such messages must neither fill the stack nor hold up the event loop.
            void Promise.resolve(inbox.inTurn(undefined)).then(() => inbox.read(reader));
          },
        };
        inbox.read(reader);
      });
    return { next };
  }
}

/** A message, or `done` if no more will come. */
type Next<T> = IteratorResult<T, undefined>;

interface Reader<T> {
  resolve(next: Next<T>): void;
  reject(error: unknown): void;
  /** Takes the error of a message that cannot be read, in place of `reject`. */
  skip?(error: Error): void;
}

/** Pairs messages with readers, each in their order. */
class Inbox<T> implements Behaviour {
  readonly process: Process;
  readonly #queue: MessageQueue<Message>;
  readonly #values: ValueReader<T> | undefined;
  readonly #readers = new Set<Reader<T>>();
  /** Stands before the oldest reader. A new iterator would first skip all that were removed. */
  #oldest: Iterator<Reader<T>> | undefined;
  readonly #slice = new TimeSlice();
  #failure: BeamTermsError | undefined;

  constructor(router: Router, name: AnyAtom | undefined, options: InboxOptions<T>) {
    this.#queue = new MessageQueue(options);
    const subject = (): string => `a message to ${this.process.label}`;
    this.#values = options.schema === undefined ? undefined : valueReader(options.schema, subject);
    this.process = new Process(router, this, name);
  }

  /** Returns how to withdraw the reader. */
  read(reader: Reader<T>): () => void {
    if (this.#queue.length > 0) this.#hand(this.#queue.shift(), reader);
    else if (this.process.isAlive) this.#readers.add(reader);
    else this.#end(reader);
    return () => {
      this.#readers.delete(reader);
      // An iterator that stands still would keep each of the set's former tables alive.
      this.#oldest = undefined;
    };
  }

  /** Gives `result` back, a turn of the event loop later if a backlog has kept that waiting. */
  inTurn<Result>(result: Result): Result | Promise<Result> {
    const nextTurn = this.#queue.length > 0 ? this.#slice.pause() : undefined;
    return nextTurn ? nextTurn.then(() => result) : result;
  }

  onMessage(message: Message): void {
    if (this.#readers.size > 0) {
      this.#oldest ??= this.#readers.values();
      const reader: Reader<T> = this.#oldest.next().value;
      this.#readers.delete(reader);
      this.#hand(message, reader);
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

  #end(reader: Reader<T>): void {
    if (this.#failure) reader.reject(this.#failure);
    else reader.resolve({ done: true, value: undefined });
  }

  #hand({ payload }: Message, reader: Reader<T>): void {
    try {
      const value =
        this.#values === undefined ? (payload.read() as T) : payload.readAs(this.#values);
      reader.resolve({ done: false, value });
    } catch (error) {
      (reader.skip ?? reader.reject)(error as Error);
    }
  }
}
