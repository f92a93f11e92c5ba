import {
  atom,
  decode,
  encode,
  inspect,
  parse,
  pid,
  RedBlackTree,
  StreamDecoder,
  TermMap,
  tuple,
} from "beamterms";
import { newAtoms } from "../awkward-payloads.js";
import { COLLECTIONS, filled, KEYS } from "../collections.js";
import { heldBy } from "../memory.js";
import { race } from "../race.js";
import { duration, ratio, table } from "../table.js";

const ROUNDS = 3;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** phash2 reads only a pid's id, so these all have one hash. */
const colliding = (count) =>
  KEYS.integers(count).map((serial) => pid({ node: "a@b", id: 1, serial, creation: 1 }));

const decoding = (make) => (count) => {
  const bytes = encode(make(count));
  return () => decode(bytes, { maxDepth: 1e6 });
};

const encoding = (make) => (count) => {
  const term = make(count);
  return () => encode(term);
};

/** A hundred bytes of text in either syntax, near enough. */
const records = (bytes) =>
  times(bytes / 100, (id) =>
    TermMap.from([
      [atom("id"), id],
      [atom("name"), `"Zoë" ${"x".repeat(40)}`],
      [atom("tags"), [tuple(atom("ok"), 1.5), [1, 300]]],
    ]),
  );

const printing = (options) => (bytes) => {
  const term = records(bytes);
  return () => inspect(term, options);
};

const parsing = (syntax) => (bytes) => {
  const text = inspect(records(bytes), { syntax });
  return () => parse(text, { syntax });
};

/** Ten thousand operations on a collection of `count` keys. A ratio of 1 is a constant cost. */
const operating = (collection, makeKeys) => (count) => {
  const keys = makeKeys(count);
  const full = filled(collection, keys);
  const some = keys.filter((_, i) => i % (count / 10_000) === 0);
  return () => {
    for (const key of some) collection.get(collection.put(collection.delete(full, key), key), key);
  };
};

const wide = (count) => times(count, (i) => tuple(i, `item ${i}`));
const deep = (count) => times(count, Number).reduce((inner) => tuple(inner), []);
const mapOf = (keys) => TermMap.fromKeys(keys, 1);

function repeatedKeys(count) {
  const bytes = Buffer.from(encode(mapOf(times(count, (i) => `${1e7 + i}`))));
  const repeated = Buffer.from(bytes.toString("latin1").replace(/\d{8}/g, "10000000"), "latin1");
  return () => {
    try {
      return decode(repeated);
    } catch (error) {
      return error.code;
    }
  };
}

function bytewise(count) {
  const bytes = encode(wide(count));
  return () => {
    const decoder = new StreamDecoder();
    let terms = [];
    for (let at = 0; at < bytes.length; at++) terms = [...decoder.push(bytes.subarray(at, at + 1))];
    return terms;
  };
}

/** Each job's smaller size, its maker, and whether its result's memory says anything. */
const JOBS = {
  "decode a wide list": [50_000, decoding(wide), true],
  "encode a wide list": [50_000, encoding(wide)],
  "decode deep tuples": [100_000, decoding(deep), true],
  "encode deep tuples": [100_000, encoding(deep)],
  "decode one term many times over": [
    200_000,
    decoding((n) => times(n, () => mapOf([atom("a"), "b"]))),
    true,
  ],
  "refuse a map of one key many times over": [200_000, repeatedKeys],
  "decode a map whose keys collide under phash2": [
    10_000,
    decoding((n) => mapOf(colliding(n))),
    true,
  ],
  "decode an integer of this many bytes": [
    50_000,
    decoding((n) => (1n << BigInt(8 * n)) / 3n),
    true,
  ],
  "encode an integer of this many bytes": [50_000, encoding((n) => (1n << BigInt(8 * n)) / 3n)],
  "decode atoms that are all new": [20_000, (n) => ({ prepare: () => newAtoms(n), run: decode })],
  "decode a stream that comes a byte at a time": [2000, bytewise],
  "print this many bytes of Elixir": [1e6, printing({})],
  "print this many bytes of Elixir, at a width": [1e6, printing({ width: 80 })],
  "print this many bytes of Erlang": [1e6, printing({ syntax: "erlang" })],
  "parse this many bytes of Elixir": [1e6, parsing("elixir"), true],
  "parse this many bytes of Erlang": [1e6, parsing("erlang"), true],
  "build a `RedBlackTree` from sorted keys": [
    200_000,
    (n) => {
      const keys = times(n, Number);
      return () => RedBlackTree.fromKeys(keys);
    },
    true,
  ],
};

const OPERATIONS = {
  "`TermMap`, integers": [1e5, operating(COLLECTIONS.TermMap, KEYS.integers)],
  "`TermMap`, strings": [1e5, operating(COLLECTIONS.TermMap, KEYS.strings)],
  "`TermMap`, keys that collide under phash2": [1e5, operating(COLLECTIONS.TermMap, colliding)],
  "`GbTree`, integers": [1e5, operating(COLLECTIONS.GbTree, KEYS.integers)],
  "`GbTree`, keys that collide under phash2": [1e5, operating(COLLECTIONS.GbTree, colliding)],
};

async function rowsOf(jobs) {
  const rows: string[][] = [];
  for (const [name, [count, make, holds]] of Object.entries(jobs)) {
    const [small, large] = [make(count), make(10 * count)];
    const { job } = await race({ job: { small, large } }, ROUNDS, 1);
    const memory = holds ? ratio(heldBy(large, 1) / heldBy(small, 5)) : "";
    rows.push([
      name,
      count.toLocaleString("en-US"),
      duration(job.small),
      ratio(job.large / job.small),
      memory,
    ]);
  }
  return rows;
}

export default async function scalingSection() {
  const head = ["size", "time", "time at ten times the size"];
  return {
    scaling: [
      table(["job", ...head, "memory held"], await rowsOf(JOBS)),
      table(
        ["10,000 deletes, puts and gets", ...head],
        (await rowsOf(OPERATIONS)).map((row) => row.slice(0, -1)),
      ),
    ],
  };
}
