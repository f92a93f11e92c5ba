import { clearTimeout, setTimeout } from "node:timers";
import { ArgumentError } from "../base/errors.js";
import { assertFields, timeoutOption } from "../terms/arguments.js";
import { atom } from "../terms/atom.js";
import { show } from "../terms/print/flat.js";
import { BeamError } from "./error.js";

/** When to stop waiting. */
export type WaitOptions = {
  /** Milliseconds, or `Infinity`. Past it the wait rejects with a `BeamError` of kind `"timeout"`. */
  readonly timeout?: number | undefined;
  /** When it aborts, the wait rejects with its reason. */
  readonly signal?: AbortSignal | undefined;
};

export function checkedTimeout(timeout: number): number {
  return timeout === 0 ? 0 : timeoutOption(timeout, "timeout");
}

export function checkedSignal(signal: AbortSignal): AbortSignal {
  if (typeof signal?.throwIfAborted === "function") return signal;
  throw new ArgumentError(`signal must be an AbortSignal, not ${show(signal)}`);
}

/** Starts something that will settle a promise, and returns how to cancel it. */
type Start<T> = (resolve: (value: T) => void, reject: (error: unknown) => void) => () => void;

/** The deadlines of each signal. They share one listener, as Node warns of more than ten. */
const deadlinesOf = /* @__PURE__ */ new WeakMap<AbortSignal, Set<Deadline>>();

/** A timeout and a signal, which together limit the steps of one call. */
export class Deadline {
  readonly timeout: number;
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #siblings: Set<Deadline> | undefined;
  #hasPassed = false;
  #error: unknown;
  /** Cancels and rejects the step that is under way. */
  #interrupt: ((error: unknown) => void) | undefined;

  /** `describe` says what has not happened, such as "no message came". */
  constructor(options: WaitOptions, defaultTimeout: number, describe: () => string) {
    assertFields(options);
    const { timeout = defaultTimeout, signal } = options;
    this.timeout = checkedTimeout(timeout);
    this.#siblings =
      signal === undefined ? undefined : Deadline.#sharing(checkedSignal(signal)).add(this);
    if (timeout === Number.POSITIVE_INFINITY) return;
    this.#timer = setTimeout(() => {
      const message = `${describe()} within ${timeout} ms; the option timeout allows more`;
      this.#pass(new BeamError("beam_timeout", "timeout", atom("timeout"), message));
    }, timeout);
  }

  static #sharing(signal: AbortSignal): Set<Deadline> {
    signal.throwIfAborted();
    const known = deadlinesOf.get(signal);
    if (known) return known;
    const deadlines = new Set<Deadline>();
    deadlinesOf.set(signal, deadlines);
    signal.addEventListener("abort", () => {
      for (const deadline of deadlines) deadline.#pass(signal.reason);
    });
    return deadlines;
  }

  /** Runs one step, which is cancelled if the deadline passes first. */
  step<T>(start: Start<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#hasPassed) throw this.#error;
      const cancel = start(resolve, reject);
      this.#interrupt = (error) => {
        cancel();
        reject(error);
      };
    });
  }

  /** Waits for what others may be waiting for too, so it is not cancelled. */
  race<T>(promise: Promise<T>): Promise<T> {
    promise.catch(() => {});
    return this.step((resolve, reject) => {
      promise.then(resolve, reject);
      return () => {};
    });
  }

  clear(): void {
    clearTimeout(this.#timer);
    this.#siblings?.delete(this);
  }

  #pass(error: unknown): void {
    this.clear();
    this.#hasPassed = true;
    this.#error = error;
    this.#interrupt?.(error);
  }
}
