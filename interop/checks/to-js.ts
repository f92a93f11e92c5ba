import { isDeepStrictEqual } from "node:util";
import { atomName, isAtom, struct, type Term, TermMap, toJS, tuple } from "beamterms";
import { arbitraryAtom, arbitraryFloat, arbitraryInteger, arbitraryText } from "beamterms/testing";
import fc from "fast-check";
import { parse } from "lossless-json";
import { calendarStruct } from "../arbitraries.js";
import type { Check } from "../check.js";

const count = fc.oneof(fc.constant(0), fc.integer({ min: -100, max: 100 }));
const duration = fc
  .record({
    ...Object.fromEntries(
      "year month week day hour minute second".split(" ").map((u) => [u, count]),
    ),
    microsecond: fc.tuple(fc.nat(999_999), fc.nat(6)).map((pair) => tuple(...pair)),
  })
  .map((fields) => struct("Duration", fields));

const key = fc.oneof(arbitraryText(), arbitraryAtom(), arbitraryInteger());
const nameOf = (term: Term) => (isAtom(term) ? atomName(term) : String(term));

/** What `JSON.encode!` can write. */
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(arbitraryInteger(), arbitraryFloat(), arbitraryAtom(), arbitraryText()),
    fc.oneof(calendarStruct, duration),
    fc.array(tie("data"), { maxLength: 4 }),
    fc
      .uniqueArray(fc.tuple(key, tie("data")), { maxLength: 5, selector: ([k]) => nameOf(k) })
      .map((pairs) => TermMap.from(pairs)),
  ),
}));

/** As `JSON.parse`, but for big integers. */
const parseNumber = (text: string) =>
  /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);

export default [
  {
    name: "to-js",
    runtime: "elixir",
    call: "ElixirJudge.json",
    inputs: fc.tuple(data),
    ours: toJS,
    equal: (ours, json: string) => isDeepStrictEqual(ours, parse(json, undefined, parseNumber)),
    runs: 20_000,
    recorded: 200,
  },
] satisfies Check[];
