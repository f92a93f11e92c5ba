import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";

test("a date's type is that of the form in which it was given", () => {
  expect(typeErrors([join(root, "test/types/calendar.ts")])).toEqual([]);
});
