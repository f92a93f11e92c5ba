// Tables that the BEAM on PATH writes, after random changes, with the rows that it reads from them.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { atom, ex, float, tuple } from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import type { Sample } from "../test/files/tables.js";
import { liveBeam } from "./live.js";

export const judge = async (name, ...args) => (await liveBeam()).call(`:table_judge.${name}`, args);

const tagged = (tag, ...parts) => fc.tuple(...parts).map((terms) => tuple(atom(tag), ...terms));
const named = (...names) => fc.constantFrom(...names.map((name) => atom(name)));
const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

// Few keys and values, so that changes meet. An ordered set takes 1 and 1.0 for one key, and
// Mnesia's delete_object lets a map match a larger one.
const key = fc.constantFrom(
  1,
  float(1),
  2,
  3,
  2n ** 70n,
  "a",
  atom("a"),
  ex`{1, [2]}`,
  ex`%{id: 1}`,
  ex`%{id: 1, of: 2}`,
  ex`%{id: :_}`,
);
const usual = fc.constantFrom(
  0,
  1,
  float(1),
  -7,
  "é",
  ex`%{a: 1}`,
  ex`%{a: 1, b: 2}`,
  ex`[%{}]`,
  ex`[%{a: :_}]`,
  ex`[%{a: 1}]`,
);
const LARGE = "x".repeat(70_000);
const value = weighted([30, usual], [5, arbitraryTerm()], [1, fc.constant(LARGE)]);
const size = fc.integer({ min: 1, max: 700 });

const change = weighted(
  [60, tagged("write", key, value)],
  [12, tagged("delete", key)],
  [25, tagged("delete_object", key, usual)],
  [25, tagged("count", key, fc.integer({ min: -4, max: 4 }))],
  [3, tagged("fill", size)],
  [3, tagged("thin", size)],
  [1, named("clear")],
);
const many = (step) => fc.array(step, { maxLength: 80, size: "max" });

const MNESIA_TABLES = [
  ["set", "set", "disc_copies"],
  ["ordered", "ordered_set", "disc_copies"],
  ["Elixir.Shop.Bag", "bag", "disc_copies"],
  ["dets_set", "set", "disc_only_copies"],
  ["dets_bag", "bag", "disc_only_copies"],
];
const table = named(...MNESIA_TABLES.map(([name]) => name));
const inTable = fc.tuple(table, change).map((pair) => tuple(...pair));
const mnesiaStep = weighted(
  [150, tagged("dirty", inTable)],
  [60, tagged("transaction", fc.array(inTable))],
  [8, named("dump_log")],
  [1, named("restart")],
  [1, tagged("transform", table)],
  [1, tagged("index", table)],
  [1, tagged("restore", named("clear_tables", "keep_tables"))],
  [1, named("recreate")],
);

const logged = (step) =>
  many(weighted([15, tagged("log", fc.nat())], [3, named("next_file")], [1, step]));

/** Each kind of table: what is drawn for one, and how the BEAM writes and reads it in a folder. */
const KINDS = {
  dets: [
    fc.tuple(
      named("set", "bag", "duplicate_bag"),
      fc.constantFrom(1, 2),
      many(change),
      named("close", "repair"),
    ),
    async (folder, [type, keypos, steps, ending]) => {
      const file = join(folder, "table");
      await judge("write_dets", file, ex`[type: ${type}, keypos: ${keypos}]`, steps, ending);
      return [{ file: "table", rows: await judge("read_dets", file), isOrdered: false }];
    },
  ],
  ets: [
    fc.tuple(
      named("set", "ordered_set", "bag", "duplicate_bag"),
      many(change),
      fc.subarray([atom("object_count"), atom("md5sum")]),
    ),
    async (folder, [type, steps, extras]) => {
      const file = join(folder, "table");
      await judge("write_ets", file, [type], steps, extras);
      const isOrdered = type === atom("ordered_set");
      return [{ file: "table", rows: await judge("read_ets", file), isOrdered }];
    },
  ],
  wrap: [
    // OTP deletes files that are in use if a log grows just after it shrank, as truncating makes it.
    fc.oneof(logged(named("shrink")), logged(named("truncate"))),
    async (folder, steps) => {
      const name = join(folder, "events");
      await judge("write_wrap_log", name, steps);
      return [{ file: "events", rows: await judge("read_wrap_log", name), isOrdered: true }];
    },
  ],
  mnesia: [
    fc.tuple(fc.array(mnesiaStep, { maxLength: 200, size: "max" }), named("stop", "crash")),
    async (folder, [steps, ending]) => {
      const definitions = MNESIA_TABLES.map((parts) => tuple(...parts.map((part) => atom(part))));
      await judge("write_mnesia", join(folder, "db"), definitions, steps, ending);
      const names = MNESIA_TABLES.map(([name]) => atom(name));
      const rows = await judge("read_mnesia", join(folder, "db"), names);
      return MNESIA_TABLES.map(([name, type, storage], i) => ({
        file: `db/${name}.${storage === "disc_copies" ? "DCD" : "DAT"}`,
        rows: rows[i],
        isOrdered: type === "ordered_set",
      }));
    },
  ],
};

export const TABLE_KINDS = Object.keys(KINDS);

/** Has the BEAM write `count` samples of a kind, each in a folder of its own under `parent`. */
export async function* samplesOf(kind, parent, seed, count): AsyncGenerator<Sample> {
  const [arbitrary, write] = KINDS[kind];
  for (const [i, drawn] of fc.sample(arbitrary, { seed, numRuns: count }).entries()) {
    const folder = join(parent, `${kind}-${i}`);
    mkdirSync(folder, { recursive: true });
    yield { folder, tables: await write(folder, drawn) };
  }
}
