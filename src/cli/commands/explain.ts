import type { Command } from "commander";
import { decodeSettings } from "../../etf/options.js";
import { listing } from "../explain/listing.js";
import { sizes } from "../explain/sizes.js";
import { Survey } from "../explain/survey.js";
import { BLOB_FORMATS } from "../input/blob.js";
import { type EtfOptions, readBlob, withSourceContext } from "../input/etf.js";
import { openSource } from "../input/source.js";
import type { Io } from "../io.js";
import { addExample, addLimits, fromOption, INPUT, type ReportOptions } from "../options.js";
import { inBatches, upToLimit } from "../output/batches.js";
import { painter } from "../output/colour.js";
import type { Result } from "../output/deliver.js";

interface Options extends EtfOptions, ReportOptions {
  readonly sizes?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[input]", INPUT)
    .addOption(fromOption(BLOB_FORMATS))
    .option("--sizes", "show where the bytes go, by path and by tag");
  addLimits(command, { isReport: true });
  addExample(
    command,
    "$ beamterms explain g2Eq",
    "offset  bytes                tag                  meaning",
    "     0  83                                        format version 131",
    "     1  61 2a                SMALL_INTEGER_EXT    42",
  );
}

export async function run([input]: readonly string[], options: Options, io: Io): Promise<Result> {
  const source = openSource(input, io);
  const blob = await readBlob(source, options);
  const report = options.sizes ? sizes : listing;
  function* lines(): Generator<string> {
    try {
      const survey = new Survey(blob, decodeSettings(options));
      for (const line of report(blob.bytes, survey, painter(options, io))) yield `${line}\n`;
      if (survey.fault !== undefined) throw survey.fault;
    } catch (error) {
      throw withSourceContext(error, source, blob);
    }
  }
  return { output: inBatches(upToLimit(lines(), options.maxOutput)) };
}
