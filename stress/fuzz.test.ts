// Each parser gets damaged input of its own kind, and must give a result or its own typed error.
import { readFileSync } from "node:fs";
import {
  BeamTermsError,
  DecodeError,
  decode,
  encode,
  inspect,
  ParseError,
  parse,
  StreamDecoder,
  strictEqual,
} from "beamterms";
import { unpack } from "beamterms/erlpack";
import { fromMsgpack, toMsgpack } from "beamterms/msgpack";
import { arbitraryTerm, FixtureError } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { elixirTerm } from "../interop/arbitraries.js";
import { ELIXIR_LITERALS, ERLANG_LITERALS } from "../interop/checks/literals.js";
import { damagedEtf, mutated } from "../interop/mutations.js";
import { Survey } from "../src/cli/explain/survey.js";
import { readTerm } from "../src/cli/input/terms.js";
import { decodeSettings } from "../src/etf/options.js";
import { parseFixture } from "../src/testing/fixture/format.js";
import { decodeJSLaw, schemaReadLaw, schemaWriteLaw } from "../test/support/direct-laws.js";
import { SEED, scaled } from "./scale.js";

function fuzz(name: string, runs: number, inputs, Refusal, read) {
  test(name, async () => {
    const seen = new Set();
    const property = fc.asyncProperty(inputs, async (input) => {
      try {
        await read(input);
        seen.add("accepted");
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        seen.add("refused");
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: scaled(runs) });
    expect(seen.size, "both accepted and refused inputs").toBe(2);
  });
}

const punctuation = fc.noBias(
  fc.constantFrom(...Buffer.from("{}[]()<>%#:,.|\"'\\~?$&/=-_ \n0e1xa\xe9")),
);
const damagedText = (texts) =>
  mutated(
    texts.map((text) => Buffer.from(text)),
    punctuation,
  ).map((bytes) => Buffer.from(bytes).toString());

const printed = (syntax, literals) =>
  fc.oneof(
    fc.constantFrom(...literals),
    elixirTerm.map((term) => inspect(term, { syntax, width: 40 })),
  );

fuzz("ETF", 400_000, damagedEtf, DecodeError, (bytes) => {
  const term = decode(bytes);
  if (!strictEqual(decode(encode(term)), term))
    throw new Error("what was read does not write back");
});

test.each([
  ["decodeJS", decodeJSLaw, 60_000],
  ["a schema's decode", schemaReadLaw, 8000],
  ["a schema's encode", schemaWriteLaw, 8000],
])("%s gives what the path through terms gives", (_, law, runs) => {
  const { values, direct } = law(SEED + 1, scaled(runs));
  expect(values).toBeGreaterThan(0.3);
  expect(direct).toBeGreaterThan(0.4);
});

fuzz("ETF, as erlpack", 200_000, damagedEtf, DecodeError, unpack);

fuzz("ETF, as explain", 100_000, damagedEtf, DecodeError, (bytes) => {
  const survey = new Survey({ bytes, layers: [] }, decodeSettings(undefined));
  Array.from(survey.parts());
  if (survey.fault) throw survey.fault;
});

for (const [syntax, literals] of [
  ["elixir", ELIXIR_LITERALS],
  ["erlang", ERLANG_LITERALS],
]) {
  fuzz(syntax, 200_000, damagedText(printed(syntax, literals)), ParseError, (text) => {
    // `encode` would throw another error for a result that is no term.
    encode(parse(text, { syntax }));
  });
}

const pasted = fc.tuple(arbitraryTerm({ maxDepth: 2 }), fc.nat(4)).map(([term, spelling]) => {
  const bytes = Buffer.from(encode(term));
  const hex = bytes.toString("hex");
  return (
    [
      bytes.toString("base64"),
      `\\x${hex}`,
      `<<${[...bytes]}>>`,
      `"${hex.replace(/../g, "\\x$&")}"`,
    ][spelling] ?? inspect(term)
  );
});

fuzz(
  "pasted input and JSON",
  100_000,
  damagedText(fc.oneof(pasted, fc.json())),
  BeamTermsError,
  async (text) => encode(await readTerm({ chunks: [Buffer.from(text)] }, {})),
);

for (const packet of [undefined, 2]) {
  const stream = fc
    .array(fc.tuple(arbitraryTerm({ maxDepth: 2 }), fc.boolean()), { minLength: 1, maxLength: 3 })
    .map((all) =>
      Buffer.concat(all.map(([term, compressed]) => encode(term, { packet, compressed }))),
    );
  fuzz(
    `a stream with packet ${packet}`,
    100_000,
    fc.tuple(mutated(stream), fc.integer({ min: 1, max: 20 })),
    DecodeError,
    ([bytes, size]) => {
      const decoder = new StreamDecoder({ packet });
      for (let at = 0; at < bytes.length; at += size)
        Array.from(decoder.push(bytes.subarray(at, at + size)));
      decoder.end();
    },
  );
}

const FIXTURE = readFileSync(new URL("../test/testing/div.v1.jsonl", import.meta.url), "utf8");

fuzz("fixtures", 100_000, damagedText(fc.constant(FIXTURE)), FixtureError, (text) =>
  parseFixture(text, "fuzz"),
);

const packed = arbitraryTerm().map((term) => toMsgpack([term], { exact: true }));

fuzz("MessagePack and its extension", 200_000, mutated(packed), DecodeError, (bytes) =>
  encode(fromMsgpack(bytes, { exact: true })),
);
