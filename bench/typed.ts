// The payloads with every field named and checked, as our schemas and as zod's.
import * as s from "beamterms/schema";
import { AccountsUser } from "./accounts.js";
import { z } from "./peers/portable.js";
import { mapValues } from "./race.js";

const ROLES = ["admin", "member", "guest"] as const;
const CURRENCIES = ["usd", "eur"] as const;

/** As in the schema that `gen` writes for an Ecto struct, every field may be null. */
const ZodUser = z.object(
  mapValues(
    {
      id: z.int(),
      name: z.string(),
      email: z.string(),
      bio: z.string(),
      role: z.enum(ROLES),
      active: z.boolean(),
      age: z.int(),
      score: z.number(),
      tags: z.array(z.string()),
      inserted_at: z.iso.datetime(),
      updated_at: z.iso.datetime(),
    },
    z.nullable,
  ),
);

/** The guild, in the words of either library. */
function guild({ object, list, nullable, string, integer, boolean, id, name }) {
  const role = object({
    id,
    name: string,
    color: integer,
    hoist: boolean,
    position: integer,
    permissions: string,
    managed: boolean,
    mentionable: boolean,
    icon: nullable(string),
  });
  const channel = object({
    id,
    type: integer,
    name: string,
    position: integer,
    topic: nullable(string),
    nsfw: boolean,
    parent_id: nullable(id),
    last_message_id: id,
    rate_limit_per_user: integer,
    permission_overwrites: list(object({ id, type: integer, allow: string, deny: string })),
  });
  const member = object({
    user: object({
      id,
      username: string,
      global_name: nullable(string),
      discriminator: string,
      avatar: nullable(string),
      bot: boolean,
      public_flags: integer,
    }),
    nick: nullable(string),
    roles: list(id),
    joined_at: string,
    premium_since: nullable(string),
    deaf: boolean,
    mute: boolean,
    pending: boolean,
    flags: integer,
  });
  const presence = object({
    user: object({ id }),
    status: string,
    client_status: object({ desktop: string }),
    activities: list(object({ name: string, type: integer, created_at: integer })),
  });
  return object({
    op: integer,
    s: integer,
    t: name("GUILD_CREATE"),
    d: object({
      id,
      name: string,
      icon: string,
      owner_id: id,
      large: boolean,
      member_count: integer,
      features: list(string),
      roles: list(role),
      channels: list(channel),
      members: list(member),
      presences: list(presence),
    }),
  });
}

export const SCHEMAS = {
  event: s.tuple(
    s.atom("event"),
    s.atom("order_placed"),
    s.object({
      id: s.integer,
      user: s.string,
      amount: s.float,
      currency: s.atom(...CURRENCIES),
      paid: s.boolean,
      tags: s.list(s.string),
      ts: s.integer,
    }),
  ),
  structs: s.list(AccountsUser),
  guild: guild({ ...s, id: s.bigint, name: s.atom }),
  numbers: s.list(s.number),
  bigmap: s.map(s.string, s.integer),
  text: s.string,
};

export const ZOD_SCHEMAS = {
  event: z.tuple([
    z.literal("event"),
    z.literal("order_placed"),
    z.object({
      id: z.int(),
      user: z.string(),
      amount: z.number(),
      currency: z.enum(CURRENCIES),
      paid: z.boolean(),
      tags: z.array(z.string()),
      ts: z.int(),
    }),
  ]),
  structs: z.array(ZodUser),
  guild: guild({
    object: z.object,
    list: z.array,
    nullable: z.nullable,
    string: z.string(),
    integer: z.int(),
    boolean: z.boolean(),
    // JSON holds a 64-bit id as text.
    id: z.string(),
    name: z.literal,
  }),
  numbers: z.array(z.number()),
  bigmap: z.record(z.string(), z.int()),
  text: z.string(),
};
