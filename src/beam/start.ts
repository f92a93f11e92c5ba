import { extname } from "node:path";
import { clearTimeout, setTimeout } from "node:timers";
import { printable } from "../base/messages.js";
import { decode } from "../etf/decode.js";
import { atom } from "../terms/atom.js";
import { isTagged } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import type { Tuple } from "../terms/tuple.js";
import { Beam } from "./beam.js";
import { Connection } from "./connection.js";
import { BeamError } from "./error.js";
import { launch } from "./launch.js";
import { type BeamOptions, beamSettings } from "./options.js";

/** Starting may include compiling a project and its dependencies. */
const START_TIMEOUT_MS = 600_000;

/**
 * Starts a VM to call. It ends with `stop`, or else with this process, which it does not keep
 * alive.
 */
export async function startBeam(options: BeamOptions = {}): Promise<Beam> {
  const { runtime, timeout, project, paths, sources } = beamSettings(options);
  const connection = new Connection(
    launch(runtime, project, options.compilesOnly),
    options.onOutput,
  );
  const giveUp = (): void =>
    connection.abort("beam_start_failed", "the BEAM took too long to start");
  const deadline = setTimeout(giveUp, START_TIMEOUT_MS);
  try {
    const [hello] = await connection.ready;
    const versions = (decode(hello!.elements[1]) as Tuple).elements as [number, string | null];
    const beam = new Beam(connection, { timeout }, ...versions);
    for (const path of paths.toReversed()) {
      await beam.call(":beamterms_server.add_path", [path], { timeout: START_TIMEOUT_MS });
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

async function load(beam: Beam, path: string): Promise<void> {
  const loader = extname(path) === ".erl" ? "load_erlang" : "load_elixir";
  const result = await beam.call(`:beamterms_server.${loader}`, [path], {
    timeout: START_TIMEOUT_MS,
  });
  if (!isTagged(result, "error", 2)) return;
  const message = `cannot load ${show(path)}:\n${printable(String(result.elements[1]).trimEnd())}`;
  throw new BeamError("beam_start_failed", "down", atom("down"), message);
}
