import { ArgumentError, type BeamTermsError } from "../../base/errors.js";
import { TimeSlice } from "../../base/time-slice.js";
import { assertFields, assertFunction, concurrencyOption } from "../../terms/arguments.js";
import { atom } from "../../terms/atom.js";
import { isTagged, isTuple } from "../../terms/guards.js";
import type { Pid } from "../../terms/identifiers.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { exitReason, handlerFailed } from "./failures.js";
import type { Message } from "./incoming.js";
import { IncomingCall } from "./incoming-call.js";
import { Running } from "./memory.js";
import { readCounted } from "./payload.js";
import { type Behaviour, Process } from "./process.js";
import { MessageQueue, type QueueLimits } from "./queue.js";
import type { Router } from "./router.js";
import { GEN_CALL, GEN_CAST } from "./tags.js";

/** The second argument of a server's `call` handler. */
export type CallContext = {
  /** The calling process. */
  readonly from: Pid;
  /** Aborts when the caller stops waiting, or when the server is closed. */
  readonly signal: AbortSignal;
};

/** A server's handlers, each of which may be async, and its limits. */
export interface ServerOptions extends QueueLimits {
  /** Answers `GenServer.call` with any value that `encode` takes. A throw fails only that call. */
  call?(request: Term, context: CallContext): unknown;
  /** Handles a request that needs no reply, which is what `GenServer.cast` sends. */
  cast?(message: Term): unknown;
  /** Handles every message that is neither a call nor a cast. */
  info?(message: Term): unknown;
  /** How many messages are handled at once. The default is 1, as in a GenServer. */
  readonly concurrency?: number | undefined;
}

const HANDLERS = ["call", "cast", "info"] as const;
type HandlerName = (typeof HANDLERS)[number];

const SYSTEM = /* @__PURE__ */ atom("system");
/** From this release, `:sys.get_state` expects the state inside `{:ok, _}`. */
const TAGS_STATE_FROM_OTP = 26;
/** The heap that a running handler takes, apart from its message. */
const HANDLER_BYTES = 2000;

/** A process that other nodes use as they would a GenServer. */
export class Server implements Behaviour {
  readonly process: Process;
  readonly isSupervisable = true;
  readonly #handlers: ServerOptions;
  readonly #concurrency: number;
  readonly #queue: MessageQueue<Message>;
  readonly #otpOf: (node: string) => Promise<number>;
  readonly #slice = new TimeSlice();
  /** The contexts of the calls that are running, and that have been asked for their signal. */
  readonly #signalled = new Set<Context>();
  readonly #running = new Running();

  constructor(
    router: Router,
    name: AnyAtom,
    options: ServerOptions,
    otpOf: (node: string) => Promise<number>,
  ) {
    assertFields(options);
    const given = HANDLERS.filter((handler) => options[handler] !== undefined);
    if (given.length === 0) throw new ArgumentError("a server needs call, cast or info");
    for (const handler of given) assertFunction(options[handler], handler);
    this.#handlers = options;
    this.#concurrency = concurrencyOption(options.concurrency ?? 1);
    this.#queue = new MessageQueue(options);
    this.#otpOf = otpOf;
    this.process = new Process(router, this, name);
  }

  onMessage(message: Message): void {
    if (this.#hasRoom() && this.#queue.length === 0) this.#handle(message);
    else if (!this.#queue.push(message)) this.#overflow(message);
  }

  onExit(failure: BeamTermsError | undefined): void {
    this.#queue.clear();
    for (const context of this.#signalled) context.abort();
    if (failure) this.process.router.events.onError(failure);
  }

  /** A call can be refused, since its caller hears of it. Any other message would just be lost. */
  #overflow(message: Message): void {
    const { process } = this;
    const call = IncomingCall.in(process, message);
    const reason = atom("mailbox_full");
    if (call) call.fail(reason);
    else process.exit(reason, this.#queue.overflow(`the server ${process.label} was closed`));
  }

  #hasRoom(): boolean {
    return this.#running.count < this.#concurrency && this.#running.hasRoom;
  }

  #handle(message: Message): void {
    let term: Term;
    let bytes: number;
    try {
      ({ term, bytes } = readCounted(message.payload, this.process.router.decoding));
    } catch (error) {
      this.#fail("reading a message", error, IncomingCall.in(this.process, message));
      return;
    }
    const elements = isTuple(term) ? term.elements : [];
    const [label, second, request] = elements;
    const isCall = elements.length === 3 && (label === GEN_CALL || label === SYSTEM);
    const call = isCall ? IncomingCall.of(this.process, message, second) : undefined;
    if (call && label === SYSTEM) void this.#answerSystem(call, request!);
    else if (call) this.#run("call", request!, bytes, call);
    else if (label === GEN_CAST && elements.length === 2) this.#run("cast", second!, bytes);
    else if (this.#handlers.info) this.#run("info", term, bytes);
  }

  /** A handler that returns no promise is done at once, which spares the queue and a microtask. */
  #run(name: HandlerName, term: Term, bytes: number, call?: IncomingCall): void {
    const handlers = this.#handlers;
    const context = call && new Context(call, this.process, this.#signalled);
    let result: unknown;
    try {
      if (handlers[name] === undefined) throw new Error(`this server has no ${name} handler`);
      result = name === "call" ? handlers.call!(term, context!) : handlers[name]!(term);
      if (isThenable(result))
        return void this.#await(name, result, bytes + HANDLER_BYTES, call, context);
      call?.reply(result ?? null);
    } catch (error) {
      this.#fail(name, error, call);
    }
    context?.end();
  }

  async #await(
    name: HandlerName,
    result: PromiseLike<unknown>,
    bytes: number,
    call: IncomingCall | undefined,
    context: Context | undefined,
  ): Promise<void> {
    this.#running.start(bytes);
    try {
      const value = await result;
      call?.reply(value ?? null);
    } catch (error) {
      this.#fail(name, error, call);
    }
    context?.end();
    this.#running.end(bytes);
    this.#drain();
  }

  readonly #drain = (): void => {
    while (this.#hasRoom() && this.#queue.length > 0) {
      const nextTurn = this.#slice.pause();
      if (nextTurn) return void nextTurn.then(this.#drain);
      this.#handle(this.#queue.shift());
    }
  };

  #fail(what: string, error: unknown, call: IncomingCall | undefined): void {
    const { name, label, router } = this.process;
    try {
      call?.fail(exitReason(error, name!));
    } catch (unencodable) {
      call?.fail(exitReason(unencodable, name!));
    }
    router.events.onError(handlerFailed(`${what} in the server ${label}`, error));
  }

  /** `:sys.get_state` and `GenServer.stop` come as system messages. */
  async #answerSystem(call: IncomingCall, request: Term): Promise<void> {
    if (request === atom("get_state")) {
      const otp = await this.#otpOf(call.from.node).catch(() => TAGS_STATE_FROM_OTP);
      call.reply(otp < TAGS_STATE_FROM_OTP ? null : new Tuple([atom("ok"), null]));
    } else if (isTagged(request, "terminate", 2)) {
      call.reply(atom("ok"));
      this.process.exit(request.elements[1]);
    } else call.reply(new Tuple([atom("error"), new Tuple([atom("unknown_system_msg"), request])]));
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Making a signal takes longer than the rest of a call, so it is made when it is asked for. */
class Context implements CallContext {
  readonly from: Pid;
  readonly #call: IncomingCall;
  readonly #server: Process;
  readonly #signalled: Set<Context>;
  #controller: AbortController | undefined;
  #hasEnded = false;

  constructor(call: IncomingCall, server: Process, signalled: Set<Context>) {
    this.from = call.from;
    this.#call = call;
    this.#server = server;
    this.#signalled = signalled;
  }

  get signal(): AbortSignal {
    if (this.#controller !== undefined) return this.#controller.signal;
    this.#controller = new AbortController();
    if (!this.#hasEnded) this.#signalled.add(this);
    if (this.#server.isAlive) this.#call.onAbandoned(() => this.abort());
    else this.abort();
    return this.#controller.signal;
  }

  abort(): void {
    if (!this.#hasEnded) this.#controller?.abort();
  }

  end(): void {
    this.#hasEnded = true;
    if (this.#controller !== undefined) this.#signalled.delete(this);
  }
}
