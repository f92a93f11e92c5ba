import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";

test("List, lists and maps keep their elements' types, and refuse an array for a tuple", () => {
  expect(typeErrors([join(root, "test/types/lists.ts")])).toEqual([]);
});
