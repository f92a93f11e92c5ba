import type { Command } from "commander";
import { type EncodeOptions, encode } from "../../etf/encode.js";
import type { Term } from "../../terms/term.js";
import { openSource } from "../input/source.js";
import { INPUT_FORMATS, readTerm, type TermInputOptions } from "../input/terms.js";
import type { Io } from "../io.js";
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
import { inBatches } from "../output/batches.js";
import type { Result } from "../output/deliver.js";
import { OUTPUT_SPELLINGS, type OutputSpelling, spell } from "../output/spell.js";

interface Options extends TermInputOptions, Omit<EncodeOptions, "compressed" | "keys"> {
  readonly to: OutputSpelling;
  readonly compressed?: true | string;
}

export function define(command: Command): void {
  command
    .argument("[input]", INPUT)
    .addOption(fromOption(INPUT_FORMATS))
    .addOption(choice("--to <spelling>", "how to write the bytes", OUTPUT_SPELLINGS).default("raw"))
    .option("--all", "read any number of terms, and write them back to back")
    .addOption(packetOption("put a length of this size before each term"))
    .option("--deterministic", "write maps in key order")
    .option("--compressed [level]", "compress, at a zlib level from 0 to 9 (default: 6)")
    .option("--minor-version <n>", "1 for Latin-1 atoms, 0 also for text floats", wholeNumber(0, 2))
    .addOption(
      choice("--keys <type>", "what the keys of JSON and MessagePack become", ["string", "atom"]),
    )
    .option("--exact", "read the MessagePack form that keeps every term");
  addLimits(command);
  addExample(command, "$ beamterms encode '{:ok, 42}' --to base64", "g2gCdwJva2Eq");
}

export async function run(args: readonly string[], options: Options, io: Io): Promise<Result> {
  refuseUnless(options.from === "msgpack", options.exact, "--exact needs --from msgpack");
  const [compressed, input] = levelAndInput(options.compressed, args[0]);
  const source = openSource(input, io);
  // ETF that is detected has no frames, so `--packet` is then only for the output.
  const reading = { ...options, literalFirst: true, packet: options.from && options.packet };
  const writing = { ...options, compressed };
  function* encodeEach(terms: Iterable<Term>): Generator<Uint8Array> {
    for (const term of terms) yield encode(term, writing);
  }
  async function* bytes(): AsyncGenerator<Uint8Array> {
    if (!options.all) return yield encode(await readTerm(source, reading), writing);
    const { readEachTerm } = await import("../input/each-term.js");
    for await (const terms of readEachTerm(source, reading)) yield* inBatches(encodeEach(terms));
  }
  return { output: spell(bytes(), options.to) };
}

/**
 * Returns the compression setting and the input argument. The level of `--compressed` is optional,
 * so commander also takes an input that follows the flag for its value.
 */
function levelAndInput(
  given: Options["compressed"],
  input: string | undefined,
): [boolean | number | undefined, string | undefined] {
  if (typeof given !== "string") return [given, input];
  if (input === undefined && !/^\d$/.test(given)) return [true, given];
  return [/^\d+$/.test(given) ? Number(given) : (given as never), input];
}
