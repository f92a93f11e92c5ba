import type { Vm } from "../beam/call.js";
import type { RaiseOptions, Summary } from "./coverage.js";
import { recordCalls } from "./fixture/record-calls.js";
import { type ArgumentList, type CallOptions, inputsOf } from "./inputs.js";

/** Fixed, so that recording again changes a file only if the BEAM's answers changed. */
const DEFAULT_SEED = 0;

/**
 * Writes what a function on the BEAM does with generated arguments to a fixture file, for `replay`.
 * An existing file is replaced only once the new one is complete. Like `agree`, it refuses
 * generated arguments on which the BEAM always raises.
 */
export async function record(
  file: string | URL,
  options: CallOptions<Vm> & RaiseOptions,
): Promise<Summary> {
  const { seed, values } = inputsOf({ ...options }, DEFAULT_SEED);
  function* argLists(): Generator<ArgumentList> {
    for (const { value } of values) yield value;
  }
  return recordCalls(file, options.beam, options.call, argLists(), seed, options);
}
