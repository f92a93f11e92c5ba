// Tables that the BEAM on PATH writes must read here as that BEAM reads them.
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { atom, ex, float, Pid, tuple } from "beamterms";
import { describe, expect, test } from "vitest";
import { expectAsRecorded, rowsAt } from "../test/files/tables.js";
import { beamterms } from "../test/support/command.js";
import { scratchFolder } from "../test/support/folders.js";
import { liveBeam, skipElixir } from "./live.js";
import { judge, samplesOf } from "./tables.js";

const inScratch = scratchFolder();
const SEED = Number(process.env.SEED ?? 1);
/** A multiple of the counts below, for a longer run. */
const RUNS = Number(process.env.RUNS ?? 1);

test.each([
  ["dets", 30],
  ["ets", 30],
  ["wrap", 40],
  ["mnesia", 15],
])("after random changes, each %s sample reads as on the BEAM", async (kind, count) => {
  let rows = 0;
  for await (const sample of samplesOf(kind, inScratch(), SEED, RUNS * count)) {
    rows += await expectAsRecorded(sample);
    rmSync(sample.folder, { recursive: true });
  }
  expect(rows).toBeGreaterThan(count);
});

const WRITES = ex`[{:write, 1, "a"}, {:write, 2, "b"}, {:write, 3, "c"}]`;

test("a DETS file of many segments, in more than one part of its hash table", async () => {
  await judge("fill_dets", inScratch("large"), 140_000, 1);
  const keys = (await rowsAt(inScratch("large"))).rows.map(({ elements }) => elements[0]);
  expect(keys.sort((a, b) => a - b)).toEqual(Array.from({ length: 140_000 }, (_, i) => i + 1));
});

test.skipIf(skipElixir)(
  "a DETS file that was not closed is refused, and the cure works",
  async () => {
    const file = inScratch("crashed");
    await judge("write_dets", file, [], WRITES, atom("crash"));
    const { status, out, err } = await beamterms(["decode", file]);
    expect([status, out]).toEqual([2, ""]);
    const [, cure] = /in iex: (.*) \(at byte 8\)/.exec(err);
    await (await liveBeam("elixir")).eval(cure.replace("COPY", file));
    expect((await rowsAt(file)).rows).toHaveLength(3);
  },
);

test.each([[[]], [["object_count"]], [["md5sum"]]])(
  "an ETS dump with %j that is cut anywhere is refused, as by the BEAM",
  async (extras) => {
    await judge("write_ets", inScratch("dump"), [], WRITES, extras.map(atom));
    const whole = readFileSync(inScratch("dump"));
    for (let end = whole.length - 120; end < whole.length; end++) {
      writeFileSync(inScratch("cut"), whole.subarray(0, end));
      expect(await judge("read_ets", inScratch("cut"))).toBe(atom("error"));
      expect(await rowsAt(inScratch("cut"))).toMatchObject({
        rows: [],
        error: { code: "truncated" },
      });
    }
  },
);

describe("a Mnesia directory", () => {
  let count = 0;
  /** A directory whose table `t` has had these steps. */
  async function written(steps, storage = "disc_copies") {
    const folder = inScratch(`db${count++}`);
    await judge("write_mnesia", folder, [ex`{:t, :set, ${atom(storage)}}`], steps, atom("stop"));
    return folder;
  }
  async function expectRows(folder, rows, file = "t.DCD") {
    expect(await judge("read_mnesia", folder, [atom("t")])).toEqual([rows]);
    expect(await rowsAt(join(folder, file))).toEqual({ rows });
  }
  const write = (value) => ex`{:dirty, {:t, {:write, 1, ${value}}}}`;
  const node = atom("nonode@nohost");
  const OWNER = new Pid("nonode@nohost", 1, 0, 0);
  const decision = (outcome, nodes) =>
    ex`{:decision, {:tid, 900, ${OWNER}}, ${atom(outcome)}, ${nodes}, []}`;
  const commit = (nodes) =>
    ex`{:commit, ${node}, ${decision("presume_abort", nodes)}, [], [{{:t, 1}, {:t, 1, :new}, :write}], [], [], []}`;

  test.each([
    ["committed", "LATEST.LOG", "new"],
    ["committed", "DECISION_TAB.LOG", "new"],
    ["aborted", "LATEST.LOG", "old"],
    ["unclear", "LATEST.LOG", "old"],
  ])("with a transaction that is %s in %s", async (outcome, log, value) => {
    const folder = await written([write(atom("old")), atom("dump_log")]);
    const decided = decision(outcome, [node]);
    await judge("log_in_mnesia", join(folder, "LATEST.LOG"), [commit([node])]);
    const term = log === "LATEST.LOG" ? decided : tuple(atom("decision_list"), [decided]);
    await judge("log_in_mnesia", join(folder, log), [term]);
    await expectRows(folder, [ex`{:t, 1, ${atom(value)}}`]);
  });

  test("that crashed while it moved PREVIOUS.LOG into the tables", async () => {
    const folder = await written([write(5), ex`{:dirty, {:t, {:count, 1, 2}}}`]);
    const later = await written([atom("dump_log"), ex`{:dirty, {:t, {:count, 1, 10}}}`]);
    renameSync(join(folder, "LATEST.LOG"), join(folder, "PREVIOUS.LOG"));
    renameSync(join(later, "LATEST.LOG"), join(folder, "LATEST.LOG"));
    await expectRows(folder, [ex`{:t, 1, 17}`]);
  });

  test("whose restore Mnesia would lose is refused, and the cure works", async () => {
    const steps = [write(1), ex`{:restore, :recreate_tables}`];
    const folder = await written(steps);
    expect(await judge("read_mnesia", folder, [atom("t")])).toEqual([[]]);
    expect((await rowsAt(join(folder, "t.DCD"))).error).toMatchObject({ code: "unsettled_table" });
    await expectRows(await written([...steps, atom("dump_log")]), [ex`{:t, 1, 1}`]);
  });

  test.each([
    ["disc_copies", "t.DCD", 1, 0],
    ["disc_only_copies", "t.DAT", 1, -2],
    ["disc_only_copies", "t.DAT", float(1), float(-2)],
  ])("whose counter in %s is taken below zero", async (storage, file, start, end) => {
    const folder = await written([write(start), ex`{:dirty, {:t, {:count, 1, -3}}}`], storage);
    await expectRows(folder, [ex`{:t, 1, ${end}}`], file);
  });

  test("whose table is in memory, and was dumped", async () => {
    const steps = [write(1), ex`{:dump_tables, :t}`, write(2), ex`{:restore, :clear_tables}`];
    const folder = await written(steps, "ram_copies");
    await expectRows(folder, [ex`{:t, 1, 1}`]);
  });
});
