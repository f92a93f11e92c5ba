// That the direct paths are really taken, and that they hide nothing. direct.test.ts checks their results.
import assert from "node:assert";
import { format } from "node:util";
import { atom, decode, decodeJS, encode, ex, struct, TermMap, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Decoder } from "../../src/etf/read/decoder.js";
import { Input } from "../../src/etf/read/input.js";
import { Encoder } from "../../src/etf/write/encoder.js";
import * as leaves from "../../src/etf/write/leaves.js";
import { atomExt, binaryExt, bytes, etf, mapExt } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { outcomeOf, readsDirectly, writesDirectly } from "../support/outcomes.js";

afterEach(() => vi.restoreAllMocks());

/** The containers that the decoder makes, or that the encoder is given, while `work` runs. */
function termsIn(work) {
  const [run, put] = [vi.spyOn(Decoder.prototype, "run"), vi.spyOn(Encoder.prototype, "put")];
  work();
  const terms = [...run.mock.results.map(({ value }) => value), ...put.mock.calls.map(([t]) => t)];
  vi.restoreAllMocks();
  return terms.filter(
    (term) => typeof term === "object" && term !== null && term.termType !== "atom",
  );
}

const many = (keyOf) =>
  TermMap.from(Array.from({ length: 40 }, (_, i) => [keyOf((i * 7) % 40), [i + 300]]));
const same = (value) => value;

describe.each([
  ["a schema", same],
  ["a compiled schema", s.compile],
])("%s", (_, prepare) => {
  const Ids = s.list(s.integer);

  test.each([
    ["list", Ids, [1, 300]],
    ["tuple", s.tuple(s.string, s.float, s.bigint, s.boolean), ex`{"é", 1.0, 5, true}`],
    ["object", s.object({ a: Ids, b: s.optional(s.atom()) }), ex`%{a: [300], b: :c}`],
    ["struct", s.struct("User", { on: s.date }), ex`%User{on: ~D[2024-02-29]}`],
    ["tagged", s.tagged("point", { x: Ids }), ex`{:point, [300]}`],
    ["result", s.result(Ids, s.atom("gone")), ex`{:ok, [300]}`],
    ["variant", s.variant({ ids: Ids, one: s.tuple(s.integer) }), ex`{1}`],
    ["nullable", s.nullable(Ids), [300]],
    ["association", s.association(s.struct("User", { a: Ids })), ex`%User{a: [300]}`],
    ["lazy", s.lazy(() => Ids), [300]],
    ["codec", s.codec(Ids, { decode: same, encode: same }), [300]],
    ["small map", s.map(s.atom(), Ids), ex`%{b: [300], a: [301]}`],
    ["record", s.record(s.atom(), Ids), ex`%{b: [300], a: [301]}`],
    ["map as pairs", s.map(s.integer, Ids, { as: "pairs" }), many(Number)],
    ["redacted list", s.redacted(Ids), [300]],
    ["JSON value", s.json, ex`[%{"b" => [300, 1.5, nil], "a" => %{"c" => "é"}}, true]`],
    ["JSON column", s.column(s.record(s.string, s.json)), many(String)],
    ["large map of text", s.map(s.string, Ids), many(String)],
    [
      "large map of integers",
      s.map(
        s.integer,
        s.lazy(() => Ids),
      ),
      many(Number),
    ],
  ])("reads and writes a %s with no term", (_, given, term) => {
    const schema = prepare(given);
    const input = encode(term);
    // The first date of a layout is read as a term.
    const value = schema.decode(input);
    expect(outcomeOf(() => value)).toEqual(outcomeOf(() => given.fromTerm(term)));
    expect(schema.encode(value)).toEqual(encode(given.toTerm(value)));
    expect(termsIn(() => schema.encode(schema.decode(input)))).toEqual([]);
  });

  test("gives objects that nothing can tell from a literal's", () => {
    const value = prepare(s.object({ id: s.integer })).decode(encode(ex`%{id: 1}`));
    assert.deepStrictEqual([value, structuredClone(value)], [{ id: 1 }, { id: 1 }]);
    expect([value.constructor, format(value)]).toEqual([Object, "{ id: 1 }"]);
  });

  test("finds a byte that is not ASCII at every place in text of every length", () => {
    const Text = prepare(s.object({ a: s.string }));
    for (let length = 1; length <= 40; length++) {
      for (let at = 0; at < length; at++) {
        const input = encode(ex`%{a: ${Buffer.alloc(length, "a").fill(0xe1, at, at + 1)}}`);
        expect(thrown(() => Text.decode(input)).message).toContain("not valid UTF-8");
      }
    }
  });

  test("the checks above see a schema that does go by terms", () => {
    const schema = prepare(s.mapSet(s.integer));
    const input = schema.encode(new Set([1]));
    expect(termsIn(() => schema.encode(schema.decode(input)))).toHaveLength(2);
    expect(readsDirectly(() => schema.decode(input))).toBe(false);
    expect(writesDirectly(() => schema.encode(new Set()))).toBe(false);
  });

  test("a bug in a direct reader or writer is thrown, and no second attempt hides it", () => {
    const bug = new TypeError("planted");
    const fail = () => {
      throw bug;
    };
    const schema = prepare(s.tuple(s.integer));
    const input = encode(tuple(1));
    vi.spyOn(leaves, "putTupleHeader").mockImplementationOnce(fail);
    expect(thrown(() => schema.encode([1]))).toBe(bug);
    for (const read of [schema.decode, decodeJS]) {
      vi.spyOn(Input.prototype, "claim").mockImplementationOnce(fail);
      expect(thrown(() => read(input))).toBe(bug);
    }
  });

  test("a map that ends early is a DecodeError, also where its module is looked for", () => {
    const schema = prepare(s.association(s.struct("User", {})));
    const whole = encode(
      TermMap.from([
        [1, "a".repeat(3000)],
        [2, 2],
      ]),
    );
    for (const length of [2500, whole.length - 4, whole.length - 3]) {
      expect(thrown(() => schema.decode(whole.subarray(0, length))).code).toBe("truncated");
    }
  });

  describe("with a Map", () => {
    test("refuses a key that comes twice, in order or not", () => {
      const schema = prepare(s.map(s.bytes, s.integer));
      for (const keys of [
        ["a", "a"],
        ["b", "a", "b"],
      ]) {
        const input = etf(mapExt(keys.map((key) => [binaryExt(key), bytes(97, 1)])));
        expect(thrown(() => schema.decode(input)).code).toBe("duplicate_key");
      }
    });

    test("refuses to write two keys that are one term", () => {
      const write = () =>
        prepare(s.map(s.integerIn(), s.string)).encode(
          new Map([
            [1, "a"],
            [1n, "b"],
          ]),
        );
      expect(thrown(write).message).toContain("1 would be in it twice");
    });
  });

  describe("with fields that repeat", () => {
    const meta = (source) => struct("Meta", { source, state: atom("loaded") });
    const absent = struct("Ecto.Association.NotLoaded", { __field__: atom("posts") });
    const row = (id, __meta__) => struct("Row", { id, __meta__, posts: absent });
    const Rows = prepare(s.list(s.struct("Row", { id: s.integer, posts: s.association(Ids) })));
    const keptOf = (rows) =>
      Rows.decode(encode(rows)).map((each) => each[s.KEPT].field("__meta__"));

    test("decodes each once in a call, and writes every row back", () => {
      const input = encode(Array.from({ length: 50 }, (_, id) => row(id, meta("rows"))));
      expect(termsIn(() => Rows.decode(input))).toEqual([meta("rows"), absent]);
      expect(termsIn(() => Rows.decode(input))).toHaveLength(2);
      expect(Rows.encode(Rows.decode(input))).toEqual(input);
    });

    test("writes back a kept field in place of its default, and no other struct's", () => {
      const defaults = { __meta__: meta("built"), id: 0 };
      const Row = prepare(s.struct("Row", { id: s.integer }, { defaults }));
      for (const fields of [{ __meta__: meta("loaded") }, { __meta__: 1, more: 2 }, { other: 3 }]) {
        const written = Row.encode(Row.fromTerm(struct("Row", { id: 1, ...fields })));
        expect(written).toEqual(encode(struct("Row", { ...defaults, id: 1, ...fields })));
      }
      const foreign = s.struct("Other", { id: s.integer }).fromTerm(struct("Other", defaults));
      expect(thrown(() => Row.encode(foreign)).message).toContain("kept from another type");
      const Stripped = prepare(s.struct("Row", { id: s.integer }, { defaults, unknown: "strip" }));
      const loaded = Row.fromTerm(struct("Row", { id: 0, __meta__: meta("loaded") }));
      expect(Stripped.encode(loaded)).toEqual(encode(struct("Row", defaults)));
    });

    test("tells apart maps that differ in any one byte", () => {
      const text = "abcdefghijklmnopq";
      const changed = [...text].map((_, i) => `${text.slice(0, i)}!${text.slice(i + 1)}`);
      const metas = changed
        .flatMap((other) => [text, other])
        .map((source) => ex`%{source: ${source}}`);
      expect(keptOf(metas.map((each, id) => row(id, each)))).toEqual(metas);
    });

    test("tells apart bytes that are equal as floats, being 0.0 and -0.0", () => {
      // One of the eight places puts the byte 128 where a float has its sign.
      for (let padding = 0; padding < 8; padding++) {
        const start = "a".repeat(padding);
        const pair = [0, 128].map((last) =>
          mapExt([
            [atomExt(start), bytes(109, 0, 0, 0, 0)],
            [bytes(97, 0), bytes(110, 8, 0, Array(7).fill(0), last)],
          ]),
        );
        const Kept = prepare(s.list(s.object({}, { unknown: "keep" })));
        const items = pair.map((map) => mapExt([[atomExt("m"), map]]));
        const input = etf(bytes(108, 0, 0, 0, 2, ...items, 106));
        expect(Kept.decode(input).map((each) => each[s.KEPT])).toEqual(decode(input));
      }
    });

    test("does not give one struct the kept fields of another", () => {
      const Pair = prepare(s.tuple(s.struct("A", {}), s.struct("B", {})));
      const input = encode(ex`{%A{id: 1}, %B{id: 1}}`);
      expect(Pair.encode(Pair.decode(input))).toEqual(input);
    });

    test("tells those apart in the middle of a map too", () => {
      const Kept = prepare(s.list(s.object({}, { unknown: "keep" })));
      // The byte 128 follows zeros, at each of eight places. The text is then no longer UTF-8.
      for (let zeros = 7; zeros < 15; zeros++) {
        const items = [0, 128].map((byte) => {
          const binary = Uint8Array.of(...Array(zeros).fill(0), byte, ...Array(16).fill(97));
          return ex`%{m: %{a: ${binary}}}`;
        });
        const input = encode(items);
        expect(Kept.decode(input).map((each) => each[s.KEPT])).toEqual(decode(input));
      }
    });

    test("shares no list and no bytes, which their owner could change", () => {
      for (const source of [[300], Uint8Array.of(255)]) {
        const [first, second] = keptOf([row(1, meta(source)), row(2, meta(source))]);
        expect(first.field("source")).not.toBe(second.field("source"));
      }
    });

    test("counts each one's elements and memory", () => {
      const input = encode(Array.from({ length: 200 }, (_, id) => row(id, meta("é".repeat(300)))));
      const codeOf = (limits) => outcomeOf(() => Rows.decode(input, limits)).error?.code;
      const elements = 200 * (1 + 8 + 6 + 4);
      expect(codeOf({ maxElements: elements })).toBeUndefined();
      expect(codeOf({ maxElements: elements - 1 })).toBe("too_many_elements");
      for (let maxMemory = 50_000; maxMemory < 2e6; maxMemory = Math.ceil(maxMemory * 1.1)) {
        const byTerms = outcomeOf(() => Rows.fromTerm(decode(input, { maxMemory }), { maxMemory }));
        expect(codeOf({ maxMemory })).toBe(byTerms.error?.code);
      }
    });
  });
});
