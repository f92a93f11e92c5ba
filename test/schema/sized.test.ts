import { ArgumentError, charlist } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { testSchema } from "../support/schemas.js";

testSchema("a sized list", s.sized(s.list(s.integer), { min: 1, max: 2 }), {
  both: [
    [[1], [1]],
    [
      [1, 2],
      [1, 2],
    ],
  ],
  unreadable: [[[], "expected a list, found [] (it has 0 elements, and must have at least 1)"]],
  unwritable: [
    [[1, 2, 3], "expected an array, found [1, 2, 3] (it has 3 elements, and must have at most 2)"],
    [7, "expected an array, found 7"],
  ],
});

test("a binary is measured in bytes, and a charlist in code points", () => {
  const fits = (schema, term) =>
    s.sized(schema, { min: 2, max: 2 }).validate(term).issues === undefined;
  const binary = s.union(s.string, s.bytes);
  expect(["é", "éa", "a", Uint8Array.of(255, 0)].map((term) => fits(binary, term))).toEqual([
    true,
    false,
    false,
    true,
  ]);
  expect(["😀é", "😀"].map((text) => fits(s.charlist, charlist(text)))).toEqual([true, false]);
});

test.each([
  [s.date, { min: 1 }],
  [s.union(s.string, s.charlist), { min: 1 }],
  [s.string, { min: 2, max: 1 }],
  [s.string, { max: 1.5 }],
  [s.string, 1],
])("sized refuses the arguments of row %#", (schema, bounds) => {
  expect(() => s.sized(schema, bounds)).toThrow(ArgumentError);
});
