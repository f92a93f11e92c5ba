import type { Command } from "commander";
import type { Term } from "../../terms/term.js";
import { BLOB_FORMATS } from "../input/blob.js";
import { type EtfOptions, readEachEtf, readEtf } from "../input/etf.js";
import { openSource } from "../input/source.js";
import {
  addExample,
  addLimits,
  choice,
  fromOption,
  INPUT,
  packetOption,
  refuseUnless,
  wholeNumber,
} from "../options.js";
import { painter } from "../output/colour.js";
import type { Chunk, Result } from "../output/deliver.js";
import { OUTPUT_FORMATS, type PrintOptions, termWriter } from "../output/term.js";
import type { Io } from "../program.js";

interface Options extends EtfOptions, Omit<PrintOptions, "width"> {
  readonly all?: boolean;
  readonly width?: number;
}

/** The line width that Elixir's `IO.inspect` uses by default. */
const DEFAULT_WIDTH = 80;

export function define(command: Command): void {
  command
    .argument("[input]", INPUT)
    .addOption(fromOption(BLOB_FORMATS))
    .addOption(choice("--to <format>", "what to print", OUTPUT_FORMATS).default("elixir"))
    .option("--all", "read any number of terms, back to back")
    .addOption(packetOption("read any number of terms, each after a length of this size"))
    .option(
      "--width <n>",
      `break lines to fit, or 0 for one line (default: ${DEFAULT_WIDTH}; 0 for many terms)`,
      wholeNumber(),
    )
    .option("--limit <n>", "print only this many items of a term", wholeNumber())
    .option("--no-structs", "print structs as plain maps")
    .option("--exact", "write the MessagePack form that keeps every term");
  addLimits(command);
  addExample(
    command,
    "$ beamterms decode '<<131, 104, 2, 119, 2, 111, 107, 97, 42>>'",
    "{:ok, 42}",
  );
}

export async function run([input]: readonly string[], options: Options, io: Io): Promise<Result> {
  const { to } = options;
  refuseUnless(
    to === "elixir" || to === "erlang",
    options.limit,
    "--limit needs --to elixir or erlang",
  );
  refuseUnless(to === "msgpack", options.exact, "--exact needs --to msgpack");
  const many = options.all || options.packet !== undefined;
  const width = options.width ?? (many ? 0 : DEFAULT_WIDTH);
  const write = await termWriter({ ...options, width }, painter(options, io));
  const source = openSource(input, io);
  if (many) return { output: writeEach(readEachEtf(source, options), write) };
  return { output: [write(await readEtf(source, options))] };
}

async function* writeEach(terms: AsyncIterable<Term>, write: (term: Term) => Chunk) {
  for await (const term of terms) yield write(term);
}
