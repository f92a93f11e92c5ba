import { assertFields, assertFunction, oneOf } from "../terms/arguments.js";
import { checkedSignal, checkedTimeout, type WaitOptions } from "./deadline.js";

/** The options of a call of a function, on a `Peer` or a `Beam`. */
export interface RpcOptions extends WaitOptions {
  /** Gets what the function prints, which otherwise goes where the rest of its VM's output does. */
  readonly onOutput?: ((text: string) => void) | undefined;
  /**
   * Whether a timeout or an abort kills the function's process, even in the middle of its work.
   * By default a `Peer` only stops waiting, and the testing kit's `Beam` kills.
   */
  readonly kill?: boolean | undefined;
  /**
   * @internal With `onOutput`, lets the processes that outlive the call print to the console. Finding
   * them takes a pass over all of the node's processes, which is too slow for every call of a program.
   */
  readonly handsOver?: boolean | undefined;
}

/** Checks `options`, and takes from `defaults` each one that is absent or `undefined`. */
export function withDefaults(options: RpcOptions, defaults: RpcOptions): RpcOptions {
  assertFields(options, "options");
  const {
    timeout = defaults.timeout,
    signal = defaults.signal,
    onOutput = defaults.onOutput,
    kill = defaults.kill,
    handsOver,
  } = options;
  if (timeout !== undefined) checkedTimeout(timeout);
  if (signal !== undefined) checkedSignal(signal);
  if (onOutput !== undefined) assertFunction(onOutput, "onOutput");
  if (kill !== undefined) oneOf("kill", kill, [true, false]);
  return { timeout, signal, onOutput, kill, handsOver };
}

/** The end of the message about a call that has timed out, and was not killed. */
export const STILL_RUNNING = "It may still be running";
