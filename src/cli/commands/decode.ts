import type { Command } from "commander";
import { Budget } from "../../base/budget.js";
import type { Batches } from "../../files/reading.js";
import type { Term } from "../../terms/term.js";
import { BLOB_FORMATS } from "../input/blob.js";
import { type ContentOptions, readContent } from "../input/content.js";
import { openSource } from "../input/source.js";
import type { Io } from "../io.js";
import { addExample, addLimits, fromOption, INPUT, packetOption } from "../options.js";
import { inBatches } from "../output/batches.js";
import { type Chunk, type Result, toTerminal } from "../output/deliver.js";
import type { TermWriter } from "../output/term.js";
import { addPrintOptions, type PrintFlags, printerFor } from "../print-options.js";

interface Options extends ContentOptions, PrintFlags {
  readonly select?: string;
}

export function define(command: Command): void {
  command
    .argument("[input]", INPUT)
    .addOption(fromOption([...BLOB_FORMATS, "elixir", "erlang", "json"]))
    .option("--all", "read any number of terms, back to back")
    .addOption(packetOption("read any number of terms, each after a length of this size"))
    .option("--select <path>", "print only this part, such as '$.users[0].name' or '$[*][1]'")
    .option("--as-log", "of an ETS dump or a Mnesia file, print the terms as they are stored")
    .option("--chunk <name>", "of a .beam file, decode this chunk, such as Docs");
  addPrintOptions(command, { readsMany: true });
  addLimits(command);
  addExample(
    command,
    "$ beamterms decode '<<131, 104, 2, 119, 2, 111, 107, 97, 42>>'",
    "{:ok, 42}",
  );
}

export async function run([input]: readonly string[], options: Options, io: Io): Promise<Result> {
  // Mistakes in the flags are found before any input is read.
  const writeAlone = await printerFor(options, io);
  const writeAsLine = await printerFor(options, io, { isMany: true });
  const { select } = options;
  const selector =
    select === undefined ? undefined : (await import("../select/selector.js")).selectorOf(select);

  const content = await readContent(openSource(input, io), options);
  if ("chunks" in content) {
    const { listChunks } = await import("../output/chunk-list.js");
    return { output: listChunks(content.chunks, options, writeAlone) };
  }
  if ("term" in content && !selector) return { output: writeAlone(content.term) };
  const batches = "term" in content ? [[content.term]] : content.batches;
  const isMany = ("isLong" in content && content.isLong) || selector?.isMany;
  const parts = selector ? selector.inEach(batches) : batches;
  return { output: writeAll(parts, isMany ? writeAsLine : writeAlone, options, io) };
}

async function* writeAll(
  batches: Batches | Iterable<Iterable<Term>>,
  write: TermWriter,
  options: Options,
  io: Io,
): AsyncGenerator<Chunk> {
  const budget = new Budget(options);
  // On a terminal each chunk of bytes becomes a line, so terms are not joined there.
  const isApart = toTerminal(options, io) && options.to === "msgpack";
  for await (const terms of batches) {
    const chunks = writeEach(terms, write, budget);
    yield* isApart ? chunks : inBatches(chunks);
  }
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
