import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Command } from "commander";
import { createTwoFilesPatch } from "diff";
import { ArgumentError } from "../../base/errors.js";
import { escapeControls, printable } from "../../base/messages.js";
import type { Beam } from "../../beam/beam.js";
import { BeamError } from "../../beam/error.js";
import { startBeam } from "../../beam/start.js";
import { atomName, moduleAtom } from "../../terms/atom.js";
import { isAtom } from "../../terms/guards.js";
import { show } from "../../terms/print/flat.js";
import { parse } from "../../text/parse.js";
import { type Generated, type GenerateOptions, generate } from "../../typegen/generate.js";
import { Reflection, reflectionSource } from "../../typegen/reflection.js";
import { addBeamOptions, type BeamFlags, repeated } from "../beam-options.js";
import { fileError, withContext } from "../errors.js";
import type { Io } from "../io.js";
import { addExample } from "../options.js";
import { DIFFERENT, type Result, SUCCESS } from "../output/deliver.js";

interface Options extends BeamFlags, Omit<GenerateOptions, "named"> {
  readonly check?: boolean;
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
    .option("--check", "write nothing, and show the differences if the output file is stale");
  addBeamOptions(command, { compiledOnly: true });
  addExample(command, "$ beamterms gen --project ../shop --functions --strip Shop -o shop.ts");
}

export async function run(names: readonly string[], options: Options, io: Io): Promise<Result> {
  const { check, output = "-" } = options;
  if (check && output === "-")
    throw new ArgumentError("--check needs the file to check, as -o FILE");
  const { text, notes } = await generateFrom(names.map(moduleNamed), options);
  if (check) return await compareWith(output, text);
  for (const note of notes) io.stderr.write(`${escapeControls(note)}\n`);
  return { output: [text] };
}

/** Reads `Shop.Order`, `:calendar`, `calendar` or Gleam's `shop/order`. */
function moduleNamed(name: string): string {
  if (!name.startsWith(":")) return atomName(moduleAtom(name.replaceAll("/", "@")));
  const module = parse(name);
  if (isAtom(module)) return atomName(module);
  throw new ArgumentError(`${show(name)} is not the name of a module`);
}

async function generateFrom(modules: readonly string[], options: Options): Promise<Generated> {
  const paths = (options.path ?? []).map((path) => resolve(path));
  const isInProject = paths.length === 0 && options.runtime !== "erlang" && existsSync("mix.exs");
  const project = options.project ?? (isInProject ? "." : undefined);
  if (modules.length + paths.length === 0 && project === undefined) {
    throw new ArgumentError(
      "there is no mix.exs here; name some modules, a project with --project or a folder with --path",
    );
  }
  const beam = await start(options, project, paths);
  try {
    const reflection = new Reflection(beam);
    for (const path of paths) await reflection.addNeighbours(path);
    // Inference asks which modules are the user's own, so they are listed even if some are named.
    const own =
      project === undefined
        ? (await Promise.all(paths.map((path) => reflection.modulesIn(path)))).flat()
        : await reflection.projectModules();
    const strip = options.strip?.map((prefix) => prefix.replace(/^Elixir\.|\.$/g, ""));
    const named = modules.length > 0;
    return await generate(reflection, named ? modules : own, { ...options, strip, named });
  } finally {
    await beam.stop();
  }
}

async function start(
  { runtime = "elixir" }: Options,
  project: string | undefined,
  paths: readonly string[],
): Promise<Beam> {
  const options = { runtime, paths, require: [reflectionSource()], compilesOnly: true };
  try {
    return await startBeam(project === undefined ? options : { ...options, project });
  } catch (error) {
    const isBroken =
      project !== undefined && error instanceof BeamError && error.code === "beam_died";
    const cure = "the project does not compile; fix what `mix compile` reports, and try again";
    throw withContext(error, isBroken ? cure : undefined);
  }
}

/** Aligning two files takes time that grows with the square of this many changed lines. */
const MAX_CHANGED_LINES = 2000;

async function compareWith(file: string, fresh: string): Promise<Result> {
  const report = (text: string, status: number): Result => ({
    output: [text],
    status,
    isReport: true,
  });
  const verdict = (fault: string): string =>
    `${escapeControls(file)} ${fault}; run gen without --check to write it\n`;
  // An editor or Git may have added a byte order mark or carriage returns.
  const saved = (await readSaved(file))?.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
  if (saved === fresh) return report("", SUCCESS);
  if (saved === undefined) return report(verdict("does not exist"), DIFFERENT);
  const limits = { context: 2, maxEditLength: MAX_CHANGED_LINES };
  const patch = createTwoFilesPatch(
    "saved",
    "generated",
    saved,
    fresh,
    undefined,
    undefined,
    limits,
  );
  const differences = patch?.replace(/^=+\n/, "") ?? `over ${MAX_CHANGED_LINES} lines differ\n`;
  return report(printable(differences) + verdict("is stale"), DIFFERENT);
}

async function readSaved(file: string): Promise<string | undefined> {
  try {
    return await readFile(file, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError(error, `cannot read ${show(file)}`);
  }
}
