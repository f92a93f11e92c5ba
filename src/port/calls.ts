import { setMaxListeners } from "node:events";
import { BeamTermsError } from "../base/errors.js";
import type { Term } from "../terms/term.js";
import { failure, type Result, refusal, success } from "./messages.js";

/**
 * Answers one request, with a value or a promise of one. `signal` aborts when the port closes, or
 * when the request passes the option `timeout`.
 */
export type Handler = (request: Term, context: { readonly signal: AbortSignal }) => unknown;

/** Calls a handler, with its signal and its time limit. */
export class Calls {
  readonly #handler: Handler;
  readonly #timeout: number;
  /** Without a time limit all calls share this signal, since making one is slow. */
  readonly #closing = new AbortController();
  /** The controllers of the running calls that have a time limit. */
  readonly #timed = new Set<AbortController>();

  constructor(handler: Handler, timeout: number) {
    this.#handler = handler;
    this.#timeout = timeout;
    setMaxListeners(0, this.#closing.signal);
  }

  /** Resolves to what came of the request, be it a value, a throw or a timeout. */
  call(request: Term): Promise<Result> {
    if (this.#timeout !== Number.POSITIVE_INFINITY) return this.#callTimed(request);
    return this.#call(request, this.#closing.signal);
  }

  /** Aborts the signals of the calls that run, and of those to come. */
  abort(): void {
    this.#closing.abort();
    for (const controller of this.#timed) controller.abort();
  }

  async #call(request: Term, signal: AbortSignal): Promise<Result> {
    const handler = this.#handler;
    try {
      return success(await handler(request, { signal }));
    } catch (error) {
      return failure(error);
    }
  }

  #callTimed(request: Term): Promise<Result> {
    const controller = new AbortController();
    if (this.#closing.signal.aborted) controller.abort();
    this.#timed.add(controller);
    return new Promise((resolve) => {
      const settle = (result: Result): void => {
        clearTimeout(timer);
        this.#timed.delete(controller);
        resolve(result);
      };
      const timer = setTimeout(() => {
        const reason = `the handler took over ${this.#timeout} ms; raise the limit with timeout`;
        const error = new BeamTermsError("port_timeout", reason);
        settle(refusal(error));
        controller.abort(error);
      }, this.#timeout);
      void this.#call(request, controller.signal).then(settle);
    });
  }
}
