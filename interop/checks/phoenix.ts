// What tokens and sessions take from Elixir itself: its base64 and its JSON.
import { isDeepStrictEqual } from "node:util";
import { atom, EncodeError, strictEqual, type Term, toText, tuple } from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { parse } from "lossless-json";
import { encodeUtf8 } from "../../src/base/utf8.js";
import { base64, base64url } from "../../src/phoenix/base64.js";
import { parseJson, writeJson } from "../../src/phoenix/json.js";
import { jsonData } from "../arbitraries.js";
import type { Check } from "../check.js";

const character = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(..."ABQgwz09") },
  fc.constantFrom(..."-_+/="),
  fc.constantFrom(..."= \n.ÁŁ\0"),
);
const ending = fc.constantFrom("", "", "=", "==", "===");
const nearlyBase64 = fc
  .tuple(fc.string({ unit: character, maxLength: 9 }), ending)
  .map((parts) => parts.join(""));

function throughJson(term: Term) {
  try {
    const text = writeJson(term);
    return [text, parseJson(text)];
  } catch (error) {
    if (error instanceof EncodeError) return atom("refused");
    throw error;
  }
}

/** The two sides spell escapes and order keys differently, but must write each number alike. */
function isSameJson(ours, theirs) {
  if (!Array.isArray(ours) || !Array.isArray(theirs)) return ours === theirs;
  const [a, b] = [ours, theirs].map(([text]) => parse(toText(text), null, (digits) => [digits]));
  return isDeepStrictEqual(a, b) && strictEqual(ours[1], theirs[1]);
}

const withNoJson = arbitraryTerm({ types: ["tuple", "bitstring", "pid", "improperList"] });

export default [
  {
    name: "phoenix-base64",
    runtime: "elixir",
    call: "ElixirJudge.base64",
    inputs: fc.tuple(nearlyBase64),
    ours: (text: string) =>
      tuple(
        ...[base64, base64url].flatMap((form) => [
          form.decode(text) ?? null,
          form.encode(encodeUtf8(text)),
        ]),
      ),
    runs: 30_000,
    recorded: 300,
  },
  {
    name: "phoenix-json",
    runtime: "elixir",
    call: "ElixirJudge.through_json",
    inputs: fc.tuple(fc.oneof({ weight: 9, arbitrary: jsonData }, fc.tuple(withNoJson))),
    ours: throughJson,
    equal: isSameJson,
    runs: 10_000,
    recorded: 100,
  },
] satisfies Check[];
