// Bodies that no client of the desk would send.

import { atom, encode, tuple } from "beamterms";
import fc from "fast-check";
import { expect } from "vitest";
import { typesIn } from "../../src/client/signature.js";
import { damagedEtf, mutated } from "../mutations.js";
import { asTerm, bodyFor, type Desk } from "./desk.js";

export const UUID = "0f8fad5b-d9cb-469f-a165-70867728950e";
export const bytes = (...all: number[]): Uint8Array => Uint8Array.from(all);
export const ZONED = {
  iso: "2024-02-29T13:45:07+01:00",
  timeZone: "Europe/Oslo",
  zoneAbbr: "CET",
  utcOffset: 3600,
  stdOffset: 0,
};

/** For each function `take_…`, an argument and the Elixir source of what the function must get. */
export const VALID: Record<string, readonly [sent: unknown, received: string]> = {
  binary: [bytes(255), "<<255>>"],
  boolean: [false, "false"],
  chain: [{ next: { list: [], n: "b" }, n: "a" }, "%{next: %{list: [], n: :b}, n: :a}"],
  charlist: ["é", "[233]"],
  constant: [true, "true"],
  date: ["+12024-02-29", "%Date{year: 12024, month: 2, day: 29}"],
  decimal: ["-1.50e3", "%{__struct__: Decimal, sign: -1, coef: 150, exp: 1}"],
  enum: ["live", ":live"],
  float: [2, "2.0"],
  integer: [-(2n ** 70n), "-(2 ** 70)"],
  list: [[[true], []], "[[true], []]"],
  map: [{ id: 1, tag: "a" }, '%{id: 1, tag: "a"}'],
  naive: ["2024-02-29T13:45:07.5", "~N[2024-02-29 13:45:07.5]"],
  nonempty: [[true], "[true]"],
  note: [{ id: 1, text: "a" }, '%Desk.Note{id: 1, text: "a"}'],
  nullable: [null, "nil"],
  number: [1.5, "1.5"],
  pairs: [[[1, true]], "%{1 => true}"],
  range: [12, "12"],
  raw_uuid: [UUID, `<<0x${UUID.replaceAll("-", "")}::128>>`],
  record: [{ __struct__: true }, '%{"__struct__" => true}'],
  result: [{ ok: false, error: "no" }, '{:error, "no"}'],
  set: [[1, 2], "MapSet.new([1, 2])"],
  sized: ["ab", '"ab"'],
  string: ["é", '"é"'],
  sum: [{ op: "times", of: [2] }, "%{op: :times, of: [2]}"],
  time: ["13:45:07.5", "~T[13:45:07.5]"],
  tree: [[[[]], []], "[[[]], []]"],
  tuple: [[1, true], "{1, true}"],
  union: ["a", '"a"'],
  uuid: [UUID.toUpperCase(), `"${UUID}"`],
  variant: [{ tag: "atom", value: "none" }, ":none"],
  zoned: [
    ZONED,
    '%{~U[2024-02-29 13:45:07Z] | time_zone: "Europe/Oslo", zone_abbr: "CET", utc_offset: 3600}',
  ],
};

const WORDS = `A B DeskNote DeskApiChain string integer binary json date call stream optional value error
  ok tag op of id text next list n range constant enum nullable sized record tuple row pick union variant result`;
const word = fc.constantFrom(...WORDS.split(/\s+/));
const scalar = fc.oneof(word, fc.integer({ min: -1, max: 3 }), fc.constantFrom(null, true));

const { shape, value } = fc.letrec<{ shape: unknown; value: unknown }>((tie) => ({
  shape: fc.oneof(
    { maxDepth: 4 },
    word,
    fc.constantFrom("A", "B"),
    fc.tuple(fc.constantFrom("nullable", "list"), tie("shape")),
    fc.tuple(fc.constant("sized"), tie("shape"), scalar, scalar),
    fc
      .tuple(
        fc.constantFrom("row", "pick", "union", "variant", "result"),
        fc.array(fc.tuple(word, tie("shape"), fc.constant("optional"), fc.constantFrom(2, 3)), {
          maxLength: 3,
        }),
      )
      .map(([kind, parts]) => [kind, ...parts.map((part) => part.slice(0, part[3]))]),
    fc.array(fc.oneof(scalar, tie("shape")), { maxLength: 4 }),
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.constantFrom(...Object.values(VALID).map(([sent]) => sent)),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(word, tie("value"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

type Request = readonly [name: string, body: Uint8Array];

function withBadArguments(desk: Desk, kind: string): fc.Arbitrary<Request> {
  const [name, [sent]] = [`take_${kind}`, VALID[kind]];
  const head = desk.body(name).subarray(0, -1);
  const bodies = fc.oneof(
    fc.uint8Array(),
    damagedEtf.map((term) => bytes(...head, 108, 0, 0, 0, 1, ...term.subarray(1), 106)),
    mutated(fc.constant(desk.body(name, sent))),
    mutated(fc.constant(encode(asTerm([sent])))).map((it) => bytes(...head, ...it.subarray(1))),
    mutated(fc.constant(encode(asTerm([sent]))), fc.constantFrom(...Buffer.from("019-+.:eTZ"))).map(
      (it) => bytes(...head, ...it.subarray(1)),
    ),
    value.map((it) => desk.body(name, it)),
  );
  return fc.tuple(fc.constant(name), bodies);
}

function withBadSignature({ signatures }: Desk): fc.Arbitrary<Request> {
  const { result } = signatures.functions["sample/0"];
  const own = typesIn(result, signatures.types);
  const absurd = fc
    .tuple(shape, shape, shape)
    .map(([result, A, B]) => ["call", result, [...own, ...Object.entries({ A, B })]]);
  const bodies = fc.oneof(
    mutated(fc.constant(encode(["call", result, own]))).map((it) => encode(tuple("", "", it, []))),
    absurd.map((it) => bodyFor(it)),
    fc.tuple(fc.constantFrom(...own), shape).map(([[name], other]) => {
      return bodyFor(["call", result, [...own, [name, other]]]);
    }),
  );
  return fc.tuple(fc.constant("sample"), bodies);
}

const AT_ONCE = 8;

/** Sends `count` bodies, and gives those that got each status. */
async function sendMany(desk: Desk, count: number, seed: number) {
  const requests = fc.oneof(
    { weight: 10, arbitrary: withBadSignature(desk) },
    ...Object.keys(VALID).map((kind) => withBadArguments(desk, kind)),
  );
  const left = fc.sample(requests, { numRuns: count, seed }).values();
  const sent: Record<number, string[]> = {};
  async function sendEach() {
    for (const [name, body] of left) {
      const { status } = await desk.send(name, body);
      sent[status] ??= [];
      sent[status].push(`${name} <<${body.join()}>>`);
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, sendEach));
  return sent;
}

/** Loading a module makes atoms, so all that a request may need are loaded before any are counted. */
const LOAD = `:code.ensure_modules_loaded(Enum.flat_map([:elixir, :stdlib], &Application.spec(&1, :modules)))`;

/** A damaged body may still be a request. Any other must get a 4xx, and leave no trace. */
export async function expectFuzzRefused(desk: Desk, count: number, seed: number): Promise<void> {
  const atoms = () => desk.beam.call(":erlang.system_info", [atom("atom_count")]);
  await desk.beam.eval(LOAD);
  await Promise.all([desk.runs(), desk.log()]);
  const before = await atoms();
  const { 200: valid, 400: bad, 409: stale, 413: _, ...others } = await sendMany(desk, count, seed);
  expect(await atoms()).toBe(before);
  expect(others).toEqual({});
  expect(await desk.runs()).toHaveLength(valid.length);
  expect(await desk.log()).toBe("");
  expect(Math.min(valid.length, bad.length, stale.length)).toBeGreaterThan(count / 100);
}
