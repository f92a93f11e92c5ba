import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";

test("a Decimal's result is typed as text or as a struct, by its operands", () => {
  expect(typeErrors([join(root, "test/types/decimal.ts")])).toEqual([]);
});
