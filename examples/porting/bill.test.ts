import { replay } from "beamterms/testing";
import { expect, test } from "vitest";
import { naiveSplit, split } from "./bill.js";

const FIXTURE = new URL("split.jsonl", import.meta.url);

test("split does what Bill.split did", async () => {
  expect(await replay(FIXTURE, split)).toEqual({ cases: 25, raised: 0 });
});

test("the first attempt does not", async () => {
  await expect(replay(FIXTURE, naiveSplit)).rejects.toThrow("mismatch on Bill.split(-");
});
