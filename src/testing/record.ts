import { pathOption } from "../beam/options.js";
import type { Case } from "../beam/outcome.js";
import { nameOf, specOf } from "./callee.js";
import { runnerOf } from "./caller.js";
import { Coverage, type RaiseOptions, type Summary } from "./coverage.js";
import { mostDiffering } from "./fixture/differing.js";
import { replaceFile } from "./fixture/file.js";
import { fixtureText } from "./fixture/format.js";
import {
  type AnyCallOptions,
  type CallOptions,
  inputsOf,
  RECORDING_SEED,
  type RemoteOptions,
} from "./inputs.js";
import { Outcomes } from "./outcomes.js";
import { Trials } from "./trials.js";

/** How many of the generated cases a fixture holds, unless the option `runs` says how many. */
const KEPT_CASES = 100;

/**
 * Calls a function on the BEAM with generated arguments, and writes the answers to a fixture file
 * for `replay`. An existing file is replaced only once the new file is complete. Like `agree`,
 * `record` rejects if the BEAM raises on all the generated arguments or returns one result for all,
 * and then writes nothing.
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
  const path = pathOption(file, "the fixture file");
  const beam = runnerOf(options?.beam);
  const [call, spec] = [nameOf(options.call), specOf(options.call)];
  const coverage = new Coverage(options);
  const inputs = await inputsOf(beam, options, RECORDING_SEED);
  const { seed, notes } = inputs;
  const all: Case[] = [];
  for await (const batch of new Trials(beam, call, inputs).all()) {
    for (const { recorded } of batch)
      if (recorded) all.push(recorded);
      else coverage.skip();
  }
  const keepsAll = seed === undefined || options.runs !== undefined;
  const cases = keepsAll
    ? all
    : mostDiffering(all, new Outcomes(spec?.results() ?? []), KEPT_CASES);
  coverage.expect(spec);
  for (const recorded of cases) coverage.add(recorded);
  const summary = coverage.summarize(call, seed, notes);
  await replaceFile(path, fixtureText(cases, { call, seed, ...(await beam.versions()) }));
  return summary;
}
