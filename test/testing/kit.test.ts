import { ex, float, isAtom, isMap, strictEqual, typeOf } from "beamterms";
import {
  arbitraryBitstring,
  arbitraryFloat,
  arbitraryInteger,
  arbitraryList,
  arbitraryMap,
  arbitraryTerm,
  arbitraryTuple,
  matchers,
  startBeam,
} from "beamterms/testing";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { ALL_TYPES } from "../../interop/arbitraries.js";
import { holds } from "../../interop/vm-dependent.js";
import { rejection } from "../support/errors.js";
import { scratchFolder } from "../support/folders.js";

expect.extend(matchers);

const inScratch = scratchFolder();
const sample = (arbitrary) => fc.sample(arbitrary, { seed: 1, numRuns: 3000 });

test("arbitraryTerm draws every type, and maps on both sides of 32 keys", () => {
  const terms = sample(arbitraryTerm());
  expect(new Set(terms.map(typeOf))).toEqual(new Set(ALL_TYPES));
  expect(terms.filter(isMap).map((map) => map.size)).toEqual(expect.arrayContaining([0, 32, 33]));
});

test("numbers are drawn at the edges where JavaScript and the BEAM part ways", () => {
  expect(sample(arbitraryInteger())).toEqual(
    expect.arrayContaining([2 ** 31, 2 ** 53 - 1, 2n ** 53n, 2n ** 64n]),
  );
  expect(sample(arbitraryFloat())).toEqual(
    expect.arrayContaining([float(1), float(-0), float(5e-324)]),
  );
});

test.each([
  [arbitraryBitstring, "bitstring"],
  [arbitraryList, "list"],
  [arbitraryTuple, "tuple"],
  [arbitraryMap, "map"],
])("%o draws and shrinks within its type", (arbitrary, type) => {
  expect(new Set(sample(arbitrary()).map(typeOf))).toEqual(new Set([type]));
  const { counterexample } = fc.check(
    fc.property(arbitrary(), () => false),
    { seed: 1 },
  );
  expect(typeOf(counterexample[0])).toBe(type);
});

test("the options bound the types and the atoms", () => {
  const isStray = (part) => (isAtom(part) ? String(part) !== "only" : typeOf(part) !== "tuple");
  const terms = sample(arbitraryTerm({ types: ["atom", "tuple"], atoms: ["only"] }));
  expect(terms.filter((term) => holds(term, isStray))).toEqual([]);
});

test("a fault shrinks to the part that shows it", () => {
  const hasNoFloat = (term) => !holds(term, (part) => typeOf(part) === "float");
  const { counterexample } = fc.check(fc.property(arbitraryTerm(), hasNoFloat), { seed: 1 });
  expect(strictEqual(counterexample[0], float(1))).toBe(true);
});

test("toEqualTerm takes any spelling, and shows Elixir and the path of the first difference", () => {
  expect({ a: [1n, 1.5] }).toEqualTerm(ex`%{"a" => [1, 1.5]}`);
  expect(1).not.toEqualTerm(float(1));
  expect(() => expect(ex`%{a: {1, 2}}`).toEqualTerm(ex`%{a: {1, 2.0}}`)).toThrow(
    "first difference at $.a[1]: expected 2.0, found 2 (integer, not float)\n\nExpected: %{a: {1, 2.0}}",
  );
});

test.each(["erlang", "elixir"])(
  "with no %s on PATH, the message says how to get it",
  async (runtime) => {
    vi.stubEnv("PATH", inScratch());
    const error = await rejection(startBeam({ runtime })).finally(vi.unstubAllEnvs);
    expect(error.code).toBe("beam_not_found");
    expect(error.message).toContain(`apt install ${runtime}`);
  },
);
