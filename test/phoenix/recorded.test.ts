import { strictEqual } from "beamterms";
import { afterEach, expect, test, vi } from "vitest";
import { configured, dataOf } from "../../system/jobs/phoenix.js";
import { ROWS } from "./model.js";

afterEach(() => vi.restoreAllMocks());

test.each(ROWS)("$kind, $name: $outcome", (row) => {
  const result = configured(row).read(row.token);
  expect(result.ok ? "ok" : result.error).toBe(row.outcome);
  if (row.data !== null) expect(strictEqual(result.value, dataOf(row))).toBe(true);
});

test.each(ROWS.filter((row) => row.sameBytes))("$kind, $name: we write the same token", (row) => {
  expect(configured(row).write(dataOf(row))).toBe(row.token);
});

// The BEAM orders a map's atom keys by their place in memory, so other rows can differ in that.
const ENCRYPTED = /^(XCP last valid|XCP key from|encrypted JSON|XCP ignores)/;

test.each(ROWS.filter((row) => ENCRYPTED.test(row.name)))(
  "$kind, $name: given the same nonce, we encrypt to the same token",
  (row) => {
    const nonce = Buffer.from(row.token.slice("XCP.".length), "base64url").subarray(0, 24);
    vi.spyOn(crypto, "getRandomValues").mockImplementation((bytes) => {
      bytes.set(nonce);
      return bytes;
    });
    expect(configured(row).write(dataOf(row))).toBe(row.token);
  },
);
