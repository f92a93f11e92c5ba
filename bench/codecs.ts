// What the sections `codec` and `awkward` share.
import { decode, encode } from "beamterms";
import type { Payload } from "./payloads.js";
import { type Field, mapValues, race, type Times } from "./race.js";

/** A codec, with the bytes from which it reads the payload. It writes what it has read. */
export interface Codec {
  bytes(payload: Payload): Uint8Array;
  decode(bytes): unknown;
  encode(value): unknown;
}

export const OURS: Codec = { bytes: ({ etf }) => etf, decode, encode };

export const JSON_CODEC: Codec = {
  bytes: ({ json }) => json,
  decode: (bytes) => JSON.parse(bytes.toString()),
  encode: (value) => Buffer.from(JSON.stringify(value)),
};

/** Each codec reading each payload, and each writing what it has read. */
export function fieldsOf(
  payloads: Record<string, Payload>,
  codecs: Record<string, Codec>,
): Field[] {
  const each = (entrant) =>
    mapValues(payloads, (payload) => mapValues(codecs, (c) => entrant(c, c.bytes(payload))));
  const reading = each((codec, bytes) => () => codec.decode(bytes));
  const writing = each((codec, bytes) => {
    const value = codec.decode(bytes);
    return () => codec.encode(value);
  });
  return [reading, writing];
}

/** The times of several fields, from one race. */
export async function raceTogether(fields: readonly Field[]): Promise<Times[]> {
  const rows = fields.flatMap((field, i) => Object.entries(field).map(([n, row]) => [i + n, row]));
  const times = await race(Object.fromEntries(rows));
  return fields.map((field, i) => mapValues(field, (_, name) => times[i + name]));
}
