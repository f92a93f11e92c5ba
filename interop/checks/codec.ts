import { decode, encode, strictEqual, type Term, toBytes } from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { ALL_TYPES } from "../arbitraries.js";
import type { Check } from "../check.js";
import { hasLargeMapOfOpaqueKeys, hasUnsettledKeys } from "../vm-dependent.js";

const sameBytes = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

/** What the BEAM writes reads as the term, and is written back as the same bytes. */
const roundTrip = {
  runtime: "erlang",
  call: ":codec_judge.write",
  ours: (term: Term) => term,
  equal(term: Term, written: Term[]) {
    const [plain, compressed] = written.map(toBytes);
    return (
      strictEqual(decode(plain), term) &&
      sameBytes(encode(decode(plain)), plain) &&
      sameBytes(encode(decode(compressed)), plain)
    );
  },
} as const;

const deterministic = {
  runtime: "erlang",
  call: ":codec_judge.write_deterministic",
  ours: (term: Term) =>
    ([0, 1, 2] as const).map((minorVersion) => encode(term, { deterministic: true, minorVersion })),
} as const;

const anyTerm = fc.tuple(arbitraryTerm());
const withRecords = fc.tuple(arbitraryTerm({ types: [...ALL_TYPES, "nativeRecord"] }));
const settled = (args: Term[]) => !hasUnsettledKeys(args);
const options = fc.record({ minorVersion: fc.constantFrom(0, 1, 2), compressed: fc.boolean() });

export default [
  {
    ...roundTrip,
    name: "codec-round-trip",
    inputs: anyTerm,
    runs: 100_000,
    recorded: 300,
    minOtp: 26,
  },
  {
    ...roundTrip,
    name: "codec-records",
    inputs: withRecords,
    runs: 20_000,
    recorded: 100,
    minOtp: 29,
  },
  {
    ...deterministic,
    name: "codec-deterministic",
    inputs: anyTerm.filter(settled),
    runs: 100_000,
    recorded: 300,
    minOtp: 26,
  },
  {
    ...deterministic,
    name: "codec-deterministic-records",
    inputs: withRecords.filter(settled),
    runs: 20_000,
    recorded: 100,
    minOtp: 29,
  },
  {
    name: "codec-read-back",
    runtime: "erlang",
    call: ":codec_judge.read_back",
    inputs: fc
      .tuple(
        arbitraryTerm().filter((term) => !hasLargeMapOfOpaqueKeys(term)),
        options,
      )
      .map(([term, how]) => [term, encode(term, how)]),
    ours: (term: Term, bytes: Term) => [strictEqual(decode(toBytes(bytes)), term), term],
    runs: 100_000,
    recorded: 200,
  },
] satisfies Check[];
