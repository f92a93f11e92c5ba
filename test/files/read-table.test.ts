// `readTable` on tables that OTP wrote, and on those tables damaged in each way that it checks.
import { createHash } from "node:crypto";
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { atom, encode, ex } from "beamterms";
import { readTable } from "beamterms/files";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bytes, u32 } from "../support/bytes.js";
import { root } from "../support/examples.js";
import { scratchFolder } from "../support/folders.js";
import { CLOSED, dumpHeader, itemOf, logOf, OPEN } from "./logs.js";
import { expectAsRecorded, recordedSamples, rowsAt, writeContents } from "./tables.js";

const inScratch = scratchFolder();
let folders = 0;

/** A new folder with these files, and the path of the first. */
function saved(files: Record<string, Uint8Array>, first = Object.keys(files)[0]): string {
  const folder = inScratch(String(folders++));
  writeContents(folder, Object.entries(files));
  return join(folder, first);
}

const refusal = (code, words = "") => ({
  error: { code, message: expect.stringContaining(words) },
});

test.each([25, 29])(
  "what OTP %i wrote after random changes reads as it read there",
  async (otp) => {
    let rows = 0;
    for (const sample of recordedSamples(otp, inScratch())) rows += await expectAsRecorded(sample);
    expect(rows).toBeGreaterThan(1000);
  },
);

const STOCK = readFileSync(join(root, "examples/data/stock.dets"));

describe("the path", () => {
  afterEach(() => vi.restoreAllMocks());

  test("can be a URL, and the options are those of decode", async () => {
    const { rows } = await rowsAt(pathToFileURL(saved({ "a b": STOCK })), { binaries: "bytes" });
    expect(rows.map(({ elements }) => elements[0])).toContainEqual(bytes("tea"));
  });

  test.each([
    [inScratch("absent"), "no_such_file"],
    [inScratch(), "file_error"],
    [saved({ text: bytes("hello") }), "not_table"],
    [saved({ empty: bytes() }), "not_table"],
    [saved({ log: logOf([1]) }), "not_table"],
    [STOCK, "bad_argument"],
    ["a\0b", "bad_argument"],
    [new URL("https://example.com/table"), "bad_argument"],
  ])("is refused if it names no table: %#", async (path, code) => {
    expect(await rowsAt(path)).toMatchObject({
      rows: [],
      error: { name: expect.any(String), code },
    });
  });

  test("is refused if it is a device, which is not opened", async () => {
    expect(await rowsAt("/dev/null")).toMatchObject(refusal("file_error", "not a regular file"));
  });

  test("is refused where there is no file system", async () => {
    vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
    expect(await rowsAt("table")).toMatchObject(refusal("unsupported_runtime", "file system"));
  });

  test("leaves no file open, after an early end or an error", async () => {
    const [sound, cut] = [saved({ t: STOCK }), saved({ t: STOCK.subarray(0, -1) })];
    const before = readdirSync("/dev/fd").length;
    for await (const _ of readTable(sound)) break;
    await rowsAt(cut);
    expect(readdirSync("/dev/fd")).toHaveLength(before);
  });
});

describe("a DETS file", () => {
  const BUCKET = STOCK.indexOf(encode(ex`{"tea", 98}`)) - 12;
  const slotOf = (bucket) =>
    STOCK.indexOf(bytes(STOCK.subarray(bucket, bucket + 4), u32(bucket))) + 4;
  const OTHER = STOCK.indexOf(encode(ex`{"pot", 3}`)) - 12;

  /** The file with numbers written at offsets, and without the checksum of its header. */
  function changed(...edits: [offset: number, value: number][]) {
    const copy = Buffer.from(STOCK).fill(0, 168, 184);
    for (const [offset, value] of edits) copy.writeUInt32BE(value, offset);
    return copy;
  }

  test("may have no checksum, as the oldest have none", async () => {
    expect((await rowsAt(saved({ t: changed() }))).rows).toHaveLength(2);
  });

  test.each([
    [changed([8, 0]), "table_not_closed", ":dets.open_file"],
    [STOCK.subarray(0, 100), "truncated", "header"],
    [STOCK.subarray(0, -1), "truncated", "cut short"],
    [Buffer.concat([STOCK, bytes(10)]), "truncated", "has grown"],
    [STOCK.with(35, 9), "bad_table", "checksum"],
    [changed([16, 8]), "bad_table", "version 8"],
    [changed([12, 4]), "bad_table", "type"],
    [changed([8, 2]), "bad_table", "neither open nor closed"],
    [changed([24, 2 ** 25]), "bad_table", "more slots"],
    [changed([312, STOCK.length]), "bad_table", "outside the file"],
    [changed([32, 3]), "bad_table", "holds 2 rows, and its header says 3"],
    [changed([28, 3]), "bad_table", "not a tuple with a key"],
    [changed([slotOf(BUCKET), BUCKET + 1]), "bad_table", "no bucket of its own"],
    [changed([slotOf(BUCKET), OTHER]), "bad_table", "no bucket of its own"],
    [changed([BUCKET + 4, 0x3abcdef]), "bad_table", "no bucket starts"],
    [changed([Math.min(BUCKET, OTHER), 999]), "bad_table", "bucket has the wrong size"],
    [changed([BUCKET, 8]), "bad_table", "bucket has the wrong size"],
    [changed([BUCKET + 8, 99]), "bad_table", "row has the wrong size"],
    [changed([BUCKET + 8, 9]), "bad_table", "exactly one term"],
  ])("is refused: %#", async (file, code, words) => {
    expect(await rowsAt(saved({ t: file }))).toMatchObject(refusal(code, words));
  });

  test("has the limits of decode for each row, with offsets in the file", async () => {
    const path = saved({ t: STOCK });
    const offset = Math.min(BUCKET, OTHER) + 8;
    expect((await rowsAt(path, { maxBytes: 5 })).error).toMatchObject({
      code: "too_large",
      offset,
    });
    expect((await rowsAt(path, { maxElements: 1 })).error).toMatchObject({
      code: "too_many_elements",
      offset: offset + 7,
    });
  });
});

describe("an ETS dump", () => {
  const ROWS = [ex`{1, "a"}`, ex`{2, "b"}`];
  const digestOf = (terms) =>
    createHash("md5")
      .update(Buffer.concat(terms.map((term) => encode(term))))
      .digest();
  const trailer = (fields) => [atom("$end_of_table"), fields];
  const [counted, hashed] = [dumpHeader(2, ["object_count"]), dumpHeader(2, ["md5sum"])];
  const md5 = trailer(ex`[md5: ${digestOf([hashed, ...ROWS])}]`);

  test.each([
    [[dumpHeader(2), ...ROWS]],
    // A row was inserted during the dump.
    [[dumpHeader(1), ...ROWS]],
    [[dumpHeader(9, ["object_count"]), ...ROWS, trailer(ex`[count: 2]`)]],
    [[hashed, ...ROWS, md5]],
  ])("gives only its rows: %#", async (terms) => {
    expect(await rowsAt(saved({ t: logOf(terms) }))).toEqual({ rows: ROWS });
  });

  test.each([
    [[dumpHeader(3), ...ROWS], "truncated", "2 rows of 3"],
    [[counted, ...ROWS], "truncated", "without its trailer"],
    [[counted, ROWS[0], trailer(ex`[count: 2]`)], "bad_table", "trailer disagrees"],
    [[counted, ...ROWS, trailer([])], "bad_table", "no count"],
    [[hashed, ROWS[0], ex`{2, "c"}`, md5], "bad_table", "MD5"],
    [[hashed, ...ROWS, md5, ROWS[0]], "bad_table", "follows"],
    [[dumpHeader(1), 7], "bad_table", "not a tuple"],
    [[dumpHeader("2")], "bad_table", "header"],
    [[dumpHeader(0, [], 2)], "bad_table", "version 1"],
  ])("is refused before its first row: %#", async (terms, code, words) => {
    expect(await rowsAt(saved({ t: logOf(terms) }))).toMatchObject({
      rows: [],
      ...refusal(code, words),
    });
  });

  test.each([
    ["written to", (path) => appendFileSync(path, "x")],
    ["emptied", (path) => writeFileSync(path, "")],
  ])("that is %s while it is read is refused", async (_, change) => {
    const path = saved({
      t: logOf([dumpHeader(3), ...[1, 2, 3].map((n) => ex`{${n}, ${"x".repeat(70_000)}}`)]),
    });
    const rows = readTable(path);
    await rows.next();
    change(path);
    await expect(rows.next()).rejects.toMatchObject({ code: "table_changed" });
  });
});

describe("a wrap log", () => {
  const indexOf = (present) => bytes(0, 0, 0, 0, 0, 2, u32(present), new Uint8Array(8 * 3));
  const RING = {
    "log.idx": indexOf(2),
    "log.siz": bytes(2, u32(0), u32(100), u32(4)),
    "log.1": logOf([3]),
    "log.2": logOf([4], OPEN),
    "log.3": logOf([1]),
    "log.4": logOf([2]),
    // It lies outside the ring.
    "log.5": logOf([0]),
  };
  const ringWith = (changes) =>
    saved(
      Object.fromEntries(Object.entries({ ...RING, ...changes }).filter(([, file]) => file)),
      "log",
    );

  test("is read from the file after the present one", async () => {
    expect(await rowsAt(ringWith({}))).toEqual({ rows: [1, 2, 3, 4] });
    expect(await rowsAt(ringWith({ "log.3": null }))).toEqual({ rows: [2, 3, 4] });
    expect(await rowsAt(ringWith({ "log.3": bytes() }))).toEqual({ rows: [2, 3, 4] });
  });

  test.each([
    [{ "log.1": null }, "no_such_file", "log.1"],
    [{ "log.2": null }, "no_such_file", "log.2"],
    [{ "log.idx": indexOf(1), "log.3": null }, "no_such_file", "log.3"],
    [{ "log.idx": indexOf(1), "log.3": null, "log.4": null }, "no_such_file", "log.3"],
    [{ "log.siz": null }, "file_error", "log.siz"],
    [{ "log.siz": bytes(1) }, "bad_log", "in log.siz"],
    [{ "log.idx": indexOf(0) }, "bad_log", "in log.idx"],
    [{ "log.idx": indexOf(2).subarray(0, -1) }, "bad_log", "in log.idx"],
    [{ "log.4": logOf([2]).subarray(0, -1) }, "truncated", "in log.4, the log is cut"],
    [{ "log.4": logOf([2]).with(16, 0) }, "bad_log", "in log.4, the log is damaged"],
  ])("is refused: %#", async (changes, code, words) => {
    expect(await rowsAt(ringWith(changes))).toMatchObject(refusal(code, words));
  });

  test("that moves on to its next file while it is read is refused", async () => {
    const name = ringWith({});
    const terms = readTable(name);
    await terms.next();
    writeFileSync(`${name}.idx`, indexOf(3));
    await expect(terms.next()).rejects.toMatchObject({ code: "table_changed" });
  });
});

describe("a Mnesia table", () => {
  // This schema has the tables `set`, `ordered` and `Elixir.Shop.Bag`.
  const recorded = recordedSamples(29, inScratch()).at(-1).folder;
  const SCHEMA = readFileSync(join(recorded, "db/schema.DAT"));
  const header = (kind) => ex`{:log_header, ${atom(kind)}, ~c"1.0", ~c"4.26", :a@h, {0, 0, 0}}`;
  const OLD = ex`{:set, 1, :old}`;
  const WRITE = ex`{{:set, 1}, {:set, 1, :new}, :write}`;
  const commit = (changes, { decision = atom("presume_commit"), ops = [] } = {}) =>
    ex`{:commit, :a@h, ${decision}, [], ${changes}, [], [], ${ops}}`;
  const decision = (outcome) => ex`{:decision, {:tid, 1}, ${atom(outcome)}, [:a@h, :b@h], []}`;
  const latest = (...terms) => ({ "LATEST.LOG": logOf([header("trans_log"), ...terms], OPEN) });
  const schemaOp = (op) => latest(commit([], { ops: [op] }));
  const tableWith = (files, name = "set", rows = [OLD]) =>
    saved({
      [`${name}.DCD`]: logOf([header("dcd_log"), ...rows]),
      "schema.DAT": SCHEMA,
      ...latest(),
      ...files,
    });

  test.each([
    [{}, "old"],
    [{ "LATEST.LOG": bytes() }, "old"],
    [{ "set.DCL": logOf([header("dcl_log"), WRITE]) }, "new"],
    [
      latest(commit([WRITE], { decision: decision("presume_abort") }), decision("committed")),
      "new",
    ],
    [latest(commit([WRITE], { decision: decision("presume_abort") }), decision("aborted")), "old"],
    // The undecided transaction and the deletion are of another table.
    [
      latest(commit([ex`{{:ordered, 1}, 1, :delete}`], { decision: decision("presume_abort") })),
      "old",
    ],
    [schemaOp(ex`{:op, :delete_table, [name: :ordered]}`), "old"],
    [schemaOp(ex`{:op, :del_table_copy, :disc_copies, :b@h, [name: :set]}`), "old"],
    [schemaOp(ex`{:op, :rec, :disc_copies, {{:set, 1}, [{:set, 1, :new}], :write}}`), "new"],
  ])("has the changes in its logs: %#", async (files, value) => {
    expect(await rowsAt(tableWith(files))).toEqual({ rows: [ex`{:set, 1, ${atom(value)}}`] });
  });

  test.each([
    [
      latest(commit([WRITE], { decision: decision("presume_abort") }), decision("unclear")),
      "in LATEST.LOG, only the other nodes, [:b@h], know",
    ],
    [schemaOp(ex`{:op, :delete_table, [name: :set]}`), "unfinished :delete_table"],
    [schemaOp(ex`{:op, :del_table_copy, :disc_copies, :a@h, [name: :set]}`), "unfinished"],
    [{ ...schemaOp(ex`{:op, :dump_table, 1, [name: :set]}`), "set.DMP": CLOSED }, "unfinished"],
    [
      latest(commit([WRITE]), commit([], { ops: [ex`{:op, :restore_recreate, [name: :set]}`] })),
      "restore again",
    ],
    [{ "FALLBACK.BUP": CLOSED }, "FALLBACK.BUP"],
  ])("is refused while it is unsettled: %#", async (files, words) => {
    const result = await rowsAt(tableWith(files));
    expect(result).toMatchObject({ rows: [], ...refusal("unsettled_table", words) });
  });

  test("is refused without its directory, or under another name", async () => {
    const table = logOf([header("dcd_log"), OLD]);
    for (const files of [
      { "set.DCD": table },
      { "set.DCD": CLOSED },
      { "copy.DCD": table, "schema.DAT": SCHEMA },
      { copy: table },
      { "set.DCD": table, "schema.DAT": SCHEMA },
    ]) {
      expect(await rowsAt(saved(files))).toMatchObject(refusal("unsettled_table", "whole"));
    }
  });

  test("is found through a link", async () => {
    mkdirSync(inScratch("links"));
    symlinkSync(tableWith(latest(commit([WRITE]))), inScratch("links", "table"));
    expect(await rowsAt(inScratch("links", "table"))).toEqual({ rows: [ex`{:set, 1, :new}`] });
  });

  test.each([
    [
      { "set.DCL": logOf([ex`{{:set, 1}, 1, :shred}`]) },
      "in set.DCL, the table is damaged: a change",
    ],
    [{ "set.DCL": logOf([7]) }, "a change is not"],
    [{ "set.DCL": logOf([ex`{{:set, 1}, {:set}, :write}`]) }, "not a tuple with a key"],
    [{ "set.DCL": logOf([ex`{{:set, 1}, {:set, "1"}, :update_counter}`]) }, "a change is not"],
    [latest(ex`{:commit, :a@h}`), "a transaction is not"],
    [latest(ex`{:kommit, :a@h}`), "a term is not"],
    [schemaOp(ex`{:op, :rec, :disc_copies, 7}`), "a change is not"],
    [{ "set.DCD": logOf([7]) }, "not a tuple with a key"],
    [{ "set.DCD": logOf([OLD, OLD]), ...latest(commit([WRITE])) }, "a key is repeated"],
    [{ "schema.DAT": bytes("hello") }, "in schema.DAT"],
  ])("is refused if it is damaged: %#", async (files, words) => {
    expect(await rowsAt(tableWith(files))).toMatchObject(refusal("bad_table", words));
  });

  test("is refused if the schema gives it an unknown type", async () => {
    const schema = Buffer.from(
      SCHEMA.toString("latin1").replaceAll("ordered_set", "ordered_bag"),
      "latin1",
    );
    const path = tableWith({ "schema.DAT": schema }, "ordered");
    expect(await rowsAt(path)).toMatchObject(refusal("bad_table", "type is unknown"));
  });

  test("is refused if a log is cut short, or schema.DAT is open", async () => {
    const cut = { "set.DCL": logOf([WRITE]).subarray(0, -1) };
    expect(await rowsAt(tableWith(cut))).toMatchObject(refusal("truncated", "in set.DCL"));
    const open = { "schema.DAT": SCHEMA.with(11, 0) };
    expect(await rowsAt(tableWith(open))).toMatchObject(
      refusal("table_not_closed", "in schema.DAT"),
    );
  });

  test("can be a link to another disk", async () => {
    const path = tableWith(latest(commit([WRITE])));
    renameSync(path, inScratch("set.DCD"));
    symlinkSync(inScratch("set.DCD"), path);
    expect(await rowsAt(path)).toEqual({ rows: [ex`{:set, 1, :new}`] });
  });

  test.each([
    [4, { rows: [ex`{:set, 1, :new}`] }],
    [5, { rows: [], ...refusal("table_changed") }],
  ])(
    "is read again if Mnesia moves its logs meanwhile, which happens %i times",
    async (times, result) => {
      const path = tableWith({ "set.DCL": logOf([WRITE]) });
      const fs = process.getBuiltinModule("node:fs/promises");
      const { open } = fs;
      let moves = 0;
      const spy = vi.spyOn(fs, "open").mockImplementation((file, ...rest) => {
        if (file.endsWith("schema.DAT") && moves++ < times) {
          appendFileSync(path.replace(".DCD", ".DCL"), itemOf(encode(WRITE)));
        }
        return open(file, ...rest);
      });
      const found = await rowsAt(path);
      spy.mockRestore();
      expect(found).toMatchObject(result);
    },
  );

  test("holds its changes within maxMemory", async () => {
    const path = tableWith({
      "set.DCL": Buffer.concat([CLOSED, ...Array(999).fill(itemOf(encode(WRITE)))]),
    });
    expect(await rowsAt(path, { maxMemory: 100_000 })).toMatchObject(
      refusal("too_much_memory", "logged changes"),
    );
    expect((await rowsAt(path, { maxMemory: 1_000_000 })).rows).toHaveLength(1);
  });

  describe("that is a bag", () => {
    const BAG = "Elixir.Shop.Bag";
    const row = (value) => ex`{Shop.Bag, 1, ${value}}`;
    const change = (operation, value) => ex`{{Shop.Bag, 1}, ${value}, ${atom(operation)}}`;
    const bagWith = (values, changes) =>
      tableWith({ [`${BAG}.DCL`]: logOf(changes) }, BAG, values.map(row));

    test("compares its rows with deleted maps within maxCollisions", async () => {
      const maps = Array.from({ length: 20 }, (_, n) => ex`%{n: ${n}}`);
      const deletes = maps.map((map) => change("delete_object", row([map])));
      const writes = maps.map((map) => change("write", row(map)));
      for (const path of [bagWith(maps, deletes), bagWith([], [...writes, ...deletes])]) {
        expect((await rowsAt(path, { maxCollisions: 400 })).rows).toHaveLength(20);
        expect(await rowsAt(path, { maxCollisions: 399 })).toMatchObject(
          refusal("too_many_collisions"),
        );
      }
    });

    test("has no counter", async () => {
      const path = bagWith([], [change("update_counter", ex`{Shop.Bag, 1}`)]);
      expect(await rowsAt(path)).toMatchObject(refusal("bad_table", "counter"));
    });
  });
});
