import { assertFields, assertFunction } from "../terms/arguments.js";
import { checkedSignal, checkedTimeout, type WaitOptions } from "./deadline.js";

/** The options of a call of a function, on a `Peer` or a `Beam`. */
export interface RpcOptions extends WaitOptions {
  /** Gets what the function prints, which otherwise goes where the rest of its VM's output does. */
  readonly onOutput?: ((text: string) => void) | undefined;
}

/** Checks `options`, and takes from `defaults` each one that is absent or `undefined`. */
export function withDefaults(options: RpcOptions, defaults: RpcOptions): RpcOptions {
  assertFields(options, "options");
  const {
    timeout = defaults.timeout,
    signal = defaults.signal,
    onOutput = defaults.onOutput,
  } = options;
  if (timeout !== undefined) checkedTimeout(timeout);
  if (signal !== undefined) checkedSignal(signal);
  if (onOutput !== undefined) assertFunction(onOutput, "onOutput");
  return { timeout, signal, onOutput };
}
