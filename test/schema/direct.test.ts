// Schemas that read and write bytes with no term in between.
import { atom, decode, encode, ex, struct, TermMap, tuple, UNTRUSTED_LIMITS } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test, vi } from "vitest";
import { Encoder } from "../../src/etf/write/encoder.js";
import { atomExt, binaryExt, bytes, etf, mapExt, u32 } from "../support/bytes.js";
import { schemaReadLaw, schemaWriteLaw } from "../support/direct-laws.js";
import { thrown } from "../support/errors.js";
import { outcomeOf, readsDirectly } from "../support/outcomes.js";

test("decode gives what fromTerm gives, on generated schemas, terms, damage and limits", () => {
  const { values, direct } = schemaReadLaw(1, 400);
  expect(values).toBeGreaterThan(0.3);
  expect(values).toBeLessThan(0.8);
  expect(direct).toBeGreaterThan(0.6);
});

test("encode gives the bytes of toTerm, on generated schemas and values", () => {
  const { values, direct } = schemaWriteLaw(1, 400);
  expect(values).toBeGreaterThan(0.3);
  expect(values).toBeLessThan(0.9);
  // Those in an older `minorVersion` cannot go direct, nor can a keyword list or a `Set`.
  expect(direct).toBeGreaterThan(0.45);
});

test("a schema that is deeper than the call stack still takes a shallow value", () => {
  const Deep = Array.from({ length: 20_000 }).reduce((inner) => s.list(inner), s.integer);
  expect(Deep.decode(encode([[]]))).toEqual([[]]);
  expect(Deep.encode([[]])).toEqual(encode([[]]));
});

describe.each([
  ["a schema", (schema) => schema],
  ["a compiled schema", s.compile],
])("%s", (_, prepare) => {
  const User = s.struct("User", {
    id: s.integerIn({ min: 1 }),
    name: s.nullable(s.string),
    role: s.atom("admin", "guest"),
    scores: s.list(s.float),
    seen: s.dateTime(),
  });
  const Reply = prepare(s.result(s.list(User), s.atom("gone")));
  const user = ex`%User{id: 1, name: "é", role: :admin, scores: [1.0], seen: ~U[2024-02-29 13:45:00Z]}`;
  const reply = (count) => tuple(atom("ok"), Array(count).fill(user));

  /** Checks against the path through terms, and gives the error's code if there is one. */
  function codeOf(schema, input, options?) {
    const expected = outcomeOf(() => schema.fromTerm(decode(input, options), options));
    for (let i = 0; i < 3; i++)
      expect(outcomeOf(() => schema.decode(input, options))).toEqual(expected);
    return expected.error?.code;
  }

  test("reads with no second attempt, also in OTP 25's atoms and under UNTRUSTED_LIMITS", () => {
    for (const options of [{}, { minorVersion: 1 }, { compressed: true }]) {
      const input = encode(reply(500), options);
      expect(readsDirectly(() => Reply.decode(input, UNTRUSTED_LIMITS))).toBe(true);
    }
  });

  test("writes without making a map", () => {
    const value = Reply.fromTerm(reply(3));
    const expected = encode(reply(3));
    const put = vi.spyOn(Encoder.prototype, "put");
    Reply.encode(value);
    put.mockClear();
    expect(Reply.encode(value)).toEqual(expected);
    expect(put.mock.calls.filter(([term]) => term.termType !== "atom")).toEqual([]);
    put.mockRestore();
  });

  test.each([
    ["maxElements", 2 + 100 * (1 + 12 + 1 + 26 + 2), "too_many_elements"],
    ["maxDepth", 5, "too_deep"],
    // Six keys, three other atoms, and a DateTime's twelve and two.
    ["maxAtoms", 23, "too_many_atoms"],
  ])("%s holds at exactly %i", (name, least, code) => {
    const input = encode(reply(100));
    expect(codeOf(Reply, input, { [name]: least })).toBeUndefined();
    expect(codeOf(Reply, input, { [name]: least - 1 })).toBe(code);
  });

  test("maxAtoms counts the atoms of a field, however they are read", () => {
    const Roles = prepare(s.list(s.object({ role: s.nullable(s.atom("admin", "guest")) })));
    const input = encode(ex`[%{role: :admin}, %{role: :guest}]`);
    expect([3, 2].map((maxAtoms) => codeOf(Roles, input, { maxAtoms }))).toEqual([
      undefined,
      "too_many_atoms",
    ]);
  });

  test("maxMemory refuses just what it refuses by way of terms", () => {
    const input = encode(reply(300));
    const value = Reply.decode(input);
    for (let i = 0; i < 20; i++) decode(input);
    const codes = new Set();
    for (let maxMemory = 10_000; maxMemory < 3e6; maxMemory = Math.ceil(maxMemory * 1.1)) {
      codes.add(codeOf(Reply, input, { maxMemory }));
      expect(outcomeOf(() => Reply.encode(value, { maxMemory }))).toEqual(
        outcomeOf(() => encode(Reply.toTerm(value, { maxMemory }))),
      );
    }
    expect(codes).toEqual(new Set(["too_much_memory", undefined]));
  });

  test("counts the atoms that it made before starting again", () => {
    const names = Array.from({ length: 1000 }, (_, i) => `unseen ${prepare === s.compile} ${i}`);
    const write = () => prepare(s.list(s.atom())).encode(names, { maxMemory: 250_000 });
    expect(thrown(write).code).toBe("too_much_memory");
  });

  test("refuses a key that repeats, named or not, in any spelling", () => {
    const schema = prepare(s.object({ id: s.optional(s.term), b: s.optional(s.term) }));
    const one = bytes(97, 1);
    const latin1 = (name) => bytes(100, 0, name.length, name);
    for (const name of ["id", "other"]) {
      for (const twin of [atomExt(name), latin1(name)]) {
        const input = etf(
          mapExt([
            [atomExt(name), one],
            [twin, one],
          ]),
        );
        expect(codeOf(schema, input)).toBe("duplicate_key");
      }
    }
  });

  test("sees through a list of no elements, which is its tail", () => {
    const bare = (...tail) => bytes(108, u32(0), ...tail);
    const module = atomExt("Elixir.Ecto.Association.NotLoaded");
    const key = atomExt("__struct__");
    const Anything = s.object({});
    for (const [schema, input] of [
      [s.nullable(s.term, { as: "undefined" }), bare(atomExt("undefined"))],
      [s.union(s.list(s.integer), s.string), bare(binaryExt("a"))],
      [s.association(Anything), bare(mapExt([[key, module]]))],
      [s.association(Anything), mapExt([[bare(key), module]])],
      [s.association(Anything), mapExt([[key, bare(module)]])],
    ]) {
      expect(codeOf(prepare(schema), etf(input))).toBeUndefined();
    }
  });

  test("recurses as deep as by way of terms, and no deeper", () => {
    const Chain = prepare(s.lazy(() => s.nullable(s.object({ next: Chain }))));
    const chain = (length) => {
      let term = null;
      for (let i = 0; i < length; i++) term = TermMap.from([[atom("next"), term]]);
      return term;
    };
    const deepest = Chain.decode(encode(chain(1023)));
    expect(Chain.encode(deepest)).toEqual(encode(chain(1023)));
    expect(thrown(() => Chain.decode(encode(chain(1024)))).code).toBe("too_deep");
    expect(thrown(() => Chain.encode({ next: deepest })).code).toBe("too_deep");
  });

  describe("with codecs", () => {
    const calls = [];
    const note = (value) => {
      calls.push(value);
      // A codec may use the library, whose buffers the call around it is using too.
      decode(encode("x".repeat(200)));
      if (value === "bad") throw new Error("it is bad");
      return value;
    };
    const Noted = s.codec(s.string, { decode: note, encode: note });
    const Form = prepare(s.object({ z: Noted, a: s.list(Noted), n: s.integer }));
    const callsOf = (work) => {
      calls.length = 0;
      return [outcomeOf(work).error?.code, ...calls];
    };
    const form = (a, n) => encode({ z: "z", a, n }, { keys: "atom" });

    test("runs each once, in the schema's order, whether or not the value fits", () => {
      expect(callsOf(() => Form.decode(form(["a", "b"], 1)))).toEqual([undefined, "z", "a", "b"]);
      const mismatch = ["schema_mismatch", "z", "bad", "b"];
      expect(callsOf(() => Form.decode(form(["bad", "b"], 1)))).toEqual(mismatch);
      expect(callsOf(() => Form.decode(form(["bad", "b"], "1")))).toEqual(mismatch);
    });

    test("runs none on damaged bytes", () => {
      const input = form(["a"], 1);
      expect(callsOf(() => Form.decode(input.subarray(0, -1)))).toEqual(["truncated"]);
      expect(callsOf(() => Form.decode(bytes(input, 0)))).toEqual(["trailing_bytes"]);
    });

    test("runs each once in writing a value that does not fit", () => {
      const [code, ...seen] = callsOf(() => Form.encode({ z: "z", a: ["a", "a"], n: "1" }));
      expect([code, seen.sort()]).toEqual(["schema_mismatch", ["a", "a", "z"]]);
    });

    test("gives a second attempt each value's own result", () => {
      const encodeSign = (n) => (Object.is(n, -0) || typeof n === "bigint" ? "wrong" : 1);
      const Sign = s.codec(s.integer, { decode: Number, encode: encodeSign });
      const Signs = prepare(s.object({ c: Sign, b: Sign, a: Sign }));
      const { issues } = thrown(() => Signs.encode({ c: 0n, b: -0, a: 0 }));
      expect(issues.map(({ path }) => path)).toEqual([["c"], ["b"]]);
    });

    test("runs each once on an optional's fallback", () => {
      const schema = prepare(s.object({ a: s.optional(Noted, "default"), b: Noted }));
      const input = encode({ b: "b" }, { keys: "atom" });
      expect(schema.decode(input)).toEqual({ a: "default", b: "b" });
      expect(callsOf(() => schema.decode(input))).toEqual([undefined, "default", "b"]);
    });
  });

  test("is not misled by a lazy that decodes, which reuses the buffer being read", () => {
    const meddling = s.lazy(() => {
      decode(encode(tuple(2, 2)));
      return s.integer;
    });
    expect(prepare(s.tuple(meddling, s.integer)).decode(encode(tuple(1, 1)))).toEqual([1, 1]);
  });

  test("writes a kept field that another schema names, unless the value has its own", () => {
    const read = s.struct("User", {}).fromTerm(struct("User", { age: 30 }));
    const Aged = prepare(s.struct("User", { age: s.optional(s.integer) }));
    expect(Aged.encode(read)).toEqual(encode(struct("User", { age: 30 })));
    expect(Aged.encode({ ...read, age: 31 })).toEqual(encode(struct("User", { age: 31 })));
  });

  test("takes a struct that names __struct__ as a field", () => {
    const Named = prepare(s.tuple(s.struct("User", { __struct__: s.optional(s.atom()) })));
    expect(Named.decode(encode(tuple(struct("User", {}))))).toEqual([
      { __struct__: "Elixir.User" },
    ]);
    expect(thrown(() => Named.encode([{ __struct__: 1 }])).code).toBe("schema_mismatch");
  });

  test("passes a value's mark through a codec, to the union inside it", () => {
    const Event = s.union(...["Paid", "Refunded"].map((name) => s.struct(name, { id: s.integer })));
    const copy = ({ id }) => ({ id });
    const Copied = prepare(s.codec(Event, { decode: copy, encode: copy }));
    const input = encode(struct("Refunded", { id: 1 }));
    expect(Copied.encode(Copied.decode(input))).toEqual(input);
  });

  test("keeps unknown fields that are new in every map", () => {
    const Items = prepare(s.list(s.object({ id: s.integer }, { unknown: "keep" })));
    const items = Array.from({ length: 600 }, (_, id) => ({ id, [`extra_${id % 300}`]: id }));
    const input = encode(items, { keys: "atom" });
    expect(codeOf(Items, input)).toBeUndefined();
    expect(Items.encode(Items.decode(input))).toEqual(input);
  });

  test("keeps unknown fields, and writes them back in order", () => {
    const Partial = prepare(s.struct("User", { name: s.string }));
    const term = struct("User", { age: 30, name: "a", zip: [1] });
    expect(readsDirectly(() => Partial.decode(encode(term)))).toBe(true);
    const changed = { ...Partial.decode(encode(term)), name: "b" };
    expect(Partial.encode(changed)).toEqual(encode(term.put(atom("name"), "b")));
  });
});
