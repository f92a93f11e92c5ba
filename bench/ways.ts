// Each way from bytes to a value and back, on every payload, as one race. It runs on any runtime.
import { decode, decodeJS, encode, encodeInto } from "beamterms";
import { compile } from "beamterms/schema";
import { msgpackr } from "./peers/portable.js";
import { protobufOf } from "./protobuf.js";
import { mapValues, race, type Times } from "./race.js";
import { SCHEMAS, ZOD_SCHEMAS } from "./typed.js";

type Payloads = Record<string, { readonly etf: Uint8Array; readonly json: Uint8Array }>;

/** How this runtime's programs go between text and bytes. */
interface Text {
  read(bytes: Uint8Array): string;
  write(text: string): Uint8Array;
}

function entrants(name: string, { etf, json }: Payloads[string], text: Text) {
  const parse = () => JSON.parse(text.read(json));
  const [schema, zod] = [SCHEMAS[name], ZOD_SCHEMAS[name]];
  const compiled = compile(schema);
  const records = new msgpackr.Packr({ useRecords: true });
  const [term, typed, plain] = [decode(etf), schema.decode(etf), parse()];
  const packed = Uint8Array.from(records.pack(plain));
  // msgpackr's native string extractor takes only a Buffer.
  const packedInput = globalThis.Buffer?.from(packed) ?? packed;
  const { type, message } = protobufOf(name, plain);
  const proto = type.encode(message).finish();
  const toBytes = new TextEncoder();
  // `TextEncoder.encodeInto` would cut its text short without a word, so this has room to spare.
  const target = new Uint8Array(2 * (etf.length + json.length));
  return {
    read: {
      JSON: parse,
      "compiled schema": () => compiled.decode(etf),
      schema: () => schema.decode(etf),
      "`decodeJS`": () => decodeJS(etf),
      "`decode`": () => decode(etf),
      "msgpackr records": () => records.unpack(packedInput),
      "protobuf.js": () => type.decode(proto),
      "JSON and zod": () => zod.parse(parse()),
    },
    write: {
      JSON: () => text.write(JSON.stringify(plain)),
      "compiled schema": () => compiled.encode(typed),
      schema: () => schema.encode(typed),
      "`encode` of objects": () => encode(plain),
      "`encode` of terms": () => encode(term),
      "msgpackr records": () => records.pack(plain),
      "protobuf.js": () => type.encode(message).finish(),
    },
    // A small `Buffer` is a view of a pool. These give what `encode` does, a buffer of its own.
    "write a new buffer": {
      JSON: () => toBytes.encode(JSON.stringify(plain)),
      "compiled schema": () => compiled.encode(typed),
      "`encode` of objects": () => encode(plain),
      "`encode` of terms": () => encode(term),
    },
    "write into a buffer": {
      JSON: () => toBytes.encodeInto(JSON.stringify(plain), target).written,
      "`encodeInto` of objects": () => encodeInto(plain, target),
      "`encodeInto` of terms": () => encodeInto(term, target),
    },
  };
}

export async function raceWays(payloads: Payloads, text: Text): Promise<Record<string, Times>> {
  const fields = mapValues(payloads, (payload, name) => entrants(name, payload, text));
  const rows = Object.entries(fields).flatMap(([name, field]) =>
    Object.entries(field).map(([way, row]) => [`${way} ${name}`, row]),
  );
  const times = await race(Object.fromEntries(rows));
  const timesOf = (way) => mapValues(payloads, (_, name) => times[`${way} ${name}`]);
  return mapValues(Object.values(fields)[0], (_, way) => timesOf(way));
}
