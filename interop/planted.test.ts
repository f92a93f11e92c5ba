// With no options, the kit passes each correct port in planted/ and finds each planted mistake.
import { MismatchError } from "beamterms/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { skipElixir } from "./live.js";
import { startChecks } from "./planted/checks.js";
import { cases } from "./planted/ports.mjs";

const SEEDS = (process.env.SEED ?? "1").split(",").map(Number);

describe.skipIf(skipElixir)("the kit", () => {
  let checks: Awaited<ReturnType<typeof startChecks>>;
  beforeAll(async () => {
    checks = await startChecks();
  });
  afterAll(() => checks.stop());

  describe.each(cases)("on $name", (one) => {
    test.each(SEEDS)(
      "passes the correct port with seed %i, and meets each branch",
      async (seed) => {
        const summary = await checks.check(one, one.port ?? one.make, seed);
        expect(summary.cases).toBe(one.start ? 100 : 1000);
        expect(Object.entries(summary.outcomes).filter(([, count]) => count === 0)).toEqual([]);
        expect(summary.notes).toBeUndefined();
      },
    );

    const runs = Object.keys(one.bugs).flatMap((bug) => SEEDS.map((seed) => [bug, seed]));
    test.each(runs)("finds %s with seed %i", async (bug, seed) => {
      expect(await rejection(checks.check(one, one.bugs[bug], seed))).toBeInstanceOf(MismatchError);
    });
  });
});
