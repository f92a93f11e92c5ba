import { BeamTermsError } from "../base/errors.js";
import type { Term } from "../terms/term.js";
import { failure, type Result, refusal, success } from "./messages.js";

/**
 * Answers one request with any value that `encode` takes, or with a promise of such a value.
 * `undefined` becomes `nil`. Each request has its own `signal`, which aborts if the port closes or
 * the request exceeds the option `timeout`.
 */
export type Handler = (request: Term, context: { readonly signal: AbortSignal }) => unknown;

/** Calls a handler, with its signal and its time limit. */
export class Calls {
  readonly #handler: Handler;
  readonly #timeout: number;
  readonly #running = new Set<LazyController>();
  #isClosed = false;

  constructor(handler: Handler, timeout: number) {
    this.#handler = handler;
    this.#timeout = timeout;
  }

  /** Resolves to the request's result, whether the handler returned, threw or timed out. */
  call(request: Term): Promise<Result> {
    const controller = new LazyController();
    if (this.#isClosed) controller.abort();
    this.#running.add(controller);
    if (this.#timeout === Number.POSITIVE_INFINITY) return this.#call(request, controller);
    return this.#callTimed(request, controller);
  }

  /** Aborts the signals of the running calls, and of all later calls. */
  abort(): void {
    this.#isClosed = true;
    for (const controller of this.#running) controller.abort();
  }

  async #call(request: Term, controller: LazyController): Promise<Result> {
    const handler = this.#handler;
    const context = {
      get signal(): AbortSignal {
        return controller.signal;
      },
    };
    try {
      return success(await handler(request, context));
    } catch (error) {
      return failure(error);
    } finally {
      this.#running.delete(controller);
    }
  }

  #callTimed(request: Term, controller: LazyController): Promise<Result> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        const reason = `the handler took over ${this.#timeout} ms; raise the limit with timeout`;
        const error = new BeamTermsError("port_timeout", reason);
        this.#running.delete(controller);
        resolve(refusal(error));
        controller.abort(error);
      }, this.#timeout);
      void this.#call(request, controller).then((result) => {
        clearTimeout(timer);
        resolve(result);
      });
    });
  }
}

/** Making a signal takes longer than the rest of a call, so it is made when it is asked for. */
class LazyController {
  #controller: AbortController | undefined;

  get signal(): AbortSignal {
    return this.#made().signal;
  }

  abort(reason?: unknown): void {
    this.#made().abort(reason);
  }

  #made(): AbortController {
    this.#controller ??= new AbortController();
    return this.#controller;
  }
}
