import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { type Beam, startBeam } from "beamterms/testing";
import type { Check } from "./check.js";

type Runtime = Check["runtime"];

const FOLDER = new URL("beam/", import.meta.url);
/** Generous, because a busy machine is no reason to fail. */
const TIMEOUT_MS = 120_000;

/** Whether to skip what needs Elixir, as in `test.skipIf(skipElixir)`. */
export const skipElixir: boolean = process.env.INTEROP_ELIXIR === "0";

/** The text that an expression gives in the `erl` on PATH. */
function askErl(expression: string): string {
  return String(execFileSync("erl", ["-noshell", "-eval", `io:put_chars(${expression}), halt().`]));
}

/** The release of the `erl` on PATH. Without one, every live test fails here. */
export const otpRelease: number = Number(askErl("erlang:system_info(otp_release)"));

const onCodePath = new Map<string, boolean>();

/** Whether an Elixir module from outside Elixir is on the code path, as through `ERL_LIBS`. */
export function hasModule(name: string): boolean {
  const found =
    onCodePath.get(name) ??
    askErl(`atom_to_list(is_list(code:which('Elixir.${name}')))`) === "true";
  onCodePath.set(name, found);
  return found;
}

const started = new Map<Runtime, Promise<Beam>>();

/** This test file's VM, with the modules in `beam/` loaded. It stops after the file's tests. */
export function liveBeam(runtime: Runtime = "erlang"): Promise<Beam> {
  const beam =
    started.get(runtime) ?? startBeam({ runtime, require: sources(runtime), timeout: TIMEOUT_MS });
  started.set(runtime, beam);
  return beam;
}

/** Stops the VMs of `liveBeam`, so that the next test file gets new ones. */
export async function stopLiveBeams(): Promise<void> {
  const beams = [...started.values()];
  started.clear();
  await Promise.allSettled(beams.map(async (beam) => (await beam).stop()));
}

function sources(runtime: Runtime): URL[] {
  const files = readdirSync(FOLDER).sort();
  return (runtime === "elixir" ? [".erl", ".exs"] : [".erl"])
    .flatMap((extension) => files.filter((file) => file.endsWith(extension)))
    .map((file) => new URL(file, FOLDER));
}

/** Whether the BEAM on PATH can judge a check. */
export function canJudge({ runtime, minOtp = 0, needs }: Check): boolean {
  if (otpRelease < minOtp || (runtime === "elixir" && skipElixir)) return false;
  return needs === undefined || hasModule(needs);
}
