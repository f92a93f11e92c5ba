// `Date.compare` and `Decimal.compare` give atoms, which an array's own `sort` cannot read.
import { atom } from "beamterms";
import * as Dates from "beamterms/calendar/date";
import * as Decimal from "beamterms/decimal";
import { expect, test } from "vitest";
import { thrown } from "../support/errors.js";

test.each([
  [["2024-02-01", "2024-01-31"], Dates.compare],
  [["9.5", "10"], Decimal.compare],
  [["1.0", "1"], Decimal.compare],
])("an array's own sort of %j is refused, and not left undone", (list, compare) => {
  const error = thrown(() => list.toSorted(compare));
  expect([error.code, error.message]).toEqual([
    "bad_comparator",
    expect.stringContaining("Enum.sort"),
  ]);
});

test("those atoms still become text, and any other atom still becomes NaN", () => {
  const lt = atom("lt");
  expect([`${lt}`, "".concat(lt), [lt, atom("eq")].sort().join()]).toEqual(["lt", "lt", "eq,lt"]);
  expect(Number(atom("ok"))).toBeNaN();
});
