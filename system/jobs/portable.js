// What every runtime has to do, through each entry that needs nothing of Node.
// `../jobs.ts` has the answers.
import {
  atom,
  DecodeError,
  decode,
  decodeJS,
  decodeStream,
  EncodeError,
  encode,
  encodeInto,
  ex,
  GbTree,
  inspect,
  parse,
  parseAll,
  phash2,
  Range,
  strictEqual,
  Tuple,
  toBytes,
  toJS,
  tuple,
} from "beamterms";
import { DateTime } from "beamterms/calendar";
import * as Decimal from "beamterms/decimal";
import * as Enum from "beamterms/enum";
import { lists, maps } from "beamterms/erlang";
import { pack, unpack } from "beamterms/erlpack";
import { beamChunks, readDiskLog } from "beamterms/files";
import * as Kernel from "beamterms/kernel";
import * as List from "beamterms/list";
import { fromMsgpack, toMsgpack } from "beamterms/msgpack";
import * as s from "beamterms/schema";
import * as Text from "beamterms/string";

const Order = s.struct("Shop.Order", {
  id: s.bigint,
  items: s.list(s.struct("Shop.Item", { sku: s.string, price: s.float })),
  placed_at: s.dateTime(),
});

// workerd allows generated code only while a module loads, and only at later dates.
const EARLY = s.compile(Order);

/** Each is read three times, as the first reads teach the later ones. */
function directly(bytes) {
  const texts = [
    "",
    "a",
    "eight ch",
    "nine char",
    "x".repeat(24),
    "y".repeat(25),
    "é",
    "z",
    "z",
    "z",
  ];
  const thrice = (read) => [read(), read(), read()][2];
  const orders = [Order, EARLY, s.compile(Order)].map((schema) => {
    const order = thrice(() => schema.decode(bytes));
    return [order.placed_at, strictEqual(decode(schema.encode(order)), decode(bytes))];
  });
  const { placed_at, customer } = thrice(() => decodeJS(bytes));
  return [orders, placed_at, customer.name, decodeJS(encode(texts)).join() === texts.join()];
}

/** Long enough to go through hex, for which Node's `Buffer` is used where there is one. */
const HUGE = (1n << 1001n) + 258n;

/** The code of the error that `work` throws, if that is a `type`. */
function refusal(type, work) {
  try {
    return `no error, but ${work()}`;
  } catch (error) {
    return error instanceof type ? error.code : String(error);
  }
}

/** Text of each length for which the codec has its own path, and what is nearly text. */
function texts() {
  return [1, 30, 300, 3000].map((times) => {
    const text = "\ufeffé語😀\ufffd".repeat(times);
    const broken = Uint8Array.of(...toBytes(text), 0xed, 0xa0, 0x80);
    return [
      encode(text).length,
      decode(encode(text)) === text,
      decode(encode("ab".repeat(times))) === "ab".repeat(times),
      decode(encode(broken)) instanceof Uint8Array,
      refusal(EncodeError, () => encode(`${text}\ud800`)),
    ];
  });
}

const fromHex = (hex) => Uint8Array.from(hex.match(/../g), (byte) => Number.parseInt(byte, 16));

/** A log with one large item, a gzipped module with one chunk, and a file in Latin-1. */
async function files() {
  const header = fromHex("0102030463584d0b0000fff862574c415987936f3b3c0fd20fae23db01433cfa");
  const logged = [];
  for await (const term of readDiskLog([header, encode("x".repeat(65_522))]))
    logged.push(term.length);
  const chunks = beamChunks(
    fromHex("1f8b080000000000020373f30f3264606010707275f4752c292902b2999ab31818008dccb72d18000000"),
  );
  const latin1 = Uint8Array.from('% coding: latin-1\n"\x80\xe9".', (letter) =>
    letter.charCodeAt(0),
  );
  return [logged, decode(chunks.get("Attr")), parseAll(latin1, { syntax: "erlang" })];
}

/** Each runtime allocates in its own way, and differently for each of these sizes. */
function ownsEveryBuffer() {
  const results = [1, 100, 5000].flatMap((count) => {
    const text = "é".repeat(count);
    const raw = decode(encode(text), { binaries: "bytes" });
    return [encode(text), pack(text), toMsgpack(text), toBytes(text), s.bytes.fromTerm(text), raw];
  });
  return results.every((bytes) => bytes.length === bytes.buffer.byteLength);
}

function writtenInto() {
  const target = new Uint8Array(5).fill(9);
  return [encodeInto(1, target.subarray(1)), ...target];
}

/** `recorded` holds the bytes of examples/data/order.etf, which Elixir wrote. */
export async function portableJob(recorded) {
  const bytes = Uint8Array.from(recorded);
  const term = decode(bytes);
  const order = Order.decode(bytes);
  const streamed = [];
  for await (const each of decodeStream([bytes.slice(0, 99), bytes.slice(99), bytes])) {
    streamed.push(strictEqual(each, term));
  }
  const exact = { exact: true };
  return {
    order: [String(order.id), order.items.map(({ sku, price }) => [sku, price]), order.placed_at],
    customer: toJS(term).customer,
    status: inspect(term.get(atom("status"))),
    encoded: [...encode(term)],
    roundTrips: [
      decode(Order.encode({ ...order })),
      decode(encode(term, { compressed: true })),
      parse(inspect(term)),
      fromMsgpack(toMsgpack(term, exact), exact),
    ].map((copy) => strictEqual(copy, term)),
    direct: directly(bytes),
    streamed,
    files: await files(),
    hash: phash2(term),
    huge: [[...encode(HUGE)], phash2(HUGE), decode(encode(HUGE)) === HUGE],
    tree: inspect(GbTree.from([[1, 2]]).toTerm()),
    stdlib: [
      Enum.sum(Range.from(1, 10 ** 12)),
      Enum.sort([2, 1.5, "a", 1], "desc"),
      Kernel.pow(1.05, 7),
      Kernel.roundFloat(2.675, 2),
      Kernel.multiply(2n ** 64n + 2049n, 1.5),
      Text.graphemes(Text.upcase("e\u0301ß")).length,
      List.subtract([1, 2, 1], [1]),
      maps.fromList(lists.zip([1], [2])),
      Decimal.div("2", 3, { precision: 5 }),
      DateTime.shift("2024-01-31T23:59:59.000001Z", { month: 1 }),
    ].map((result) => inspect(result)),
    erlpack: [[...pack([1, null])], unpack(bytes).customer.name],
    msgpack: [...toMsgpack({ a: "é" })],
    oneCopy: [s.tuple().toTerm([]) instanceof Tuple, s.atom().toTerm("ok") === atom("ok")],
    texts: texts(),
    ownBytes: [
      ownsEveryBuffer(),
      encode(1) instanceof Uint8Array,
      toBytes("é") instanceof Uint8Array,
    ],
    writtenInto: writtenInto(),
    refusals: [
      refusal(DecodeError, () => decode(bytes.subarray(0, 99))),
      refusal(DecodeError, () => decode(bytes, { maxElements: 3 })),
      refusal(DecodeError, () => unpack(Uint8Array.of(123, 125))),
      refusal(EncodeError, () => encode(tuple(Number.NaN))),
      refusal(s.SchemaError, () => Order.fromTerm(ex`%Shop.Order{id: 1.0}`)),
    ],
  };
}
