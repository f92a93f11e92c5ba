import type { Command } from "commander";
import { Budget } from "../../base/budget.js";
import type { Term } from "../../terms/term.js";
import { BLOB_FORMATS } from "../input/blob.js";
import { type EtfOptions, readEtf } from "../input/etf.js";
import { openSource } from "../input/source.js";
import { addExample, addLimits, fromOption, INPUT, packetOption } from "../options.js";
import { inBatches } from "../output/batches.js";
import { type Chunk, type Result, toTerminal } from "../output/deliver.js";
import type { TermWriter } from "../output/term.js";
import { addPrintOptions, type PrintFlags, printerFor } from "../print-options.js";
import type { Io } from "../program.js";

interface Options extends EtfOptions, PrintFlags {
  readonly all?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[input]", INPUT)
    .addOption(fromOption(BLOB_FORMATS))
    .option("--all", "read any number of terms, back to back")
    .addOption(packetOption("read any number of terms, each after a length of this size"));
  addPrintOptions(command, { readsMany: true });
  addLimits(command);
  addExample(
    command,
    "$ beamterms decode '<<131, 104, 2, 119, 2, 111, 107, 97, 42>>'",
    "{:ok, 42}",
  );
}

export async function run([input]: readonly string[], options: Options, io: Io): Promise<Result> {
  const many = options.all || options.packet !== undefined;
  const write = await printerFor(options, io, { isMany: many });
  const source = openSource(input, io);
  if (!many) return { output: write(await readEtf(source, options)) };
  const { readEachEtf } = await import("../input/etf-stream.js");
  const budget = new Budget(options);
  // On a terminal each chunk of bytes becomes a line, so terms are not joined there.
  const join = toTerminal(options, io) ? (chunks: Iterable<Chunk>) => chunks : inBatches;
  async function* output(): AsyncGenerator<Chunk> {
    for await (const terms of readEachEtf(source, options)) {
      yield* join(writeEach(terms, write, budget));
    }
  }
  return { output: output() };
}

/** Fewer digits are quick to find, and the budget does not count them. */
const HUGE_INTEGER_DIGITS = 2500;
const HUGE_INTEGER = new RegExp(`(?<!\\d)\\d{${HUGE_INTEGER_DIGITS}}\\d*`, "g");

/** `write` limits the digits of one term, and `budget` those of all the terms together. */
function* writeEach(terms: Iterable<Term>, write: TermWriter, budget: Budget): Generator<Chunk> {
  for (const term of terms) {
    const chunks = write(term);
    for (const chunk of chunks) {
      if (typeof chunk !== "string" || chunk.length < HUGE_INTEGER_DIGITS) continue;
      for (const [digits] of chunk.matchAll(HUGE_INTEGER)) budget.spendDigits(digits.length);
    }
    yield* chunks;
  }
}
