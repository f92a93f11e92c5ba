import { isNativeRecord, phash, phash2, type Term } from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import type { Check } from "../check.js";
import { holds } from "../vm-dependent.js";

const FULL = 2 ** 32;
const range = fc.oneof(fc.integer({ min: 1, max: 1024 }), fc.integer({ min: 1, max: FULL }));

const hashes = {
  runtime: "erlang",
  call: ":codec_judge.hash",
  ours: (term: Term, n: number) => [
    phash2(term),
    ...[phash2, phash].flatMap((hash) => [hash(term, n), hash(term, FULL)]),
  ],
} as const;

const withStableRecords = arbitraryTerm({
  types: ["integer", "atom", "list", "map", "nativeRecord"],
  maxDepth: 2,
}).filter((term) => !holds(term, (part) => isNativeRecord(part) && part.fields.length > 1));

export default [
  {
    ...hashes,
    name: "hashes",
    inputs: fc.tuple(arbitraryTerm(), range),
    runs: 100_000,
    recorded: 400,
  },
  {
    ...hashes,
    name: "hashes-native-records",
    inputs: fc.tuple(withStableRecords, range),
    runs: 10_000,
    recorded: 100,
    minOtp: 29,
  },
] satisfies Check[];
