import type { Command } from "commander";
import { ArgumentError } from "../../base/errors.js";
import type { Term } from "../../terms/term.js";
import { fromOption } from "../options.js";
import type { Io } from "../program.js";
import { openSource } from "./source.js";
import { INPUT_FORMATS, readTerm, type TermInputOptions } from "./terms.js";

export function addTwoInputs(command: Command): Command {
  return command
    .argument("<a>", "a file, pasted text, or - for standard input")
    .argument("<b>", "the same, for the second term")
    .addOption(fromOption(INPUT_FORMATS));
}

export async function readPair(
  [a, b]: readonly string[],
  options: TermInputOptions,
  io: Io,
): Promise<[Term, Term]> {
  if (a === "-" && b === "-") throw new ArgumentError("only one term can come from standard input");
  const read = (argument: string | undefined, name: string): Promise<Term> =>
    readTerm({ name, ...openSource(argument, io) }, options);
  return [await read(a, "the first term"), await read(b, "the second term")];
}
