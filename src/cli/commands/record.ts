import type { Command } from "commander";
import { ArgumentError } from "../../base/errors.js";
import { parseTarget, runAll } from "../../beam/call.js";
import { encodeArgs } from "../../beam/encoding.js";
import { isProperList } from "../../terms/guards.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { fixtureText } from "../../testing/fixture/format.js";
import { addBeamOptions, type BeamFlags, withBeam } from "../beam-options.js";
import { readEachTerm } from "../input/each-term.js";
import { openSource } from "../input/source.js";
import { INPUT_FORMATS, type TermInputOptions } from "../input/terms.js";
import type { Io } from "../io.js";
import { addExample, addLimits, fromOption, INPUT } from "../options.js";
import type { Result } from "../output/deliver.js";

export function define(command: Command): void {
  command
    .argument("<function>", "such as MyApp.Slug.slugify or :lists.sort")
    .argument("[arguments]", `one list of arguments for each call: ${INPUT}`)
    .addOption(fromOption(INPUT_FORMATS));
  addLimits(addBeamOptions(command));
  addExample(command, "$ printf '[7, 2]\\n[-7, 2]\\n' | beamterms record Kernel.div -o div.jsonl");
}

export async function run(
  [call = "", input]: readonly string[],
  options: TermInputOptions & BeamFlags,
  io: Io,
): Promise<Result> {
  parseTarget(call);
  const argLists: (readonly Term[])[] = [];
  const reading = { ...options, literalFirst: true };
  for await (const terms of readEachTerm(openSource(input, io), reading)) {
    for (const term of terms) argLists.push(argumentList(term, argLists.length + 1));
  }
  if (argLists.length === 0) throw new ArgumentError("there are no argument lists to record");
  const text = await withBeam(options, async (beam) => {
    const cases = await runAll(beam, call, argLists.map(encodeArgs));
    return fixtureText(cases, { call, ...(await beam.versions()) });
  });
  return { output: [text] };
}

function argumentList(term: Term, position: number): readonly Term[] {
  if (isProperList(term)) return term;
  throw new ArgumentError(`term ${position} is ${show(term)}; each must be a list of arguments`);
}
