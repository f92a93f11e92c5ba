import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { typeErrors } from "../support/type-check.js";

test("the patterns' types say what pattern-usage.ts expects", () => {
  expect(typeErrors([fileURLToPath(new URL("pattern-usage.ts", import.meta.url))])).toEqual([]);
});
