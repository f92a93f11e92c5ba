import type { Command } from "commander";
import { ArgumentError } from "../../base/errors.js";
import { heapLimit } from "../../base/platform.js";
import type { Term } from "../../terms/term.js";
import type { Io } from "../io.js";
import { fromOption } from "../options.js";
import { openSource } from "./source.js";
import { INPUT_FORMATS, readTerm, type TermInputOptions } from "./terms.js";

export function addTwoInputs(command: Command): Command {
  return command
    .argument("<a>", "a file, pasted text, or - for standard input")
    .argument("<b>", "the same, for the second term")
    .addOption(fromOption(INPUT_FORMATS));
}

/** Both terms are in memory at once, so each gets less of the heap than one alone would. */
const SHARE_OF_EACH = 0.25;

export async function readPair(
  [a, b]: readonly string[],
  options: TermInputOptions,
  io: Io,
): Promise<[Term, Term]> {
  if (a === "-" && b === "-") throw new ArgumentError("only one term can come from standard input");
  const heap = heapLimit();
  const maxMemory = options.maxMemory ?? (heap && Math.floor(SHARE_OF_EACH * heap));
  const read = (argument: string | undefined, name: string): Promise<Term> =>
    readTerm({ name, ...openSource(argument, io) }, { ...options, maxMemory });
  return [await read(a, "the first term"), await read(b, "the second term")];
}
