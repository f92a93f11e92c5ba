import { agree, startBeam } from "beamterms/testing";
import { expect, test } from "vitest";
import checks from "../interop/checks/damaged.js";
import { SEED, scaled } from "./scale.js";

const [check] = checks;
const JUDGE = new URL("../interop/beam/codec_judge.erl", import.meta.url);
/** A VM never frees the funs that it reads, so each gets only this many inputs. */
const RUNS_A_VM = 50_000;

test.each(Array.from({ length: scaled(1_000_000) / RUNS_A_VM }, (_, i) => 1000 * SEED + i))(
  "damaged bytes get the BEAM's verdict and term, with seed %i",
  async (seed) => {
    await using beam = await startBeam({ runtime: "erlang", require: [JUDGE], timeout: 60_000 });
    expect(beam.otpRelease).toBeGreaterThanOrEqual(check.minOtp);
    const { cases } = await agree(check.ours, { ...check, beam, runs: RUNS_A_VM, seed });
    expect(cases).toBe(RUNS_A_VM);
  },
);
