import * as msgpack from "@msgpack/msgpack";
import { decode, decodeJS, encode } from "beamterms";
import { awkwardPayloads, HAND_BUILT } from "../awkward-payloads.js";
import { type Payload, standardPayloads } from "../payloads.js";
import { erlangJs, erlpack } from "../peers/index.js";
import { msgpackr } from "../peers/portable.js";
import { mapValues, race } from "../race.js";
import { speedUps } from "../table.js";

/** A codec, with the bytes from which it reads the payload. It writes what it has read. */
interface Codec {
  bytes(payload: Payload): Uint8Array;
  decode(bytes): unknown;
  encode(value): unknown;
}

/** erlang_js takes a callback, which it calls at once for data that is not compressed. */
function direct(call) {
  return (input) => {
    let result: unknown;
    call(input, (error, value) => {
      if (error) throw error;
      result = value;
    });
    return result;
  };
}

const plain = ({ json }: Payload) => JSON.parse(json.toString());
const records = new msgpackr.Packr({ useRecords: true });

const CODECS: Record<string, Codec> = {
  beamterms: { bytes: ({ etf }) => etf, decode, encode },
  JSON: {
    bytes: ({ json }) => json,
    decode: (bytes) => JSON.parse(bytes.toString()),
    encode: (value) => Buffer.from(JSON.stringify(value)),
  },
  msgpackr: {
    bytes: (payload) => Buffer.from(msgpackr.pack(plain(payload))),
    decode: (bytes) => msgpackr.unpack(bytes),
    encode: (value) => msgpackr.pack(value),
  },
  "msgpackr records": {
    bytes: (payload) => Buffer.from(records.pack(plain(payload))),
    decode: (bytes) => records.unpack(bytes),
    encode: (value) => records.pack(value),
  },
  "@msgpack/msgpack": {
    bytes: (payload) => msgpack.encode(plain(payload)),
    decode: (bytes) => msgpack.decode(bytes),
    encode: (value) => msgpack.encode(value),
  },
  erlpack: {
    // It cannot read the atoms that OTP 26+ writes by default.
    bytes: ({ etf }) => Buffer.from(encode(decode(etf), { minorVersion: 1 })),
    decode: erlpack.unpack,
    encode: erlpack.pack,
  },
  erlang_js: {
    bytes: ({ etf }) => etf,
    decode: direct(erlangJs.Erlang.binary_to_term),
    encode: direct(erlangJs.Erlang.term_to_binary),
  },
};

function fields(payloads: Record<string, Payload>, codecs: Record<string, Codec>) {
  const each = (entrant) =>
    mapValues(payloads, (payload) => mapValues(codecs, (c) => entrant(c, c.bytes(payload))));
  return {
    decode: each((codec, bytes) => () => codec.decode(bytes)),
    encode: each((codec, bytes) => {
      const value = codec.decode(bytes);
      return () => codec.encode(value);
    }),
  };
}

/** Both directions on every payload, as one race. */
export default async function codecSection() {
  const chosen = process.env.PEERS?.split(",").map((name) => [name, CODECS[name]]);
  const { beamterms, JSON: json } = CODECS;
  const standard = fields(
    standardPayloads(),
    chosen ? { beamterms, ...Object.fromEntries(chosen) } : CODECS,
  );
  const awkward = fields(awkwardPayloads(), { beamterms, JSON: json });
  const awkwardPlain = fields(awkwardPayloads(), {
    beamterms: { ...beamterms, decode: decodeJS },
    JSON: json,
  });
  const handBuilt = mapValues(HAND_BUILT, (make) => ({
    beamterms: { prepare: make.ours, run: encode },
    JSON: { prepare: make.json, run: json.encode },
  }));
  const groups = [
    standard.decode,
    standard.encode,
    awkward.decode,
    { ...awkward.encode, ...handBuilt },
    awkwardPlain.decode,
    awkwardPlain.encode,
  ];
  const rows = groups.flatMap((group, i) => Object.entries(group).map(([n, row]) => [i + n, row]));
  const times = await race(Object.fromEntries(rows));
  const [decoding, encoding, ...awkwardTimes] = groups.map((group, i) =>
    mapValues(group, (_, name) => times[i + name]),
  );
  return {
    codec: [
      speedUps("decode", decoding, { mean: true }),
      speedUps("encode", encoding, { mean: true }),
    ],
    awkward: ["decode", "encode", "decodeJS", "encode of plain objects"].map((title, i) =>
      speedUps(title, awkwardTimes[i]),
    ),
  };
}
