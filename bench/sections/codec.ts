import * as msgpack from "@msgpack/msgpack";
import { decode, encode } from "beamterms";
import { type Codec, fieldsOf, JSON_CODEC, OURS, raceTogether } from "../codecs.js";
import { type Payload, standardPayloads } from "../payloads.js";
import { erlangJs, erlpack } from "../peers/index.js";
import { msgpackr } from "../peers/portable.js";
import { speedUps } from "../table.js";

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
  beamterms: OURS,
  JSON: JSON_CODEC,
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

/** Both directions on every payload, as one race. */
export default async function codecSection() {
  const chosen = process.env.PEERS?.split(",").map((name) => [name, CODECS[name]]);
  const codecs = chosen ? { beamterms: OURS, ...Object.fromEntries(chosen) } : CODECS;
  const [decoding, encoding] = await raceTogether(fieldsOf(standardPayloads(), codecs));
  return {
    codec: [
      speedUps("decode", decoding, { mean: true }),
      speedUps("encode", encoding, { mean: true }),
    ],
  };
}
