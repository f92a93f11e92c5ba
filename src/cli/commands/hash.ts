import type { Command } from "commander";
import { FULL_RANGE } from "../../terms/hash/ingredients.js";
import { phash2 } from "../../terms/hash/phash2.js";
import { openSource } from "../input/source.js";
import { INPUT_FORMATS, readTerm, type TermInputOptions } from "../input/terms.js";
import type { Io } from "../io.js";
import { addExample, addLimits, fromOption, INPUT, wholeNumber } from "../options.js";
import type { Result } from "../output/deliver.js";

interface Options extends TermInputOptions {
  readonly range?: number;
}

export function define(command: Command): void {
  command
    .argument("[input]", INPUT)
    .addOption(fromOption(INPUT_FORMATS))
    .option("--range <n>", "give a hash from 0 to n - 1", wholeNumber(1, FULL_RANGE));
  addLimits(command);
  addExample(command, `$ beamterms hash '"abc"' --range 16`, "11");
}

export async function run([input]: readonly string[], options: Options, io: Io): Promise<Result> {
  const term = await readTerm(openSource(input, io), options);
  return { output: [`${phash2(term, options.range)}\n`] };
}
