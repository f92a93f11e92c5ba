// Damaged and made-up tokens, for `npm test` and in greater numbers for the stress suite.
import { decodeFirst, strictEqual } from "beamterms";
import fc from "fast-check";
import { expect } from "vitest";
import { configured } from "../../system/jobs/phoenix.js";
import { INVALID, keyOf, payloadOf, ROWS, signed } from "./model.js";

/** Each valid token of a moderate size, with its reader. */
export const VALID = ROWS.filter((row) => row.outcome === "ok" && row.token.length < 2000).map(
  (row) => ({ ...row, read: configured(row).read }),
);

const BASE64URL = /^([\w-]{4})*([\w-]{2}(==)?|[\w-]{3}=?)?$/;

/**
 * Whether Elixir reads `text` as it reads `token`. A segment may be respelled, with padding or with
 * its spare bits set, unless it is a header or under a MAC.
 */
export function isSpellingOf(token, text) {
  const [own, given] = [token.split("."), text.split(".")];
  const firstFree = token.startsWith("SFM") ? 2 : 1;
  const bytes = (segment) => Buffer.from(segment, "base64url");
  const isAlike = (segment, i) =>
    segment === own[i] ||
    (i >= firstFree && BASE64URL.test(segment) && bytes(segment).equals(bytes(own[i])));
  return own.length === given.length && given.every(isAlike);
}

const piece = fc.oneof(
  fc.constantFrom(".", "=", "==", "\n", " ", "+", "/", "%3D", "\ud800", "XCP.", "SFMzODQ.", ""),
  fc.string({ unit: "binary", maxLength: 3 }),
  fc.base64String({ maxLength: 8 }),
);
const edits = (part) =>
  fc.array(fc.tuple(fc.nat(), fc.nat(4), part), { minLength: 1, maxLength: 3 });

/** Any reader gives a verdict on an edited token, and accepts only a spelling of the original. */
export function fuzzTokens(parameters) {
  const property = fc.property(fc.constantFrom(...VALID), edits(piece), (row, changes) => {
    const text = changes.reduce((token, [place, cut, insert]) => {
      const at = place % (token.length + 1);
      return token.slice(0, at) + insert + token.slice(at + cut);
    }, row.token);
    if (isSpellingOf(row.token, text)) expect(row.read(text).ok).toBe(true);
    else expect(row.read(text)).toEqual(INVALID);
  });
  fc.assert(property, parameters);
}

/** A damaged payload under a good signature gives a verdict too, and a value only from its bytes. */
export function fuzzPayloads(parameters) {
  const rows = VALID.filter(({ token, options }) => /^SFM/.test(token) && !options.keyIterations)
    .filter(({ kind, options }) => kind !== "csrf" && !options.keyDigest)
    .map((row) => ({
      ...row,
      key: keyOf(row.salt ?? row.signingSalt, { secret: row.secretKeyBase }),
    }));
  let accepted = 0;
  const bytes = fc.array(fc.nat(255), { maxLength: 4 });
  const property = fc.property(fc.constantFrom(...rows), edits(bytes), (row, changes) => {
    const payload = [...payloadOf(row.token)];
    for (const [place, cut, insert] of changes)
      payload.splice(place % payload.length, cut, ...insert);
    const result = row.read(signed(payload, row.key));
    if (!result.ok) return void expect(["invalid", "expired"]).toContain(result.error);
    accepted++;
    const { term } = decodeFirst(Uint8Array.from(payload));
    if (row.kind === "session") expect(strictEqual(result.value, term)).toBe(true);
  });
  fc.assert(property, parameters);
  expect(accepted, "payloads that got past the signature and were read").toBeGreaterThan(0);
}
