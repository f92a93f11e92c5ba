import { statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ArgumentError } from "../base/errors.js";
import { countOption, MAX_DELAY_MS } from "../terms/arguments.js";
import { show } from "../terms/print/flat.js";
import { DEFAULT_TIMEOUT_MS } from "./call.js";
import type { Runtime } from "./launch.js";

/** Which VM `startBeam` starts, and the code that it loads. */
export interface BeamOptions {
  /** `"elixir"`, the default, needs `elixir` on PATH; `"erlang"` needs only `erl`. */
  readonly runtime?: "elixir" | "erlang";
  /**
   * The folder of an Elixir project, with its `mix.exs`. It is compiled and started as by
   * `mix run`.
   */
  readonly project?: string | URL;
  /** Folders of compiled modules, to add to the code path. */
  readonly paths?: readonly (string | URL)[];
  /** Source files to compile and load, in order: `.erl`, and under Elixir `.ex` and `.exs`. */
  readonly require?: readonly (string | URL)[];
  /** The milliseconds that one call may take. The default is 5,000. */
  readonly timeout?: number;
  /** Gets what the VM prints and logs, which is otherwise shown only if it dies. */
  readonly onOutput?: (text: string) => void;
  /** @internal Leaves the project's applications unstarted, so that none opens a port or a database. */
  readonly compilesOnly?: boolean;
}

/** `BeamOptions`, checked, with the defaults filled in and every path absolute. */
export interface BeamSettings {
  readonly runtime: Runtime;
  readonly timeout: number;
  readonly project: string | undefined;
  readonly paths: readonly string[];
  readonly sources: readonly string[];
}

export function beamSettings(options: BeamOptions): BeamSettings {
  const { runtime = "elixir" } = options;
  if (runtime !== "elixir" && runtime !== "erlang") {
    throw new ArgumentError(`runtime must be "elixir" or "erlang", not ${show(runtime)}`);
  }
  const timeout = countOption(options.timeout ?? DEFAULT_TIMEOUT_MS, "timeout", MAX_DELAY_MS);
  const project = options.project === undefined ? undefined : mixProject(options.project, runtime);
  const paths = existing(options.paths, "paths", "folder");
  const sources = existing(options.require, "require", "file");
  for (const source of sources) assertSource(source, runtime);
  return { runtime, timeout, project, paths, sources };
}

export function pathOption(path: string | URL, name: string): string {
  if (typeof path === "string" && path !== "") return path;
  // Under jsdom there are two `URL` classes, so `instanceof` would not do.
  if (typeof path === "object" && path?.protocol === "file:") return fileURLToPath(path.href);
  throw new ArgumentError(`${name} must be a path or a file: URL, not ${show(path)}`);
}

function mixProject(project: string | URL, runtime: Runtime): string {
  if (runtime !== "elixir") throw new ArgumentError('a Mix project needs the runtime "elixir"');
  const folder = resolve(pathOption(project, "project"));
  if (kindOf(join(folder, "mix.exs")) === "file") return folder;
  throw new ArgumentError(`project must be a folder with a mix.exs, and ${show(folder)} has none`);
}

function existing(
  paths: readonly (string | URL)[] | undefined,
  option: string,
  kind: "file" | "folder",
): string[] {
  if (paths !== undefined && !Array.isArray(paths)) {
    throw new ArgumentError(`${option} must be an array of paths, not ${show(paths)}`);
  }
  return (paths ?? []).map((given) => {
    const path = resolve(pathOption(given, option));
    if (kindOf(path) === kind) return path;
    throw new ArgumentError(`${option}: there is no ${kind} ${show(path)}`);
  });
}

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

function assertSource(path: string, runtime: Runtime): void {
  const extensions = runtime === "elixir" ? [".erl", ".ex", ".exs"] : [".erl"];
  if (extensions.includes(extname(path))) return;
  throw new ArgumentError(
    `require: the ${runtime} runtime loads ${extensions.join(", ")} files, not ${show(path)}`,
  );
}
