// Terms that cost far more to handle than their compressed bytes suggest. Each kind makes a term of
// any `count` up to `most`, which is about the largest that passes the default limits on counts.
import { u32 } from "../../test/support/bytes.js";
import { collidingInteger } from "../../test/support/collisions.js";
import {
  atom,
  big,
  binary,
  int,
  join,
  list,
  listOf,
  map,
  mapSet,
  NIL,
  named,
  nest,
  numbered,
  repeat,
  struct,
  vary,
} from "./wire.js";

export interface Kind {
  readonly most: number;
  make(count: number): Buffer;
}

const MAX_BYTES = 2 ** 28 - 100_000;
const MAX_ELEMENTS = 20_000_000 - 10_000;
const MAX_INTEGER_BYTES = 524_280;

/** A kind whose every item takes `bytes`, and counts as `elements`. */
const kind = (bytes: number, elements: number, make: Kind["make"]): Kind => ({
  most: Math.floor(Math.min(MAX_BYTES / bytes, MAX_ELEMENTS / elements)),
  make,
});
const copies = (unit: Buffer, elements = 1) => kind(unit.length, elements, listOf(unit));
/** A list of items that `fill` makes distinct. */
const items = (unit: Buffer, elements: number, fill: (count: number, unit: Buffer) => Buffer) =>
  kind(unit.length, elements, (count) => list(count, fill(count, unit)));
/** A map, or a MapSet, of keys that `fill` makes distinct. Each value is `[]`. */
const keys = (key: Buffer, fill: (count: number, pair: Buffer) => Buffer, container = map) =>
  kind(key.length + 1, 3, (count) => container(count, fill(count, join(key, NIL))));
const asKey = (key: Buffer) => map(1, join(key, NIL));

const ONE = join(97, 1);
const LIST_OF_ONE = join(108, u32(1));
const LONG_KEY = binary(repeat(16_384, "k"));
const PID = join(88, atom("a@b"), u32(1), u32(2), u32(3));
const DATE_TIME = struct("DateTime", {
  calendar: atom("Elixir.Calendar.ISO"),
  day: int(29),
  hour: int(13),
  microsecond: join(104, 2, int(123_456), int(6)),
  minute: int(45),
  month: int(2),
  second: int(7),
  std_offset: int(0),
  time_zone: binary("Etc/UTC"),
  utc_offset: int(0),
  year: int(2024),
  zone_abbr: binary("UTC"),
});
const HUGE_INTEGER = big(repeat(MAX_INTEGER_BYTES, 0xab));
const decimal = (coef: Buffer, exp: Buffer) => struct("Decimal", { coef, exp, sign: ONE });
/** A MapSet of one member, before and after that member. */
const SET_OPEN = mapSet(1, join());

export const KINDS: Record<string, Kind> = {
  // Many small parts.
  "empty lists": copies(NIL),
  "empty maps": copies(map(0, join())),
  "empty tuples": copies(join(104, 0)),
  bitstrings: copies(join(77, u32(1), 1, 128)),
  "raw binaries": copies(binary([255])),
  texts: copies(binary("thirteen byte")),
  "texts beyond Latin-1": copies(binary("a Greek letter, λ, makes each one two bytes")),
  integers: copies(int(1_000_000_000)),
  "integers of nine bytes": copies(big(repeat(9, 1))),
  floats: copies(join(70, 0x3f, 0xf1, repeat(6, 0x23))),
  "floats as text": copies(join(99, "1.23456789012345678901e+300", repeat(4, 0))),
  atoms: copies(atom("ok")),
  "distinct atoms": { ...items(atom("a000000"), 1, (n, unit) => named(n, unit, 3)), most: 2 ** 20 },
  "atoms that miss the cache": items(join(115, 255, repeat(255, 0xe9)), 1, (count, unit) =>
    vary(count, unit, (run, at, i) => run.writeUInt8(i % 251, at + 20)),
  ),
  "short atoms that miss the cache": items(atom("a000000"), 1, (count, unit) =>
    repeat(Math.ceil(count / 50_000), named(50_000, unit, 3)).subarray(0, count * unit.length),
  ),
  pids: copies(PID),
  references: copies(join(90, 0, 3, atom("a@b"), repeat(16, 0xff))),
  closures: copies(join(112, repeat(25, 0), u32(0), atom("m"), ONE, ONE, PID)),
  tuples: copies(join(104, 2, atom("a"), ONE), 3),
  "improper lists": copies(join(LIST_OF_ONE, ONE, ONE), 2),
  "one chain of tails": kind(7, 1, (count) => join(repeat(count, join(LIST_OF_ONE, ONE)), NIL)),
  charlists: copies(join(107, 0, 100, repeat(100, "a")), 101),
  "one charlist": copies(join(97, 97)),
  maps: copies(map(1, join(atom("a"), ONE)), 3),
  "maps with keys of their own": items(asKey(binary("k000000")), 3, (n, unit) =>
    named(n, unit, 11),
  ),
  "maps with the key 1000": copies(asKey(int(1000)), 3),
  "maps of 33 keys": copies(map(33, named(33, join(binary("k000000"), ONE), 6)), 67),
  DateTimes: copies(DATE_TIME, 29),
  MapSets: copies(mapSet(1, join(ONE, NIL)), 7),
  "Decimals of a huge exponent": copies(decimal(ONE, int(-1_000_000_000)), 9),
  "Decimals with many zeros": copies(decimal(ONE, int(-6000)), 9),

  // Large parts.
  "one raw binary": kind(1, 0, (count) => binary(repeat(count, 255))),
  "one raw binary as a key": kind(1, 0, (count) => asKey(binary(repeat(count, 255)))),
  "one text of controls": kind(1, 0, (count) => binary(repeat(count, 10))),
  "one text beyond Latin-1": kind(1, 0, (count) => binary(join("λ", repeat(count, "a")))),
  "one charlist as a key": kind(2, 1, (count) => asKey(listOf([97, 97])(count))),
  "huge integers": copies(HUGE_INTEGER),
  "integers of a kilobyte": copies(big(repeat(1000, 0xab))),
  "Decimals of huge integers": copies(decimal(HUGE_INTEGER, ONE), 9),

  // Keys.
  "text keys": keys(binary("k000000"), (count, pair) => named(count, pair, 6)),
  "integer keys": keys(int(0), (count, pair) => numbered(count, pair, 1)),
  "tuple keys": keys(join(104, 1, int(0)), (count, pair) => numbered(count, pair, 3)),
  "members of a MapSet": keys(int(0), (count, pair) => numbered(count, pair, 1), mapSet),
  "long keys": keys(LONG_KEY, (count, pair) => named(count, pair, LONG_KEY.length - 6)),
  "long members": keys(LONG_KEY, (count, pair) => named(count, pair, LONG_KEY.length - 6), mapSet),
  "maps of one long key": items(asKey(LONG_KEY), 3, (n, unit) => named(n, unit, unit.length - 7)),
  "keys with the same low 64 bits": keys(big(join(repeat(12, 0), 1)), (count, pair) =>
    numbered(count, pair, 14),
  ),
  "32-bit keys that collide": {
    ...keys(int(0), (count, pair) => numbered(count, pair, 1, collidingInteger)),
    most: 2 ** 17,
  },
  "a long key over many parts": kind(1, 1, (count) =>
    map(1, join(binary(repeat(40_000, "k")), listOf(NIL)(count))),
  ),

  // Depth.
  "deep tuples": { most: 99_999, make: (depth) => nest(depth, [104, 1], NIL) },
  "deep and wide lists": kind(1, 1, (count) => nest(1000, LIST_OF_ONE, listOf(NIL)(count), NIL)),
  "many deep lists": copies(nest(1000, LIST_OF_ONE, ONE, NIL), 1001),
  "deep MapSets as a key": { most: 1020, make: (depth) => asKey(nest(depth, SET_OPEN, ONE, NIL)) },
  "maps as keys around text": kind(2, 0, (count) => {
    const text = binary(repeat(count, "é"));
    // At each level, the inner map's key is compared with the raw bytes in the other key.
    const rival = (depth: number) =>
      nest(depth, map(2, join()), binary([255]), join(NIL, ONE, NIL));
    const closings = Array.from({ length: 200 }, (_, depth) => join(NIL, rival(depth), NIL));
    return join(repeat(200, map(2, join())), text, ...closings);
  }),
};
