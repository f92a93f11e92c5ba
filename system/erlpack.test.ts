// Against the real erlpack, which `npm run peers` builds.
import { encode, inspect } from "beamterms";
import { pack, unpack } from "beamterms/erlpack";
import { arbitraryInteger, arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { erlpack } from "../bench/peers/index.js";

const RUNS = { seed: 1, numRuns: 20_000 };

test("pack writes erlpack's bytes", () => {
  const number = fc.oneof(arbitraryInteger().map(Number), fc.double()).filter(Number.isFinite);
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("a\ud800", "__proto__"));
  const value = fc.anything({
    key: fc.oneof(text, number.map(String)),
    values: [number, text, fc.constantFrom(null, undefined, true, false)],
    maxDepth: 3,
  });
  fc.assert(
    fc.property(value, (given) => pack(given).equals(erlpack.pack(given))),
    RUNS,
  );
});

test("unpack gives erlpack's values, for all that erlpack can read", () => {
  const term = arbitraryTerm({
    types: ["integer", "float", "atom", "binary", "list", "tuple", "map", "externalFun"],
    atoms: ["a", "ok", "nil", "null", "true", "false", "Elixir.Foo", ""],
  });
  const property = fc.property(term, fc.boolean(), (given, compressed) => {
    const data = Buffer.from(encode(given, { minorVersion: 1, compressed }));
    // Its defects: integers of over eight bytes, the key __proto__, and accents in atoms.
    fc.pre(!/\d{20}|__proto__|&.*é/.test(inspect(given)));
    expect(unpack(data)).toEqual(erlpack.unpack(data));
  });
  fc.assert(property, RUNS);
});
