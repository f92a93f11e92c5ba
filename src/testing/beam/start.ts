import { statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { decode } from "../../etf/decode.js";
import { atom } from "../../terms/atom.js";
import { ArgumentError } from "../../terms/errors.js";
import { isTagged } from "../../terms/guards.js";
import { show } from "../../terms/print/flat.js";
import type { Tuple } from "../../terms/tuple.js";
import { printable } from "../describe.js";
import { BeamError } from "../errors.js";
import { countOption, pathOption } from "../options.js";
import { Beam } from "./beam.js";
import { Connection } from "./connection.js";
import { launch, type Runtime } from "./launch.js";

export interface BeamOptions {
  /** `"elixir"`, the default, needs `elixir` on PATH; `"erlang"` needs only `erl`. */
  readonly runtime?: "elixir" | "erlang";
  /** The folder of a Mix project, which is compiled and started as by `mix run`. */
  readonly project?: string | URL;
  /** Folders of compiled modules, to add to the code path. */
  readonly paths?: readonly (string | URL)[];
  /** Source files to compile and load, in order: `.erl`, and under Elixir `.ex` and `.exs`. */
  readonly require?: readonly (string | URL)[];
  /** The milliseconds that one call may take. The default is 5,000. */
  readonly timeout?: number;
  /** Gets what the VM prints and logs, which is otherwise shown only if it dies. */
  readonly onOutput?: (text: string) => void;
}

const DEFAULT_TIMEOUT_MS = 5000;
/** The longest delay that a timer takes. */
const MAX_TIMEOUT_MS = 0x7fff_ffff;
/** Starting may include compiling a project and its dependencies. */
const START_TIMEOUT_MS = 600_000;

/**
 * Starts a VM to call. It ends with `stop`, or else with this process, which it does not keep alive.
 */
export async function startBeam(options: BeamOptions = {}): Promise<Beam> {
  const { runtime = "elixir", onOutput } = options;
  if (runtime !== "elixir" && runtime !== "erlang") {
    throw new ArgumentError(`runtime must be "elixir" or "erlang", not ${show(runtime)}`);
  }
  const timeout = countOption(options.timeout ?? DEFAULT_TIMEOUT_MS, "timeout", MAX_TIMEOUT_MS);
  const project = options.project === undefined ? undefined : mixProject(options.project, runtime);
  const paths = existing(options.paths, "paths", "folder");
  const sources = existing(options.require, "require", "file");
  for (const source of sources) assertSource(source, runtime);

  const connection = new Connection(launch(runtime, project), onOutput);
  const giveUp = (): void =>
    connection.abort("beam_start_failed", "the BEAM took too long to start");
  const deadline = setTimeout(giveUp, START_TIMEOUT_MS);
  try {
    const [hello] = await connection.ready;
    const versions = (decode(hello!.elements[1]) as Tuple).elements as [number, string | null];
    const beam = new Beam(connection, timeout, ...versions);
    for (const path of paths.toReversed()) {
      await beam.callWithin(START_TIMEOUT_MS, ":beamterms_server.add_path", [path]);
    }
    for (const source of sources) await load(beam, source);
    connection.watch(timeout);
    return beam;
  } catch (error) {
    await connection.stop();
    throw error;
  } finally {
    clearTimeout(deadline);
  }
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

async function load(beam: Beam, path: string): Promise<void> {
  const loader = extname(path) === ".erl" ? "load_erlang" : "load_elixir";
  const result = await beam.callWithin(START_TIMEOUT_MS, `:beamterms_server.${loader}`, [path]);
  if (!isTagged(result, "error", 2)) return;
  const message = `cannot load ${show(path)}:\n${printable(String(result.elements[1]).trimEnd())}`;
  throw new BeamError("beam_start_failed", "down", atom("down"), message);
}
