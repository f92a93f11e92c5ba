import { deepStrictEqual } from "node:assert";
import { ex } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { thrown } from "../support/errors.js";

const id = s.integer;
const Event = s.union(s.struct("Paid", { id }), s.struct("Refunded", { id }));
const hidden = s.association(s.redacted(id));

test("gives what JSON would, with no symbol and no class", () => {
  const shape = { event: Event, a: hidden, b: hidden, all: s.list(hidden), any: s.term };
  const absent = ex`%Ecto.Association.NotLoaded{}`;
  const any = ex`[:ok, 1.5, {1}, %{a: 1}, %User{hash: 1}]`;
  const term = ex`%Row{event: %Paid{id: 1, at: 2}, a: 1, b: ${absent}, all: [1], any: ${any}, more: 1}`;
  const value = s.struct("Row", shape).fromTerm(term);
  deepStrictEqual(s.toJSON(value), JSON.parse(JSON.stringify(value)));
  expect(Object.keys(s.toJSON(value))).toEqual(["event", "all", "any"]);
  deepStrictEqual(s.toJSON(structuredClone({ a: value.a, b: value.b })), {});
});

test("keeps what JSON would lose or refuse", () => {
  const bytes = Buffer.of(255);
  const copy = s.toJSON({ big: 2n ** 64n, bytes, map: new Map([[1, new Set([new Date(0)])]]) });
  deepStrictEqual(copy, {
    big: 2n ** 64n,
    bytes: Uint8Array.of(255),
    map: new Map([[1, new Set(["1970-01-01T00:00:00.000Z"])]]),
  });
  expect(copy.bytes.buffer).not.toBe(bytes.buffer);
});

test("takes __proto__ for a name", () => {
  const value = JSON.parse('{ "__proto__": { "admin": true } }');
  deepStrictEqual(s.toJSON(value), value);
});

test("refuses a value that contains itself", () => {
  const circle = [];
  circle.push({ circle });
  expect(thrown(() => s.toJSON(circle)).code).toBe("too_deep");
});
