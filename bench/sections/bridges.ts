import { decode, encode, toJS } from "beamterms";
import { pack, unpack } from "beamterms/erlpack";
import * as s from "beamterms/schema";
import { standardPayloads } from "../payloads.js";
import { erlpack, z } from "../peers/index.js";
import { mapValues, race } from "../race.js";
import { speedUps } from "../table.js";

const ROLES = ["admin", "member", "guest"] as const;

const Users = s.list(
  s.struct("MyApp.Accounts.User", {
    id: s.integer,
    name: s.string,
    email: s.string,
    bio: s.nullable(s.string),
    role: s.atom(...ROLES),
    active: s.boolean,
    age: s.integer,
    score: s.float,
    tags: s.list(s.string),
    inserted_at: s.dateTime(),
    updated_at: s.dateTime(),
  }),
);

/** The payload's JSON holds a DateTime as the object of its fields. */
const ZodDateTime = z.object({
  ...Object.fromEntries(
    "year month day hour minute second".split(" ").map((unit) => [unit, z.int()]),
  ),
  microsecond: z.tuple([z.int(), z.int()]),
  time_zone: z.literal("Etc/UTC"),
});

const zodUsers = (dateTime) =>
  z.array(
    z.object({
      __struct__: z.literal("Elixir.MyApp.Accounts.User"),
      id: z.int(),
      name: z.string(),
      email: z.string(),
      bio: z.string().nullable(),
      role: z.enum(ROLES),
      active: z.boolean(),
      age: z.int(),
      score: z.number(),
      tags: z.array(z.string()),
      inserted_at: dateTime,
      updated_at: dateTime,
    }),
  );

export default async function bridgesSection() {
  const payloads = standardPayloads();
  const { structs, guild } = payloads;
  const parseJson = (json) => JSON.parse(json.toString());
  const withZod = (json, schema) => () => schema.parse(parseJson(json));
  const isoJson = Buffer.from(JSON.stringify(toJS(decode(structs.etf))));
  const latin1Guild = Buffer.from(encode(decode(guild.etf), { minorVersion: 1 }));
  const plainGuild = erlpack.unpack(latin1Guild);
  const { schema, unpacking, packing, ...plain } = await race({
    ...mapValues(payloads, ({ etf, json }) => ({
      "`toJS(decode(bytes))`": () => toJS(decode(etf)),
      JSON: () => parseJson(json),
    })),
    schema: {
      beamterms: () => Users.decode(structs.etf),
      "JSON and zod": withZod(structs.json, zodUsers(ZodDateTime)),
      "the same, with times as ISO text": withZod(isoJson, zodUsers(z.iso.datetime())),
    },
    unpacking: { beamterms: () => unpack(latin1Guild), erlpack: () => erlpack.unpack(latin1Guild) },
    packing: { beamterms: () => pack(plainGuild), erlpack: () => erlpack.pack(plainGuild) },
  });
  return {
    bridges: [
      speedUps("plain objects", plain, { mean: true }),
      speedUps("schema", { structs: schema }),
      speedUps("guild", { "`unpack`": unpacking, "`pack`": packing }),
    ],
  };
}
