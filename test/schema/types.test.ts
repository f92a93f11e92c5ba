import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { typeErrors } from "../support/type-check.js";

test("the schemas' types say what usage.ts expects", () => {
  expect(typeErrors([fileURLToPath(new URL("usage.ts", import.meta.url))])).toEqual([]);
});
