import { isDeepStrictEqual } from "node:util";
import { toJS } from "beamterms";
import fc from "fast-check";
import { parse } from "lossless-json";
import { jsonData } from "../arbitraries.js";
import type { Check } from "../check.js";

/** As `JSON.parse`, but for big integers. */
const parseNumber = (text: string) =>
  /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);

export default [
  {
    name: "to-js",
    runtime: "elixir",
    call: "ElixirJudge.json",
    inputs: fc.tuple(jsonData),
    ours: toJS,
    equal: (ours, json: string) => isDeepStrictEqual(ours, parse(json, undefined, parseNumber)),
    runs: 20_000,
    recorded: 200,
  },
] satisfies Check[];
