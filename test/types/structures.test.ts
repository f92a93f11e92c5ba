import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";

test("a pipeline over typed values keeps its element types, and a port is held to its spec", () => {
  const files = ["pipelines.ts", "porting.ts"];
  expect(typeErrors(files.map((file) => join(root, "test/types", file)))).toEqual([]);
});

test("the collections' types follow their items, and take structures where they take terms", () => {
  const files = ["structures.ts", "structures-inferred.ts", "structures-plain.ts"];
  expect(typeErrors(files.map((file) => join(root, "test/types", file)))).toEqual([]);
});
