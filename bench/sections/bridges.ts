import { decode, encode } from "beamterms";
import { pack, unpack } from "beamterms/erlpack";
import { standardPayloads } from "../payloads.js";
import { erlpack } from "../peers/index.js";
import { race } from "../race.js";
import { speedUps } from "../table.js";

export default async function bridgesSection() {
  const latin1Guild = Buffer.from(
    encode(decode(standardPayloads().guild.etf), { minorVersion: 1 }),
  );
  const plainGuild = erlpack.unpack(latin1Guild);
  const times = await race({
    "`unpack`": {
      beamterms: () => unpack(latin1Guild),
      erlpack: () => erlpack.unpack(latin1Guild),
    },
    "`pack`": { beamterms: () => pack(plainGuild), erlpack: () => erlpack.pack(plainGuild) },
  });
  return { bridges: [speedUps("guild", times)] };
}
