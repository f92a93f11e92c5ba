// The limits on cost, in everything that reads bytes or makes plain values. `stress/` tries the
// defaults under a capped heap.
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import {
  atom,
  DecodeError,
  decode,
  decodeFirst,
  EncodeError,
  encode,
  TermMap,
  toJS,
  tuple,
  UNTRUSTED_LIMITS,
} from "beamterms";
import { unpack } from "beamterms/erlpack";
import { fromMsgpack, toMsgpack } from "beamterms/msgpack";
import { describe, expect, test } from "vitest";
import { KINDS } from "../../stress/hostile/terms.js";
import { join, repeat } from "../../stress/hostile/wire.js";
import { atomExt, bytes, etf, u32 } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

const message = (kind: string, count: number) => join(131, KINDS[kind].make(count));

describe("maxMemory", () => {
  // Each figure is a little under the bytes that V8 really takes for one item, beyond its slot.
  test.each([
    ["empty lists", 30],
    ["bitstrings", 230],
    ["raw binaries", 190],
    ["texts", 40],
    ["texts beyond Latin-1", 100],
    ["integers of nine bytes", 24],
    ["floats", 50],
    ["floats as text", 50],
    ["distinct atoms", 300],
    ["pids", 60],
    ["references", 220],
    ["closures", 400],
    ["tuples", 100],
    ["improper lists", 90],
    ["one chain of tails", 4],
    ["charlists", 840],
    ["maps", 100],
    ["maps with keys of their own", 250],
    ["maps of 33 keys", 2000],
    ["integer keys", 60],
  ])("decode accounts for %s", (kind, itemBytes) => {
    const input = message(kind, 1000);
    const real = 1000 * (8 + itemBytes);
    const error = thrown(() => decode(input, { maxMemory: real }));
    expect(error).toBeInstanceOf(DecodeError);
    expect(error.code).toBe("too_much_memory");
    expect(() => decode(input, { maxMemory: 2 * real })).not.toThrow();
  });

  test("the error has the place, and the next call is unaffected", () => {
    const input = encode({ rows: [[1], Array(1000).fill(1000)] });
    const error = thrown(() => decodeFirst(input, { maxMemory: 5000 }));
    expect(error).toMatchObject({ code: "too_much_memory", offset: 29, path: ["rows", 1, 0] });
    expect(error.message).toContain("raise it with maxMemory");
    expect(toJS(decode(input)).rows[1]).toHaveLength(1000);
  });

  test("a deep term pays for its pauses only while they last", () => {
    const deep = KINDS["deep tuples"].make(1000);
    expect(thrown(() => decode(join(131, deep), { maxMemory: 200_000 })).code).toBe(
      "too_much_memory",
    );
    const ten = join(131, 104, 10, repeat(10, deep));
    expect(decode(ten, { maxMemory: 1_600_000 }).elements).toHaveLength(10);
  });

  test("empty maps and tuples are shared, and empty lists are not", () => {
    const [first, second] = decode(encode([0, 1].map(() => [TermMap.from(), tuple(), []])));
    expect(first.map((part, i) => part === second[i])).toEqual([true, true, false]);
    expect(() => first[1].elements.push(1)).toThrow(TypeError);
  });

  const CONVERTERS = {
    unpack: [DecodeError, unpack],
    toJS: [EncodeError, (input, limits) => toJS(decode(input), limits)],
    toMsgpack: [EncodeError, (input, limits) => toMsgpack(decode(input), limits)],
    "toMsgpack, exact": [
      EncodeError,
      (input, limits) => toMsgpack(decode(input), { ...limits, exact: true }),
    ],
    fromMsgpack: [DecodeError, (input, limits) => fromMsgpack(toMsgpack(decode(input)), limits)],
  };
  const KINDS_OF_PART = [
    "empty lists",
    "floats",
    "tuples",
    "maps",
    "maps with keys of their own",
    "pids",
    "text keys",
    "DateTimes",
  ];

  describe.each(Object.entries(CONVERTERS))("%s", (_, [errorClass, convert]) => {
    test.each(KINDS_OF_PART)("accounts for %s", (kind) => {
      const input = message(kind, 1000);
      const error = thrown(() => convert(input, { maxMemory: 23_000 }));
      expect(error).toBeInstanceOf(errorClass);
      expect(error.code).toBe("too_much_memory");
      expect(() => convert(input, { maxMemory: 4_000_000 })).not.toThrow();
    });
  });

  test.each(["unpack", "toJS"])("%s accounts for the room below an integer key", (name) => {
    const convert = () =>
      CONVERTERS[name][1](message("maps with the key 1000", 100), { maxMemory: 1_000_000 });
    expect(thrown(convert).code).toBe("too_much_memory");
  });

  test.each(["unpack", "toJS"])("%s accounts for the text of a key", (name) => {
    for (const kind of ["one raw binary as a key", "one charlist as a key"]) {
      const limits = { maxMemory: name === "unpack" && kind.includes("charlist") ? 3e6 : 150_000 };
      expect(thrown(() => CONVERTERS[name][1](message(kind, 100_000), limits)).code).toBe(
        "too_much_memory",
      );
    }
  });

  test.each(["unpack", "toJS", "toMsgpack", "toMsgpack, exact"])("%s counts collisions", (name) => {
    for (const kind of ["long keys", "maps of one long key"]) {
      const convert = (limits) => CONVERTERS[name][1](message(kind, 40), limits);
      expect(thrown(() => convert({ maxCollisions: 100_000 })).code).toBe("too_many_collisions");
      expect(() => convert(undefined)).not.toThrow();
    }
  });
});

test("huge integers that become text count towards maxDigits", () => {
  const huge = 10n ** 3000n;
  const limits = { maxDigits: 5000 };
  expect(unpack(encode([huge]), limits)).toEqual([String(huge)]);
  expect(thrown(() => unpack(encode([huge, huge]), limits))).toMatchObject({
    name: "DecodeError",
    code: "too_many_digits",
  });
  const keys = TermMap.fromKeys([huge, huge + 1n], 1);
  expect(thrown(() => toJS(keys, limits))).toMatchObject({
    name: "EncodeError",
    code: "too_many_digits",
  });
  expect(toJS([huge, huge], limits)).toEqual([huge, huge]);
});

test("unpack takes decode's limits, and toJS and unpack still serve as callbacks of map", () => {
  const frames = [encode([1]), encode([[2000]])];
  expect(frames.map(unpack)).toEqual([[1], [[2000]]]);
  expect(frames.map(decode).map(toJS)).toEqual([[1], [[2000]]]);
  expect(thrown(() => unpack(frames[1], { maxDepth: 1 })).code).toBe("too_deep");
  expect(thrown(() => unpack(frames[1], { maxBytes: 5 })).code).toBe("too_large");
});

describe("UNTRUSTED_LIMITS", () => {
  test("is frozen, and passes the examples' message", () => {
    expect(Object.isFrozen(UNTRUSTED_LIMITS)).toBe(true);
    const order = readFileSync(new URL("../../examples/data/order.etf", import.meta.url));
    expect(decode(order, UNTRUSTED_LIMITS)).toEqual(decode(order));
  });

  test.each([
    ["one raw binary", 3e6, "too_large"],
    ["empty maps", 200_000, "too_many_elements"],
    ["deep tuples", 129, "too_deep"],
    ["distinct atoms", 10_001, "too_many_atoms"],
    ["bitstrings", 100_000, "too_much_memory"],
  ])("refuses %s", (kind, count, code) => {
    expect(thrown(() => decode(message(kind, count), UNTRUSTED_LIMITS)).code).toBe(code);
  });
});

describe("a compressed term of over a megabyte", () => {
  const text = "abc".repeat(400_000);
  const body = join(109, u32(text.length), text);
  const stream = deflateSync(body);
  const claiming = (size, data = stream) => join(131, 80, u32(size), data);

  test("is read, and its end is found", () => {
    const input = claiming(body.length);
    expect(decodeFirst(join(input, 131, 97, 1))).toEqual({ term: text, used: input.length });
    expect(thrown(() => decode(join(input, 0))).code).toBe("trailing_bytes");
  });

  test.each([
    ["a size too small", claiming(body.length - 1), "bad_compression"],
    ["a size too large", claiming(body.length + 1), "bad_compression"],
    [
      "a wrong checksum",
      claiming(body.length, join(stream.subarray(0, -4), u32(0))),
      "bad_compression",
    ],
    ["no checksum", claiming(body.length, stream.subarray(0, -4)), "truncated"],
  ])("is refused with %s", (_, input, code) => {
    expect(thrown(() => decode(input)).code).toBe(code);
  });
});

test.each([7, 9, 15, 16, 47, 48, 64, 65, 512, 513, 4095, 4096])(
  "an integer of %i bytes is exact",
  (size) => {
    const magnitude = Array.from({ length: size }, (_, i) => (i * 37 + 201) % 255 || 1);
    const expected = magnitude.reduceRight((sum, byte) => sum * 256n + BigInt(byte), 0n);
    expect(BigInt(decode(etf(111, u32(size), 1, magnitude)))).toBe(-expected);
    for (const last of [0x0f, 0xf0]) {
      const written = encode(expected + (BigInt(last) << BigInt(8 * size)));
      expect([...written.subarray(-size - 1)]).toEqual([...magnitude, last]);
    }
  },
);

test.each([
  ["a DataView", (buffer) => new DataView(buffer, 2, 3)],
  ["an Int8Array", (buffer) => new Int8Array(buffer, 2, 3)],
  ["a Uint8Array", (buffer) => new Uint8Array(buffer, 2, 3)],
])("%s whose buffer has shrunk is empty input", (_, viewOf) => {
  const buffer = new ArrayBuffer(5, { maxByteLength: 5 });
  new Uint8Array(buffer).set(bytes(0, 0, 131, 97, 1));
  const view = viewOf(buffer);
  expect(decode(view)).toBe(1);
  buffer.resize(1);
  for (const reader of [decode, decodeFirst, unpack, fromMsgpack]) {
    expect(thrown(() => reader(view))).toMatchObject({ name: "DecodeError", code: "truncated" });
  }
});

test("atoms that are digits stay one object each, apart from all others", () => {
  const [first, again, other] = decode(
    etf(104, 3, atomExt("65536"), 115, 5, "65536", atomExt("0")),
  );
  expect([first === atom("65536"), first === again, first === other]).toEqual([true, true, false]);
});
