// Uses each entry, and exports values whose types a declaration file has to spell.
import {
  type DecodeError,
  decodeFirst,
  isFloat,
  isInteger,
  isStruct,
  isTerm,
  type Term,
  tuple,
} from "beamterms";
import { DateTime } from "beamterms/calendar";
import type { GatewayError, Stream } from "beamterms/client";
import * as Decimal from "beamterms/decimal";
import { type ConnectError, type LocalNode, startNode } from "beamterms/distribution";
import * as Enum from "beamterms/enum";
import { lists, maps } from "beamterms/erlang";
import { pack, unpack } from "beamterms/erlpack";
import { beamChunks, readDiskLog } from "beamterms/files";
import * as Kernel from "beamterms/kernel";
import * as List from "beamterms/list";
import { toMsgpack } from "beamterms/msgpack";
import { etfSerializer, phoenixToken, plugSession } from "beamterms/phoenix";
import { servePort } from "beamterms/port";
import * as s from "beamterms/schema";
import * as Text from "beamterms/string";
import {
  arbitraryOf,
  arbitraryTerm,
  type CallOptions,
  type MismatchError,
} from "beamterms/testing";
import * as fc from "fast-check";

export const guarded = (terms: Term[]) =>
  [terms.filter(isInteger), terms.filter(isFloat), terms.filter(isTerm)] as const;
export const struct = (term: Term) => (isStruct(term) ? term : undefined);
export const first = decodeFirst(pack(1));
export const sides = (error: MismatchError) => [error.ours, error.theirs] as const;
export const causes = (a: DecodeError, b: ConnectError) => [a.path, a.code, b.code] as const;
export const refusal = (error: GatewayError) => [error.code, error.status, error.path] as const;
export const nextOf = (stream: Stream<number>) => stream.next();
export const beamOf = (options: CallOptions) => options.beam;
export const User = s.struct("User", { id: s.integer, name: s.optional(s.string) });
export const user = User.decode(toMsgpack(unpack(pack(1))));
export const pair = tuple(1, "a");
export const serve = servePort;
export const peer = startNode({ cookie: "" }).then((node) => node.connect("a@b"));
export const server = (node: LocalNode) => node.serve("s", { call: (_, { from }) => from });
export const tokens = phoenixToken({ secretKeyBase: "", salt: "" });
export const session = plugSession({ secretKeyBase: "", signingSalt: "" }).read(null);
export const stored = [readDiskLog([pack(1)]), beamChunks(pack(1))] as const;
export const options = { ...etfSerializer() };
export const groups = Enum.groupBy([user], ({ id }) => Kernel.rem(id, 2));
export function firstOf<E>(items: Enum.Enumerable<E>) {
  return Enum.take(items, 1);
}
export const instant = DateTime.fromUnix(0);
export const price = Decimal.parse("1.50");
export const words = Text.split("a b", " ", { trim: true });
export const edited = List.insertAt([user], 0, pair);
export const byKey = maps.fromList(lists.keysort(1, [pair]));
export const users = arbitraryOf(User);
export const property = fc.property(arbitraryTerm(), (term) => isTerm(term));

// @ts-expect-error: the types are real ones
export const wrong: string = user.id;
