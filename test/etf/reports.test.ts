import { DecodeError, decode, encode, inspect } from "beamterms";
import { expect, test } from "vitest";
import { readJsonLines } from "../support/json-lines.js";

// Each row is a kind of fault that users have met in other codecs, with the BEAM's own answers.
test.each(readJsonLines("etf/reports.jsonl"))("$name", (row) => {
  const input = Buffer.from(row.etf, "base64");
  if (row.outcome === "error") {
    expect(() => decode(input)).toThrow(DecodeError);
    return;
  }
  const term = decode(input);
  expect(Buffer.from(encode(term, { deterministic: true })).toString("base64")).toBe(row.canonical);
  if (row.inspect !== undefined) expect(inspect(term)).toBe(row.inspect);
});
