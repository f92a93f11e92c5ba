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

/** The release of the `erl` on PATH. Without one, every live test fails here. */
export const otpRelease: number = Number(
  execFileSync("erl", [
    "-noshell",
    "-eval",
    "io:put_chars(erlang:system_info(otp_release)), halt().",
  ]),
);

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
export function canJudge({ runtime, minOtp = 0 }: Check): boolean {
  return otpRelease >= minOtp && !(runtime === "elixir" && skipElixir);
}
