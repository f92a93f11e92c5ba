import { atom, erl, ex } from "beamterms";
import { describe, expect, onTestFinished, test } from "vitest";
import { COOKIE, SOURCES, startCluster } from "../interop/cluster/cluster.js";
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

/** Runs a job of `probes/node.js` in a heap of 256 MB, against a BEAM of its own. */
async function nodeJob(job, count, options = {}) {
  const cluster = await startCluster();
  onTestFinished(() => cluster.stop());
  const beam = await cluster.beam(options);
  for (const name of ["probe", "notes"])
    await beam.call(":probe.start", [erl`{local, ${atom(name)}}`]);
  await beam.call(":probe.start_unlinked", [atom("pg"), [ex`Shop.PubSub`]]);
  return probe(256, "node", job, count, beam.name, COOKIE, cluster.epmdPort);
}

describe("a flood ends in our errors", () => {
  test("of small messages to two slow subscribers, and a third goes on", async () => {
    expect(await nodeJob("slowSubscribers", 700_000)).toEqual({
      bystander: [1, 2],
      endings: ["mailbox_full", "mailbox_full"],
      errors: { mailbox_full: 2 },
    });
  });

  test("to one mailbox after another, each of which has the same room", async () => {
    const { shrinkage, errors } = await nodeJob("droppedMailboxes", 200_000);
    expect(errors).toEqual({ mailbox_full: 3 });
    expect(shrinkage).toBeGreaterThan(0.9);
  });

  test.each([
    ["smallCasts", 110_000],
    ["largeCasts", 60_000],
  ])("of %s to a stalled function, each of which runs or is reported", async (job, count) => {
    const { ran, errors } = await nodeJob(job, count);
    expect(ran).toBeGreaterThan(1000);
    expect(errors).toEqual({ mailbox_full: count - ran });
  });

  test.each(["unboundedServer", "exitSignals"])("in the job %s", async (job) => {
    expect(await nodeJob(job, 30_000)).toEqual({ errors: { mailbox_full: 1 } });
  });
});

test("a stream of a million rows leaves both heaps flat", async () => {
  const require = [...SOURCES, new URL("../interop/cluster/rows.exs", import.meta.url)];
  const { read, growth, beamGrowth } = await nodeJob("stream", 1_000_000, {
    runtime: "elixir",
    require,
  });
  expect(read).toBe(1_000_000);
  expect(growth).toBeLessThan(2);
  expect(beamGrowth).toBeLessThan(5);
});

test("streams that start slowly lose no row", async () => {
  const count = scaled(400_000);
  expect(await nodeJob("slowStarts", count)).toEqual({ rows: 2 * count, errors: {} });
});

test("clusters and streams that the program drops leave no process on the BEAM", async () => {
  expect(await nodeJob("droppedHandles", 20)).toEqual({ scripts: 1, echo: 1, errors: {} });
});

test("signals, timeouts and reconnects leave our heap and the BEAM's processes and atoms flat", async () => {
  const { growth, processes, atoms, gaps } = await nodeJob("soak", scaled(1_000_000));
  expect(growth).toBeLessThan(2);
  expect(processes).toBeLessThan(3);
  expect(atoms).toBeLessThan(20);
  expect(gaps).toBeGreaterThan(10);
});
