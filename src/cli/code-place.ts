// Finds the compiled code that a command generates from, and starts a VM that can read it.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Beam } from "../beam/beam.js";
import { BeamError } from "../beam/error.js";
import type { Runtime } from "../beam/launch.js";
import { pathOption } from "../beam/options.js";
import { startBeam } from "../beam/start.js";
import { Reflection, reflectionSource } from "../typegen/reflection.js";
import type { BeamFlags } from "./beam-options.js";
import { withContext } from "./errors.js";

/** Where the user's code is. Each path is absolute. */
export interface CodePlace {
  readonly runtime: Runtime;
  readonly project: string | undefined;
  readonly paths: readonly string[];
}

/** With no flag that says otherwise, the project is the one in the current folder, if any. */
export function findCode({ runtime = "elixir", project, path = [] }: BeamFlags): CodePlace {
  const isInProject = path.length === 0 && runtime !== "erlang" && existsSync("mix.exs");
  const folder = project ?? (isInProject ? "." : undefined);
  return {
    runtime,
    project: folder === undefined ? undefined : resolve(pathOption(folder, "project")),
    paths: path.map((one) => resolve(one)),
  };
}

/**
 * Compiles the project, runs `work`, and stops the VM. The reflection's `ownModules` are those of
 * the project, or else those in the folders.
 */
export async function withReflection<T>(
  place: CodePlace,
  work: (reflection: Reflection) => Promise<T>,
): Promise<T> {
  const beam = await start(place);
  try {
    const reflection = new Reflection(beam);
    for (const path of place.paths) await reflection.addNeighbours(path);
    if (place.project !== undefined) await reflection.projectModules();
    else await Promise.all(place.paths.map((path) => reflection.modulesIn(path)));
    return await work(reflection);
  } finally {
    await beam.stop();
  }
}

async function start({ runtime, project, paths }: CodePlace): Promise<Beam> {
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
