// Data on which the codec's caches and its ASCII shortcuts are of no use.
import { atom, decode, encode, struct, TermMap, toJS, tuple } from "beamterms";
import { type Payload, standardPayloads } from "./payloads.js";
import { seededRandom, shuffled } from "./random.js";

const MAPS = 5000;
const KEYS_A_MAP = 8;
const WORDS = ["alpha", "bravo", "charlie", "delta", "echo", "foxtrot", "golf", "hotel"];
const FOREIGN_WORDS = ["名前", "größe", "город", "année", "χώρα", "주소", "prénom", "الاسم"];

function payloadOf(keyOf: (map: number, key: number) => unknown, words: string[]): Payload {
  const random = seededRandom(2);
  const value = (i) => (i % 2 === 0 ? random(100_000) : `${words[random(words.length)]} ${i}`);
  const term = Array.from({ length: MAPS }, (_, map) =>
    TermMap.from(Array.from({ length: KEYS_A_MAP }, (_, key) => [keyOf(map, key), value(key)])),
  );
  return { etf: Buffer.from(encode(term)), json: Buffer.from(JSON.stringify(toJS(term))) };
}

/** Without `deterministic`, the BEAM writes a large map in hash order. */
function unsortedMap(): Payload {
  const { etf, json } = standardPayloads().bigmap;
  return { etf: Buffer.from(encode(TermMap.from(shuffled(decode(etf).toList())))), json };
}

export function awkwardPayloads(): Record<string, Payload> {
  const random = seededRandom();
  return {
    "new shapes, atom keys": payloadOf((_, key) => atom(`${WORDS[key]}_${random(200)}`), WORDS),
    "new shapes, new keys": payloadOf((map, key) => `${WORDS[key]}_${map}`, WORDS),
    "non-ASCII keys and values": payloadOf((_, key) => FOREIGN_WORDS[key], FOREIGN_WORDS),
    "non-ASCII keys, new shapes": payloadOf((_, key) => FOREIGN_WORDS[key] + random(200), WORDS),
    "bigmap, unsorted": unsortedMap(),
  };
}

const users = (build) =>
  Array.from({ length: MAPS }, (_, id) =>
    build({
      id,
      name: `${WORDS[id % WORDS.length]} ${id}`,
      active: id % 3 === 0,
      score: id / 8 + 0.01,
      tags: [WORDS[id % 3], WORDS[id % 5]],
    }),
  );

/** Makers of values that were never decoded or encoded, each with the same data for JSON. */
export const HAND_BUILT = {
  "built with struct and tuple": {
    ours: () => users((fields) => tuple(atom("ok"), struct("MyApp.User", fields))),
    json: () => users((fields) => ["ok", { __struct__: "Elixir.MyApp.User", ...fields }]),
  },
  "built with TermMap.from": {
    ours: () => users((fields) => TermMap.from(Object.entries(fields))),
    json: () => users((fields) => fields),
  },
  "plain objects": { ours: () => users((fields) => fields), json: () => users((fields) => fields) },
};

let atomsMade = 0;

/** The bytes of a list of atoms that this process has never seen. */
export function newAtoms(count: number): Buffer {
  const head = Buffer.from([131, 108, 0, 0, 0, 0]);
  head.writeUInt32BE(count, 2);
  const atoms = Array.from({ length: count }, () => `w\x0d${`a${atomsMade++}`.padEnd(13, "_")}`);
  return Buffer.concat([head, Buffer.from(`${atoms.join("")}j`, "latin1")]);
}
