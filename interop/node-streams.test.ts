// `stream`. stress/distribution.test.ts reads a million rows.
import { setTimeout } from "node:timers/promises";
import { ArgumentError, atom, erl, ex } from "beamterms";
import * as s from "beamterms/schema";
import { afterAll, afterEach, describe, expect, test } from "vitest";
import { rejection, thrown } from "../test/support/errors.js";
import { SOURCES, startCluster } from "./cluster/cluster.js";
import { skipElixir } from "./live.js";

const cluster = await startCluster();
afterAll(() => cluster.stop());
const elixir = {
  runtime: "elixir",
  require: [...SOURCES, new URL("cluster/rows.exs", import.meta.url)],
};
const beam = await cluster.beam(skipElixir ? {} : elixir);
await beam.call(":probe.start", [erl`{local, notes}`]);
const node = await cluster.node();
const peer = await node.connect(beam.name);

const upTo = (last) => Array.from({ length: last }, (_, i) => i + 1);
const notes = () => beam.call(":shop.notes");
const Row = s.object({ id: s.integer, name: s.string });

/** The rows that came, and the error that ended them. */
async function drain(stream, onRow = (_row) => {}) {
  const rows = [];
  try {
    for await (const row of stream) await onRow(rows.push(row));
  } catch (error) {
    return { rows, error };
  }
  return { rows };
}

afterEach(() => expect.poll(() => beam.call(":probe.scripts"), { timeout: 10_000 }).toEqual([]));

test.each([0, 1, 498, 499, 500, 1000, 2345])(
  "a list of %i comes whole and in order",
  async (last) => {
    expect(await drain(peer.stream(":lists.seq", [1, last]))).toEqual({ rows: upTo(last) });
  },
);

test("a remote types the arguments, and its list the rows", async () => {
  const names = s.remote(":lists.reverse", [s.list(s.atom())], s.list(s.atom()));
  expect(await drain(peer.stream(names, [["a", "b"]]))).toEqual({ rows: ["b", "a"] });
  expect(thrown(() => peer.stream(names, [[1]])).code).toBe("schema_mismatch");
  const vague = s.remote(":lists.reverse", [], s.union(s.list(s.integer), s.list(s.string)));
  expect(thrown(() => peer.stream(vague, []))).toBeInstanceOf(ArgumentError);
});

test("a row that does not fit ends it, after those before", async () => {
  const stream = peer.stream(":lists.reverse", [[3, "two", 1]], { schema: s.integer });
  expect(await drain(stream)).toMatchObject({
    rows: [1],
    error: { code: "schema_mismatch", term: "two" },
  });
});

test("a function that fails throws as a call does", async () => {
  expect((await drain(peer.stream(":lists.nothing"))).error.code).toBe("undefined_function");
  expect((await drain(peer.stream(":erlang.throw", [1]))).error).toMatchObject({
    kind: "throw",
    reason: 1,
  });
});

test("an abort ends it between two rows", async () => {
  const controller = new AbortController();
  const stream = peer.with(controller).stream(":lists.seq", [1, 5000]);
  expect(await drain(stream, () => controller.abort("enough"))).toEqual({
    rows: [1],
    error: "enough",
  });
});

test("a lost connection throws after the rows that came, and never ends it as if whole", async () => {
  const disconnect = (count) => count === 1 && beam.call(":erlang.disconnect_node", [node.atom]);
  const { rows, error } = await drain(peer.stream(":lists.seq", [1, 5000]), disconnect);
  expect(error.code).toBe("no_connection");
  expect(rows.length).toBeGreaterThanOrEqual(1);
  expect(rows).toEqual(upTo(rows.length));
});

describe.skipIf(skipElixir)("an Elixir enumerable", () => {
  const repo = "Rows.Repo";
  const expectRollback = () =>
    expect.poll(async () => (await notes()).at(-1)).toBe(atom("rollback"));

  test("may be a range, a map or a set, and a remote's type fits each", async () => {
    expect(await drain(peer.stream("Range.new", [1, 3]))).toEqual({ rows: [1, 2, 3] });
    const Pairs = s.map(s.integer, s.string, { as: "pairs" });
    const Members = s.mapSet(s.atom(), { as: "array" });
    const same = (schema, value) =>
      drain(peer.stream(s.remote("Function.identity", [schema], schema), [value]));
    expect(await same(Pairs, [[1, "a"]])).toEqual({ rows: [[1, "a"]] });
    expect(await same(Members, ["a"])).toEqual({ rows: ["a"] });
    const { error } = await drain(peer.stream("Function.identity", [1]));
    expect(error.message).toContain("protocol Enumerable not implemented");
  });

  test("is read whole in one transaction, which commits", async () => {
    const { rows } = await drain(peer.stream("Rows.counted_within", [1200], { schema: Row, repo }));
    expect(rows).toEqual(upTo(1200).map((id) => ({ id, name: `row ${id}` })));
    expect(await notes()).toEqual(erl`[{closed_at, 1201}, commit]`);
  });

  test("runs at most two batches ahead, and is cleaned up by the time that the loop is left", async () => {
    for await (const _ of peer.stream("Rows.counted", [1e9], { repo })) {
      await setTimeout(300);
      break;
    }
    const [closed, ending] = await notes();
    expect(closed.elements[1]).toBeLessThanOrEqual(1001);
    expect(ending).toBe(atom("rollback"));
  });

  test("that raises gives every row before that, and is rolled back", async () => {
    const { rows, error } = await drain(peer.stream("Rows.counted", [2000, 777], { repo }));
    expect(rows.map((row) => row.get(atom("id")))).toEqual(upTo(776));
    expect(error).toMatchObject({
      kind: "error",
      reason: ex`%RuntimeError{message: "no row 777"}`,
    });
    expect(await notes()).toEqual(erl`[{closed_at, 777}, rollback]`);
  });

  test.each([
    ["throw", { kind: "throw", reason: atom("halt") }],
    ["exit", { kind: "exit", reason: atom("normal") }],
    ["kill", { kind: "exit", reason: atom("killed") }],
    ["rollback", { kind: "exit", reason: erl`{error, changed_my_mind}` }],
  ])("that ends by %s is not whole", async (how, error) => {
    expect(await drain(peer.stream("Rows.failing", [atom(how)], { repo }))).toMatchObject({
      rows: [1, 2],
      error,
    });
    await notes();
  });

  test("that blocks gives its rows so far, then times out and is ended", async () => {
    const stream = peer.stream("Rows.then_blocked", [[1, 2, 3]], { timeout: 1000 });
    expect(await drain(stream)).toMatchObject({ rows: [1, 2, 3], error: { code: "beam_timeout" } });
  });

  test("is halted and rolled back when our node closes", async () => {
    const other = await cluster.node();
    const stream = (await other.connect(beam.name)).stream("Rows.counted", [1e9], { repo });
    await stream.next();
    await other.close();
    expect((await drain(stream)).error.code).toBe("no_connection");
    await expectRollback();
  });

  test("is halted by an abort while nobody reads it", async () => {
    const controller = new AbortController();
    const stream = peer.with(controller).stream("Rows.counted", [1e9], { repo });
    await stream.next();
    controller.abort("enough");
    await expectRollback();
    expect(await rejection(stream.next())).toBe("enough");
  });

  test("of wide rows comes in batches that keep within maxBytes", async () => {
    const strict = await (await cluster.node({ maxBytes: 100_000 })).connect(beam.name);
    expect((await drain(strict.stream("Rows.wide", [50, 20_000]))).rows).toHaveLength(50);
    expect((await rejection(strict.stream("Rows.wide", [2, 200_000]).next())).code).toBe(
      "too_large",
    );
  });
});
