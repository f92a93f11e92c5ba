// The codec against JSON, on data for which its caches are of no use.
import { decodeJS, encode } from "beamterms";
import { awkwardPayloads, HAND_BUILT } from "../awkward-payloads.js";
import { fieldsOf, JSON_CODEC, OURS, raceTogether } from "../codecs.js";
import { mapValues } from "../race.js";
import { speedUps } from "../table.js";

const TITLES = ["decode", "encode", "decodeJS", "encode of plain objects"];

export default async function awkwardSection() {
  const against = (beamterms) => fieldsOf(awkwardPayloads(), { beamterms, JSON: JSON_CODEC });
  const [decoding, encoding] = against(OURS);
  const handBuilt = mapValues(HAND_BUILT, (make) => ({
    beamterms: { prepare: make.ours, run: encode },
    JSON: { prepare: make.json, run: JSON_CODEC.encode },
  }));
  const plain = against({ ...OURS, decode: decodeJS });
  const times = await raceTogether([decoding, { ...encoding, ...handBuilt }, ...plain]);
  return {
    awkward: TITLES.map((title, i) =>
      speedUps(`${title}, Node ${process.versions.node}`, times[i]),
    ),
  };
}
