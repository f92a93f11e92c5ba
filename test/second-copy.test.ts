// A loader such as tsx can load the package twice. Every public function must then answer a term
// of the other copy as it answers its own, or refuse it.
import { inspect as nodeInspect } from "node:util";
import { expect, test, vi } from "vitest";
import { thrown } from "./support/errors.js";
import {
  argumentLists,
  loadEntries,
  methodCalls,
  publicFunctions,
  settle,
  withoutStacks,
} from "./support/public-calls.js";

const entries = await loadEntries();
vi.resetModules();
const [ours, theirs] = [entries.beamterms, await import("../src/index.js")];

const SUBJECTS = {
  "an atom": ({ ex }) => ex`:a`,
  "a float": ({ ex }) => ex`1.0`,
  "a bitstring": ({ ex }) => ex`<<1::1>>`,
  "a tuple": ({ ex }) => ex`{:a, 1}`,
  "a tuple of ours around an atom": ({ ex }) => ours.tuple(ex`:a`, 1),
  "an improper list": ({ ex }) => ex`[1 | 2]`,
  "a map": ({ ex }) => ex`%{a: 1}`,
  "a struct": ({ ex }) => ex`%User{a: 1}`,
  "a pid": ({ pid }) => pid({ node: "a@b", id: 1, serial: 0, creation: 1 }),
  "a fun": ({ ex }) => ex`&Enum.map/2`,
  "a keyword list": ({ ex }) => ex`[a: 1]`,
  "a list of atoms": ({ ex }) => ex`[:a]`,
  "a set's term": ({ ex }) => ex`MapSet.new([1])`,
  "a gb_sets term": ({ ex }) => ex`{0, nil}`,
  "a MapSet": ({ MapSet }) => MapSet.from([1]),
  "a Range": ({ Range }) => Range.from(1, 3),
  "a tree": ({ GbTree }) => GbTree.from([[1, 2]]),
  "a queue's term": ({ ex }) => ex`{[1], [2]}`,
};
const OTHERS = [1, "a", ours.atom("a"), ours.ex`[a: 1]`, ours.ex`%{a: 1}`, () => true];

const s = entries["beamterms/schema"];
const patterns = ["{:a, _}", "%{a: _}", "[a: _]", ":a"].map((source) => s.pattern(source));
const functions = [
  ...publicFunctions(entries).filter(({ name }) => !/random|shuffle/i.test(name)),
  ...patterns.flatMap((pattern, i) => methodCalls(`pattern ${i}`, () => pattern)),
];

const text = (value) => nodeInspect(value, { depth: 6, customInspect: false });

test("the copies are two", () => {
  expect(theirs.Tuple).not.toBe(ours.Tuple);
});

test.each(Object.entries(SUBJECTS))("%s of a second copy is right or refused", async (_, make) => {
  const wrong = new Map();
  const own = [...argumentLists(make(ours), OTHERS)];
  const foreign = [...argumentLists(make(theirs), OTHERS)];
  await withoutStacks(async () => {
    for (const { name, call } of functions) {
      for (const [i, args] of foreign.entries()) {
        const got = await settle(() => call(args));
        if ("error" in got || got.value?.issues) continue;
        const expected = await settle(() => call(own[i]));
        // A schema's builder takes an instance of any class but ours for an object of options.
        if ("error" in expected && name.startsWith("beamterms/schema")) continue;
        if (text(got) !== text(expected)) wrong.set(name, nodeInspect(own[i]));
      }
    }
  });
  expect([...wrong].map((fault) => fault.join(": "))).toEqual([]);
});

test.each([":a", "{:a, 1}", "[1, [a: 1]]"])("a match refuses %s of a second copy", (text) => {
  const work = () => s.match(theirs.parse(text)).otherwise(() => "no clause");
  expect(work).toThrow("a second copy of beamterms");
});

test("a guard says why it refuses, but takes a clone for the plain object that it is", () => {
  const error = thrown(() => ours.isTagged(theirs.ex`{:ok, 1}`, "ok"));
  expect(error).toMatchObject({ name: "ArgumentError", code: "not_a_term" });
  expect(error.message).toContain("a second copy of beamterms");
  expect(ours.isTagged(structuredClone(ours.ex`{:ok, 1}`), "ok")).toBe(false);
});
