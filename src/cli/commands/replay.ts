import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { ArgumentError, BeamTermsError } from "../../base/errors.js";
import { counted, printable } from "../../base/messages.js";
import { parseTarget } from "../../beam/call.js";
import { atomName } from "../../terms/atom.js";
import { MismatchError } from "../../testing/errors.js";
import type { Fixture } from "../../testing/fixture/format.js";
import { readFixture, replayFixture, replayOnBeam } from "../../testing/fixture/replay.js";
import { createJudge, type Subject, type Summary } from "../../testing/judge.js";
import { addBeamOptions, type BeamFlags, withBeam } from "../beam-options.js";
import { addExample, refuseUnless } from "../options.js";
import { DIFFERENT, type Result } from "../output/deliver.js";

interface Options extends BeamFlags {
  readonly export?: string;
  readonly beam?: boolean;
  readonly call?: string;
  readonly allowAllRaised?: boolean;
  readonly allowConstant?: boolean;
}

export function define(command: Command): void {
  command
    .argument("<fixture>", "a file that record wrote")
    .argument("[module]", "the JavaScript file to check")
    .option("--export <name>", "its function (default: the recorded name, or the default export)")
    .option("--beam", "check a function on a BEAM instead")
    .option("--call <function>", "that function (default: the recorded one)")
    .option("--allow-all-raised", "take generated cases on all of which the BEAM raised")
    .option("--allow-constant", "take generated cases that all have the same result");
  addBeamOptions(command);
  addExample(command, "$ beamterms replay div.jsonl ./div.js", "2 cases agree with Kernel.div");
}

export async function run(
  [file = "", module]: readonly string[],
  options: Options,
): Promise<Result> {
  const onBeam = options.beam === true;
  if (onBeam === (module !== undefined)) {
    throw new ArgumentError("name a JavaScript module to check, or give --beam, but not both");
  }
  refuseUnless(!onBeam, options.export, "--export needs a module");
  for (const name of ["call", "runtime", "project", "require", "path", "timeout"] as const) {
    refuseUnless(onBeam, options[name], `--${name} needs --beam`);
  }
  const fixture = await readFixture(file);
  try {
    const { cases } = await check(fixture, module, options);
    const verb = cases === 1 ? "agrees" : "agree";
    return { output: [`${counted(cases, "case")} ${verb} with ${printable(fixture.call)}\n`] };
  } catch (error) {
    if (!(error instanceof MismatchError)) throw error;
    return { output: [`${error.message}\n`], status: DIFFERENT };
  }
}

async function check(
  fixture: Fixture,
  module: string | undefined,
  options: Options,
): Promise<Summary> {
  const { allowAllRaised = false, allowConstant = false } = options;
  const allowed = { allowAllRaised, allowConstant };
  if (module === undefined)
    return withBeam(options, (beam) => replayOnBeam(fixture, beam, options.call, allowed));
  const names = options.export === undefined ? likelyNames(fixture.call) : [options.export];
  return replayFixture(fixture, createJudge(await load(module, names), allowed));
}

function likelyNames(call: string): string[] {
  const name = atomName(parseTarget(call).name).replace(/[?!]$/, "");
  return [...new Set([name.replace(/_(.)/g, (_, next) => next.toUpperCase()), name, "default"])];
}

async function load(module: string, names: readonly string[]): Promise<Subject> {
  if (!existsSync(module)) throw new BeamTermsError("no_such_file", `${module}: no such file`);
  const exported = await import(pathToFileURL(module).href).catch((cause) => {
    throw new BeamTermsError("bad_module", `cannot load ${module}: ${cause?.message}`, { cause });
  });
  // Node cannot always detect a CommonJS module's named exports, so look in its default export too.
  const all = new Map(Object.entries({ ...exported.default, ...exported }));
  const found = names.map((name) => all.get(name)).find((value) => typeof value === "function");
  if (found !== undefined) return found as Subject;
  throw new ArgumentError(`${module} exports no function ${names.join(" or ")}; see --export`);
}
