import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";

test("the types follow the arguments, and refuse what is no term", () => {
  expect(typeErrors([join(root, "test/types/usage.ts")])).toEqual([]);
});
