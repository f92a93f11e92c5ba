// `structuredClone`, `postMessage` and `new Response(bytes.buffer)` all take an array's whole buffer,
// so a result that was a view would carry other data along.
import {
  bitstring,
  decode,
  decodeFirst,
  decodeJS,
  encode,
  parse,
  StreamDecoder,
  toBytes,
  tuple,
} from "beamterms";
import * as Enum from "beamterms/enum";
import { pack } from "beamterms/erlpack";
import { fromMsgpack, toMsgpack } from "beamterms/msgpack";
import { etfSerializer, phoenixToken } from "beamterms/phoenix";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { encodePooled } from "../../src/etf/pooled.js";
import { binaryExt, etf } from "../support/bytes.js";

/** The same bytes, in the middle of a larger buffer. */
const asView = (bytes) => Buffer.from([0, ...bytes, 0]).subarray(1, -1);
const textOf = (raw) => "x".repeat(raw.length);
const Row = s.object({ raw: s.bytes });
const tokens = phoenixToken({ secretKeyBase: "k".repeat(64), salt: "salt" });

function pushed(payload) {
  let frame: unknown;
  const message = { join_ref: "1", ref: "2", topic: "room:1", event: "new", payload };
  etfSerializer().encode(message, (sent) => (frame = sent));
  return frame;
}

/** Each gets bytes that are not UTF-8, as a view. */
const SOURCES = {
  encode: (raw) => encode(raw),
  "encode, compressed and framed": (raw) => encode(raw, { compressed: true, packet: 4 }),
  "a schema's encode": (raw) => Row.encode({ raw }),
  "a schema's encode by way of terms": (raw) => Row.encode({ raw }, { minorVersion: 1 }),
  "a compiled schema's encode": (raw) => s.compile(Row).encode({ raw }),
  pack: (raw) => pack(raw),
  toMsgpack: (raw) => toMsgpack(raw),
  "toMsgpack, exact": (raw) => toMsgpack(tuple(raw), { exact: true }),
  "a channel's frame": pushed,
  decode: (raw) => decode(asView(encode(raw))),
  "decode of compressed bytes": (raw) => decode(encode(raw, { compressed: true })),
  "decode of text as bytes": (raw) => decode(encode(textOf(raw)), { binaries: "bytes" }),
  "a decoded bitstring": (raw) => decode(encode(bitstring(raw, 8 * raw.length - 1))).bytes,
  decodeFirst: (raw) => decodeFirst(encode(raw)).term,
  decodeJS: (raw) => decodeJS(encode(raw)),
  "a stream": (raw) => [...new StreamDecoder().push(encode(raw))][0],
  "a schema's decode": (raw) => Row.decode(Row.encode({ raw })).raw,
  "s.bytes of text": (raw) => s.bytes.fromTerm(textOf(raw)),
  "the rest of bytes in a pattern": (raw) =>
    s.pattern("<<255>> <> rest", { rest: s.term }).fromTerm(raw).rest,
  "the rest of a character in a pattern": (raw) =>
    s.pattern("<<195>> <> rest", { rest: s.term }).fromTerm(`é${textOf(raw)}`).rest,
  fromMsgpack: (raw) => fromMsgpack(toMsgpack(raw)),
  "a token's data": (raw) => tokens.verify(tokens.sign(raw)).value,
  "toBytes of a view": (raw) => toBytes(raw),
  "toBytes of text": (raw) => toBytes(textOf(raw)),
  "toBytes of iodata": (raw) => toBytes(["a", raw, 1]),
  bitstring: (raw) => bitstring(raw, 8 * raw.length),
  parse: (raw) => parse(`<<${raw.join(", ")}>>`),
  "Enum.join": (raw) => Enum.join([raw, "a"]),
};

test.each(Object.entries(SOURCES))("%s gives all of a buffer", (_, source) => {
  for (const length of [2, 58, 59, 1000, 5000]) {
    const result = source(asView(new Uint8Array(length).fill(255)));
    expect(result).toBeInstanceOf(Uint8Array);
    expect([result.byteOffset, result.buffer.byteLength]).toEqual([0, result.length]);
  }
});

test("toBytes does not copy an array that is all of its buffer", () => {
  const whole = Uint8Array.of(255, 1);
  expect(toBytes(whole)).toBe(whole);
});

test("a byte stream that takes one result leaves the others", () => {
  const [earlier, taken] = [encode(1), encode(2)];
  new ReadableStream({ type: "bytes", start: (controller) => controller.enqueue(taken) });
  expect([earlier, taken.length, encode(3)]).toEqual([etf(97, 1), 0, etf(97, 3)]);
});

test("the transports' small messages share buffers, and no later one changes an earlier", () => {
  const texts = Array.from({ length: 2100 }, (_, i) => String(i % 10).repeat(i));
  const results = texts.map((text) => encodePooled(text));
  const isIntact = (result, i) => Buffer.compare(result, etf(binaryExt(texts[i]))) === 0;
  expect(results.every(isIntact)).toBe(true);
  expect(new Set(results.slice(0, 100).map(({ buffer }) => buffer)).size).toBe(1);
});
