import { erl } from "beamterms";
import { expect, onTestFinished, test } from "vitest";
import { COOKIE, startCluster } from "../interop/cluster/cluster.js";
import { fuzzAcceptors, fuzzDiallers, fuzzFrames } from "../test/distribution/fuzz.js";
import { probe } from "./probe.js";
import { SEED, scaled } from "./scale.js";

test.each([
  ["diallers", fuzzDiallers, 20_000],
  ["acceptors", fuzzAcceptors, 20_000],
  ["frames", fuzzFrames, 40_000],
])("fuzzed %s give only our errors, and the node goes on", (_, fuzz, runs) =>
  fuzz({ seed: SEED, numRuns: scaled(runs) }),
);

test("a million calls leave the heap flat, and no process on the BEAM", async () => {
  const cluster = await startCluster();
  onTestFinished(() => cluster.stop());
  const beam = await cluster.beam();
  await beam.call(":probe.start", [erl`{local, probe}`]);
  const processes = () => beam.eval("erlang:system_info(process_count)");
  const [count, before] = [scaled(1_000_000), await processes()];
  const { read, growth } = await probe(
    128,
    "soak",
    "calls",
    count,
    beam.name,
    COOKIE,
    cluster.epmdPort,
  );
  expect(read).toBe(count);
  expect(growth).toBeLessThan(2);
  await expect.poll(processes).toBeLessThan(before + 100);
});
