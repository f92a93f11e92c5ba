import { type Command, Option } from "commander";
import { ArgumentError } from "../../base/errors.js";
import { escapeControls } from "../../base/messages.js";
import { type GenerateOptions, generate } from "../../typegen/generate.js";
import type { Reflection } from "../../typegen/reflection.js";
import { addBeamOptions, type BeamFlags, repeated } from "../beam-options.js";
import { findCode, withReflection } from "../code-place.js";
import type { Io } from "../io.js";
import { moduleNamed, prefixNamed } from "../module-names.js";
import { addExample } from "../options.js";
import { checkFile } from "../output/check.js";
import type { Result } from "../output/deliver.js";
import { keepFresh } from "../watch/keep-fresh.js";

interface Options extends BeamFlags, Omit<GenerateOptions, "named"> {
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly output?: string;
}

export function define(command: Command): void {
  command
    .argument("[modules...]", "such as Shop.Order or :calendar (default: the project's own)")
    .option("--functions", "add a typed call for each spec and each callback")
    .option("--compile", "wrap each schema in s.compile, for faster decode and encode")
    .option("--open-enums", "let an enum hold a name that a later deploy adds")
    .option(
      "--strip <prefix>",
      "drop a prefix, such as Shop, from names; can be repeated",
      repeated,
    )
    .option("--verbose", "say for each unknown type where inference lost track")
    .option("--check", "write nothing, and show the differences if the output file is stale")
    .addOption(
      new Option("--watch", "write the output file again whenever the code changes").conflicts(
        "check",
      ),
    );
  addBeamOptions(command, { compiledOnly: true });
  addExample(command, "$ beamterms gen --project ../shop --functions --strip Shop -o shop.ts");
}

export async function run(names: readonly string[], options: Options, io: Io): Promise<Result> {
  const { check, watch, output = "-" } = options;
  if (output === "-" && (check || watch)) {
    const need = check ? "--check needs the file to check" : "--watch needs the file to write";
    throw new ArgumentError(`${need}, as -o FILE`);
  }
  const modules = names.map(moduleNamed);
  const place = findCode(options);
  if (modules.length + place.paths.length === 0 && place.project === undefined) {
    throw new ArgumentError(
      "there is no mix.exs here; name some modules, a project with --project or a folder with --path",
    );
  }
  const make = (reflection: Reflection) => generateText(reflection, modules, options, io);
  if (watch) {
    await keepFresh({ place, files: [output], make: async (one) => [await make(one)] }, io);
    return { output: [], isReport: true };
  }
  const text = await withReflection(place, make);
  return check ? await checkFile(output, text, "gen") : { output: [text] };
}

async function generateText(
  reflection: Reflection,
  modules: readonly string[],
  options: Options,
  io: Io,
): Promise<string> {
  const strip = options.strip?.map(prefixNamed);
  const named = modules.length > 0;
  const chosen = named ? modules : [...reflection.ownModules];
  const { text, notes } = await generate(reflection, chosen, { ...options, strip, named });
  // The notes would bury the verdict of a check, and the line that a watch prints for each run.
  if (options.verbose || !(options.check || options.watch)) {
    for (const note of notes) io.stderr.write(`${escapeControls(note)}\n`);
  }
  return text;
}
