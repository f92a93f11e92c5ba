import { clearTimeout, setTimeout } from "node:timers";
import { ArgumentError } from "../base/errors.js";
import { assertFields, timeoutOption } from "../terms/arguments.js";
import { atom } from "../terms/atom.js";
import { show } from "../terms/print/flat.js";
import { BeamError } from "./error.js";

/** When to stop waiting. */
export type WaitOptions = {
  /** Milliseconds, or `Infinity`. After that time the call rejects with a `"timeout"` `BeamError`. */
  readonly timeout?: number | undefined;
  /** When this signal aborts, the call rejects with the signal's reason. */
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

/** The deadlines of one signal. They share a listener, as Node warns of more than ten. */
interface Siblings {
  readonly deadlines: Set<Deadline>;
  readonly onAbort: () => void;
}

const siblingsOf = /* @__PURE__ */ new WeakMap<AbortSignal, Siblings>();

/** A timeout and a signal, which together limit the steps of one call. */
export class Deadline {
  readonly timeout: number;
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #signal: AbortSignal | undefined;
  #hasPassed = false;
  #error: unknown;
  /** Cancels and rejects the step that is under way. */
  #interrupt: ((error: unknown) => void) | undefined;

  /**
   * `describe` says what has not happened, such as "no message came". `aftermath` may add a sentence
   * about what still can.
   */
  constructor(
    options: WaitOptions,
    defaultTimeout: number,
    describe: () => string,
    aftermath?: () => string | undefined,
  ) {
    assertFields(options);
    const { timeout = defaultTimeout, signal } = options;
    this.timeout = checkedTimeout(timeout);
    this.#signal = signal;
    if (signal !== undefined) Deadline.#sharing(checkedSignal(signal)).add(this);
    if (timeout === Number.POSITIVE_INFINITY) return;
    this.#timer = setTimeout(() => {
      const late = `${describe()} within ${timeout} ms; the option timeout allows more`;
      const rest = aftermath?.();
      const message = rest === undefined ? late : `${late}. ${rest}`;
      this.pass(new BeamError("beam_timeout", "timeout", atom("timeout"), message));
    }, timeout);
  }

  static #sharing(signal: AbortSignal): Set<Deadline> {
    signal.throwIfAborted();
    const known = siblingsOf.get(signal);
    if (known) return known.deadlines;
    const deadlines = new Set<Deadline>();
    const onAbort = (): void => {
      for (const deadline of deadlines) deadline.pass(signal.reason);
    };
    siblingsOf.set(signal, { deadlines, onAbort });
    signal.addEventListener("abort", onAbort);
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
    const signal = this.#signal;
    const siblings = signal && siblingsOf.get(signal);
    if (!siblings?.deadlines.delete(this) || siblings.deadlines.size > 0) return;
    // Node never frees a signal from `AbortSignal.any` or `AbortSignal.timeout` that has a listener.
    signal!.removeEventListener("abort", siblings.onAbort);
    siblingsOf.delete(signal!);
  }

  /** Ends the wait now, with `error`. */
  pass(error: unknown): void {
    this.clear();
    this.#hasPassed = true;
    this.#error = error;
    this.#interrupt?.(error);
  }
}
