import type { Command } from "commander";
import { compare, compareStrict } from "../../terms/order.js";
import { addTwoInputs, readPair } from "../input/pair.js";
import type { TermInputOptions } from "../input/terms.js";
import type { Io } from "../io.js";
import { addExample, addLimits } from "../options.js";
import type { Result } from "../output/deliver.js";

interface Options extends TermInputOptions {
  readonly strict?: boolean;
}

export function define(command: Command): void {
  addTwoInputs(command).option("--strict", "use the order of map keys, in which 1 is not 1.0");
  addLimits(command);
  addExample(command, "$ beamterms compare 99 :a", "-1");
}

export async function run(args: readonly string[], options: Options, io: Io): Promise<Result> {
  const order = (options.strict ? compareStrict : compare)(...(await readPair(args, options, io)));
  return { output: [`${order}\n`] };
}
