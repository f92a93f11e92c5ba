// Races the client's end of each call, on Node or in a browser. sections/gateway.ts first writes the
// files in .tmp/gateway/.
import recorded from "../../.tmp/gateway/calls.json";
import { createClient } from "../../.tmp/gateway/client.js";
import { createClient as createCodecs } from "../../.tmp/gateway/codecs.js";
import { protobufOf } from "../protobuf.js";
import { mapValues, race } from "../race.js";

const [decoder, encoder] = [new TextDecoder(), new TextEncoder()];

/** How this runtime's programs go between text and bytes. */
const text = globalThis.Buffer
  ? { from: Buffer.from, read: (bytes) => bytes.toString(), write: (all) => Buffer.from(all) }
  : {
      from: (numbers) => Uint8Array.from(numbers),
      read: (bytes) => decoder.decode(bytes),
      write: (all) => encoder.encode(all),
    };

function entrants({ args, responses }, method: string) {
  const [json, etf] = [text.from(responses.json), Uint8Array.from(responses.gateway)];
  const jsonText = text.read(json);
  const codec = createCodecs()[method];
  const response = { status: 200, arrayBuffer: async () => etf.buffer };
  const api = createClient({ url: "/api", fetch: async () => response });
  // A JSON API takes no body where there is no argument.
  const hasBody = args.length > 0;
  return {
    json: () => [hasBody && text.write(JSON.stringify(args)), JSON.parse(text.read(json))],
    best_json: () => [hasBody && JSON.stringify(args), JSON.parse(jsonText)],
    gateway: () => [codec.write(args), codec.read(etf)],
    method: () => api[method](...args),
    ...(method === "listUsers" && { protobuf: protobufReader(JSON.parse(jsonText)) }),
  };
}

function protobufReader(rows) {
  const { type, message } = protobufOf("structs", rows);
  const bytes = type.encode(message).finish();
  return () => type.decode(bytes);
}

const version = /Chrome\/(\d+)/.exec(globalThis.navigator?.userAgent)?.[1];
const runtime = version ? `Chromium ${version}` : `Node ${process.versions.node}`;
const field = mapValues(recorded.calls, entrants);

globalThis.result = race(field, recorded.rounds).then((times) => ({ runtime, times }));
