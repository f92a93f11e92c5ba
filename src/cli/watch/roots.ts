// Which files the compiled code of a project comes from.

import { existsSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { CodePlace } from "../code-place.js";
import type { Root } from "./survey.js";

const SOURCE_NAME = /\.(ex|[hl]?eex|[ehxy]rl)$|^mix\.(exs|lock)$/;

/** What Mix writes or fetches beside a `mix.exs`. */
const MADE_BY_MIX = ["_build", "deps"];
/** These can be large, and hold nothing that is compiled unless Mix names it. */
const NOT_COMPILED = [...MADE_BY_MIX, "assets", "cover", "doc", "priv", "tmp"];

/**
 * A project's whole folder is searched for sources, because Mix cannot say where they are while the
 * project does not compile. `namedByMix` has the paths that it gave when it last could.
 */
export function rootsOf({ project, paths }: CodePlace, namedByMix: readonly string[] = []): Root[] {
  if (project === undefined) return paths.map(beamsIn);
  const named = namedByMix.filter(
    (path) => !MADE_BY_MIX.some((name) => path.startsWith(join(project, name, sep))),
  );
  return [...[...new Set([project, ...named])].map(sourcesIn), ...paths.map(beamsIn)];
}

function beamsIn(path: string): Root {
  return { path, takesFile: (file) => file.endsWith(".beam"), takesFolder: () => false };
}

function sourcesIn(path: string): Root {
  const isConfig = (file: string): boolean =>
    file.endsWith(".exs") && relative(path, file).split(sep).includes("config");
  return {
    path,
    takesFile: (file) => !isHidden(file) && (SOURCE_NAME.test(basename(file)) || isConfig(file)),
    takesFolder: mayHoldSources,
  };
}

function mayHoldSources(folder: string): boolean {
  const name = basename(folder);
  if (isHidden(folder) || name === "node_modules") return false;
  return !(NOT_COMPILED.includes(name) && existsSync(join(dirname(folder), "mix.exs")));
}

/** Mix skips these names, which editors use for their locks and drafts. */
function isHidden(path: string): boolean {
  return basename(path).startsWith(".");
}
