import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { typeErrors } from "../support/type-check.js";

test("the node's types say what typed-usage.ts expects", () => {
  expect(typeErrors([fileURLToPath(new URL("typed-usage.ts", import.meta.url))])).toEqual([]);
});
