// The kit draws inputs from the code under test.
import { writeFileSync } from "node:fs";
import { atom, ex, inspect, isAtom, isInteger } from "beamterms";
import * as s from "beamterms/schema";
import { agree, agreeOnServer, MismatchError, record, startBeam } from "beamterms/testing";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { scratchFolder } from "../test/support/folders.js";
import { startCluster } from "./cluster/cluster.js";
import { skipElixir } from "./live.js";

const inScratch = scratchFolder();
const source = (name) => new URL(`hints/${name}`, import.meta.url);
const options = { runtime: "erlang", require: [source("subjects.erl")], timeout: 120_000 };
const cluster = await startCluster();
const erlang = await cluster.beam(options);
const elixir = skipElixir
  ? undefined
  : await startBeam({ require: [source("subjects.exs")], timeout: 120_000 });
afterAll(() => Promise.all([cluster.stop(), elixir?.stop()]));

const Keyword = s.list(s.tuple(s.atom(), s.term));

/** The argument lists that a check draws, and its summary. The BEAM itself stands in for the port. */
async function drawn(beam, name, args, more = {}) {
  const call = s.remote(name, args, s.term);
  const cases = [];
  const port = (...values) => cases.push(values) && call(beam, ...values);
  return { ...(await agree(port, { beam, call, seed: 1, ...more })), cases };
}

describe("in Erlang", () => {
  const Pile = s.tuple(s.integerIn({ min: 0 }), s.list(s.bigint));
  const isPile = ([count, items]) => count === items.length && items.every((n) => n >= 1 && n <= 9);
  const texts = async (beam) => (await drawn(beam, ":subjects.code", [s.string])).cases.flat();

  test("texts are the code's own, and have the lengths that it names", async () => {
    const { cases, outcomes } = await drawn(erlang, ":subjects.code", [s.string]);
    expect(cases).toContainEqual(["teapot"]);
    expect(outcomes["a term"]).toBe(1000);
    expect(cases.some(([text]) => /^x-.{17}$/.test(text))).toBe(true);
  });

  test("an option has its name and its default's type", async () => {
    const { cases, raised } = await drawn(erlang, ":subjects.padding", [Keyword]);
    const margins = cases.flat(2).filter(([key]) => key === "margin");
    expect([raised, margins.length > 300]).toEqual([0, true]);
    expect(margins.map(([, value]) => value)).toContain(0);
  });

  test("an opaque value is built by its constructors, and shrinks to one that they built", async () => {
    const { cases, notes } = await drawn(erlang, ":subjects.depth", [s.bigint, Pile]);
    expect([cases.filter(([, pile]) => !isPile(pile)), notes]).toEqual([[], undefined]);
    expect(Math.max(...cases.map(([, [count]]) => count))).toBeGreaterThan(20);
    const call = s.remote(":subjects.depth", [s.bigint, Pile], s.integer);
    const shallow = (item, [, items]) => [...items.slice(0, 2), item].indexOf(item);
    const { args } = await rejection(agree(shallow, { beam: erlang, call, seed: 1 }));
    expect(inspect(args[1], { charlists: "as_lists" })).toMatch(/^\{3, \[\d, \d, \d\]\}$/);
  });

  test("it is drawn by its fields if only its empty value can be built without effects", async () => {
    const { cases, notes } = await drawn(erlang, ":subjects.count", [s.list(s.term)]);
    expect(cases.some(([tickets]) => tickets.length > 1)).toBe(true);
    expect(notes.join()).toMatch(/issue was not run.*tickets is drawn field by field/);
    expect(await erlang.call(":persistent_term.get", [atom("ticket_issued"), false])).toBe(false);
  });

  test("or if a constructor never returns", async () => {
    const { notes } = await drawn(erlang, ":subjects.height", [s.list(s.literal(1))], {
      runs: 100,
    });
    expect(notes.join()).toMatch(/grow was given up.*plant is drawn field by field/);
  });

  test("or if few built values fit the schema, or a part of it has a generator", async () => {
    const Item = s.integerIn({ min: 50 });
    const args = [s.bigint, s.tuple(s.integerIn({ min: 0 }), s.list(Item))];
    const { cases, notes } = await drawn(erlang, ":subjects.depth", args);
    expect([cases.some(([, [, items]]) => items.length > 1), notes]).toEqual([
      true,
      [expect.stringContaining("field by field")],
    ]);
    const Digit = s.integerIn({ min: 1, max: 9 });
    const generators = [[Digit, fc.constant(7)]];
    const given = await drawn(
      erlang,
      ":subjects.depth",
      [s.bigint, s.tuple(s.bigint, s.list(Digit))],
      { generators },
    );
    expect(new Set(given.cases.flatMap(([, [, items]]) => items))).toEqual(new Set([7]));
  });

  test("a peer's code is read, and none of its constructors is run", async () => {
    const peer = await (await cluster.node()).connect(erlang.name);
    expect(await texts(peer)).toEqual(await texts(erlang));
    await erlang.eval("erlang:trace_pattern({subjects, '_', '_'}, true, [call_count])");
    const { notes } = await drawn(peer, ":subjects.depth", [s.bigint, Pile], { runs: 100 });
    expect(notes).toEqual([
      expect.stringMatching(/:subjects\.pile .* no constructor is run on a Peer/),
    ]);
    const calls = (name) =>
      erlang.eval(`element(2, erlang:trace_info({subjects, ${name}}, call_count))`);
    expect([await calls("empty, 0"), await calls("push, 2"), await calls("depth, 2")]).toEqual([
      0, 0, 200,
    ]);
  });

  test("a result that 1,000 cases would miss is looked for, though not on a peer", async () => {
    const refusing = (beam, name) =>
      rejection(agree(() => false, { beam, call: s.remote(name, [s.string], s.boolean), seed: 1 }));
    expect(await refusing(erlang, ":subjects.lucky")).toBeInstanceOf(MismatchError);
    const peer = await (await cluster.node()).connect(erlang.name);
    await erlang.eval("erlang:trace_pattern({subjects, never, 1}, true, [call_count])");
    expect((await refusing(peer, ":subjects.never")).message).toContain("the same result");
    expect(
      await erlang.eval("element(2, erlang:trace_info({subjects, never, 1}, call_count))"),
    ).toBe(1000);
  });

  test("a seed draws the same cases on another VM, and another seed draws others", async () => {
    await using other = await startBeam(options);
    const piles = async (beam, seed) =>
      (await drawn(beam, ":subjects.depth", [s.bigint, Pile], { seed })).cases;
    expect(await piles(other, 1)).toEqual(await piles(erlang, 1));
    expect(await piles(other, 2)).not.toEqual(await piles(erlang, 1));
  });

  test("without debug information the spec alone serves, and the summary says so", async () => {
    writeFileSync(inScratch("bare.erl"), "-module(bare). -export([f/1]). f(N) -> N.");
    const compile = "compile:file(binary_to_list(F), [{outdir, binary_to_list(D)}])";
    await erlang.eval(compile, { F: inScratch("bare.erl"), D: inScratch() });
    await using beam = await startBeam({ runtime: "erlang", paths: [inScratch()] });
    expect(await drawn(beam, ":bare.f", [s.bigint])).toMatchObject({
      notes: [":bare has no debug information, so inputs come from the spec alone"],
    });
  });

  describe("an input on which the BEAM hangs", () => {
    const beam = erlang.with({ timeout: 1000 });
    const stall = {
      beam,
      call: s.remote(":subjects.stall", [s.list(s.integer)], s.integer),
      seed: 3,
    };

    test.each([
      ["agree", () => agree(({ length }) => length, stall)],
      ["record", () => record(inScratch("stall.jsonl"), stall)],
    ])("is shrunk by %s, and has its seed", async (_, check) => {
      const error = await rejection(check());
      expect(error.code).toBe("beam_timeout");
      expect(error.message).toMatch(
        /^:subjects\.stall\((\[71\]|~c"G")\) did not return within 1000 ms.*\n.*seed 3, shrunk/,
      );
    });

    test("is reported with its own step, even after one that was not compared", async () => {
      const total = s.remote(":subjects.total", [s.term, Keyword], s.integer);
      const raising = { call: total, run: () => JSON.parse("") };
      const commands = [...Array(20).fill(raising), { call: ":subjects.wait", run() {} }];
      const start = { call: ":subjects.start" };
      const { message } = await rejection(
        agreeOnServer(() => ({}), { beam, start, commands, seed: 1 }),
      );
      expect(message.match(/(?<=^ {4}:subjects\.).*/gm)).toEqual(["wait(server)"]);
    });

    test("is never shrunk to one that is only slow", async () => {
      const call = s.remote(":subjects.slow", [s.integerIn({ min: 0 })], s.term);
      const inputs = fc.tuple(fc.noBias(fc.nat()));
      const { message } = await rejection(agree((n) => n, { beam, call, inputs, seed: 1 }));
      expect(
        Number(/slow\((\d+)\) did not return within 1000 ms/.exec(message)[1]),
      ).toBeGreaterThan(900);
    });
  });
});

describe.skipIf(skipElixir)("in Elixir", () => {
  const hasRun = (key) => elixir.call(":persistent_term.get", [atom(key), false]);

  test("a function that always gives :error is no parser", async () => {
    const Parsed = s.union(s.tuple(s.atom("ok"), s.term), s.atom("error"));
    const call = s.remote("Version.parse", [s.string], Parsed);
    expect(await rejection(agree(() => "error", { beam: elixir, call }))).toBeInstanceOf(
      MismatchError,
    );
  });

  test("literals come from the modules that a function calls too, with their neighbours", async () => {
    const { cases } = await drawn(elixir, "Subject.fare", [s.string, s.integer]);
    expect(cases.flat()).toEqual(expect.arrayContaining(["Réunion", 48_610, 48_611, 48_612]));
  });

  test.each(["plate?", "colour?"])("texts have the form that %s takes", async (name) => {
    const call = s.remote(`Subject.${name}`, [s.string], s.boolean);
    const { outcomes } = await agree((text) => call(elixir, text), { beam: elixir, call, seed: 1 });
    expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(30);
  });

  test("a doctest's arguments are read and varied, and it is never run", async () => {
    const Subject = s.struct(
      "Subject",
      { size: s.integer, label: s.nullable(s.string) },
      { row: { initial: { size: 3 } } },
    );
    const { cases } = await drawn(elixir, "Subject.shown", [Subject, s.term]);
    const shown = inspect(ex`{-41, ~D[1987-06-05], 2..4, [:tin, :zinc]}`);
    const known = cases.filter(([{ size, label }]) => size === 3 && label === "quartz");
    const seconds = known.map(([, second]) => inspect(second));
    expect(seconds).toContain(shown);
    expect(seconds).toContain(shown.replace("-41", "-40"));
    expect(await hasRun("doctest_ran")).toBe(false);
  });

  test("each option has the type that its default or its use shows", async () => {
    const { cases, raised, skipped } = await drawn(elixir, "Subject.styled", [Keyword]);
    const kindOf = (value) =>
      isAtom(value) ? inspect(value) : isInteger(value) && value >= 0 ? "natural" : typeof value;
    const kinds = (name) =>
      [
        ...new Set(cases.flat(2).flatMap(([key, value]) => (key === name ? [kindOf(value)] : []))),
      ].sort();
    expect(["width", "marker", "loud", "align", "suffix"].map(kinds)).toEqual([
      ["natural"],
      ["string"],
      ["false", "true"],
      [":centre", ":east", ":west"],
      ["string"],
    ]);
    expect([raised, skipped]).toEqual([0, undefined]);
  });

  test("a case that raises on an option whose type was guessed is skipped", async () => {
    const { raised, skipped, notes } = await drawn(elixir, "Subject.opaque_use", [Keyword], {
      allowConstant: true,
    });
    expect([raised, skipped > 0, notes]).toEqual([
      0,
      true,
      ["the type of the option :digits is a guess"],
    ]);
  });

  test("a port that ignores an option which makes the original raise fails", async () => {
    const call = s.remote("Subject.strict", [s.integer, Keyword], s.integer);
    const { args } = await rejection(agree((n) => n, { beam: elixir, call, seed: 1 }));
    expect(inspect(args)).toBe("[-1, [strict: true]]");
  });

  test("a doctest's option gives way to the user's generator", async () => {
    const Limit = s.integerIn({ min: 0 });
    const generators = [[Limit, fc.constantFrom(1, 2)]];
    const { cases } = await drawn(elixir, "Subject.limited", [s.list(s.tuple(s.atom(), Limit))], {
      generators,
    });
    expect(new Set(cases.flat(2).map(([, limit]) => limit))).toEqual(new Set([1, 2]));
  });

  test("a map has the keys that the code matches", async () => {
    const call = s.remote("Subject.params", [s.map(s.term, s.term)], s.nullable(s.integer));
    const { outcomes } = await agree((map) => call(elixir, map), { beam: elixir, call, seed: 1 });
    expect(outcomes["an integer"]).toBeGreaterThan(30);
  });

  describe("an opaque struct", () => {
    const Ledger = s.struct("Subject.Ledger", {
      entries: s.map(s.string, s.bigint),
      total: s.bigint,
    });
    const args = [s.list(Ledger), s.string];

    test("is built at any depth, by no constructor that has effects", async () => {
      const { cases, notes } = await drawn(elixir, "Subject.Ledger.fetch", args);
      const sumOf = ({ entries }) => [...entries.values()].reduce((a, b) => a + b, 0n);
      expect(
        cases.flatMap(([ledgers]) => ledgers).filter((one) => sumOf(one) !== one.total),
      ).toEqual([]);
      expect(notes.toSorted()).toEqual(
        ["checked", "saved"].map(
          (name) => `Subject.Ledger.${name} was not run, as it may have effects`,
        ),
      );
      expect(await hasRun("constructor_had_effect")).toBe(false);
      const hits = cases.filter(([ledgers, name]) =>
        ledgers.some(({ entries }) => entries.has(name)),
      );
      expect(hits.length).toBeGreaterThan(200);
    });

    test("is drawn by its fields if its schema takes few of those", async () => {
      const Dated = s.struct("Subject.Ledger", {
        entries: s.map(s.date, s.bigint),
        total: s.bigint,
      });
      const { cases, notes } = await drawn(elixir, "Subject.Ledger.fetch", [
        s.list(Dated),
        s.string,
      ]);
      expect(cases.some(([ledgers]) => ledgers.some(({ entries }) => entries.size > 0))).toBe(true);
      expect(notes).toContainEqual(expect.stringContaining("few that were built fit"));
    });

    test("comes from the user's generator, if there is one", async () => {
      const generators = [
        [Ledger, fc.nat(9).map((n) => ({ entries: new Map(), total: BigInt(n) }))],
      ];
      const { cases, notes } = await drawn(elixir, "Subject.Ledger.fetch", args, { generators });
      expect(
        cases.flatMap(([ledgers]) => ledgers).filter(({ entries }) => entries.size > 0),
      ).toEqual([]);
      expect(notes).toBeUndefined();
    });
  });
});
