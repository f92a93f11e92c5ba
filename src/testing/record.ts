import { nameOf } from "./callee.js";
import type { RaiseOptions, Summary } from "./coverage.js";
import { recordCalls } from "./fixture/record-calls.js";
import {
  type AnyCallOptions,
  type ArgumentList,
  type CallOptions,
  inputsOf,
  RECORDING_SEED,
  type RemoteOptions,
} from "./inputs.js";

/**
 * Writes what a function on the BEAM does with generated arguments to a fixture file, for `replay`.
 * An existing file is replaced only once the new one is complete. Like `agree`, it refuses
 * generated arguments on which the BEAM always raises.
 */
export function record<Args extends readonly unknown[]>(
  file: string | URL,
  options: RemoteOptions<Args> & RaiseOptions,
): Promise<Summary>;
export function record(file: string | URL, options: CallOptions & RaiseOptions): Promise<Summary>;
export async function record(
  file: string | URL,
  options: AnyCallOptions & RaiseOptions,
): Promise<Summary> {
  const { seed, values } = inputsOf({ ...options }, RECORDING_SEED);
  function* argLists(): Generator<ArgumentList> {
    for (const { value } of values) yield value;
  }
  return recordCalls(file, options.beam, nameOf(options.call), argLists(), seed, options);
}
