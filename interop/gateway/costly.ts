// Requests to the desk that ask the most of a server for their size.

import { Tuple } from "beamterms";
import { expect } from "vitest";
import { bodyFor, type Desk } from "./desk.js";

const times = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: Math.floor(count) }, (_, i) => make(i));
const nested = (depth: number, wrap: (inner: unknown) => unknown, core: unknown): unknown =>
  depth === 0 ? core : wrap(nested(depth - 1, wrap, core));

/** `size` is about that of the body, or ten times that of its signature. */
type Costly = (desk: Desk, size: number) => readonly [name: string, body: Uint8Array];

const argument = (name: string, value: (size: number) => unknown): Costly => {
  return (desk, size) => [name, desk.body(name, value(size))];
};

const signature = (make: (size: number) => [result: unknown, types: unknown[]]): Costly => {
  return (_, size) => ["watch_chains", bodyFor(["stream", ...make(size)])];
};

const field = (name: string, shape: unknown) => [name, shape, "optional"];
const largeEnum = (size: number) => ["enum", "a", "b", ...times(size, () => [])];

/** Rows that each lead to the next, and the last to the first. */
function ring(count: number, other: (next: string) => unknown): unknown[] {
  const all = times(count, (i) => `${i}`);
  return all.map((next, i) => [all.at(i - 1), ["row", field("next", next), other(next)]]);
}

export const COSTLY: Record<string, Costly> = {
  "empty lists": argument("take_tree", (size) => times(size, () => [])),
  "deep lists": argument("take_tree", (size) =>
    times(size / 730, () => nested(120, (it) => [it], [])),
  ),
  "a set": argument("take_set", (size) => times(size / 5, (i) => 256 + i)),
  "a charlist": argument("take_charlist", (size) => "a".repeat(size)),
  "an object": argument("take_record", (size) =>
    Object.fromEntries(times(size / 17, (i) => [i, true])),
  ),
  structs: argument("take_notes", (size) => times(size / 28, () => ({ id: 1, text: "" }))),
  dates: argument("take_dates", (size) => times(size / 24, () => "2024-02-29T13:45:07")),
  decimals: argument("take_decimals", (size) => times(size / 6, () => "1")),
  "long decimals": argument("take_decimals", (size) =>
    times(size / 160, () => `${"9".repeat(150)}e9999`),
  ),
  "one decimal": argument("take_decimal", (size) => "9".repeat(size)),
  "the last member of a union with a large enum, deep down": argument("take_codes", (size) =>
    nested(
      120,
      (it) => [it],
      times(size / 2 - 500, (i) => i % 256 || []),
    ),
  ),
  "a recursive union that fails at its deepest": argument("take_sum", (size) =>
    nested(60, (it) => ({ op: "times", of: [it] }), {
      op: "times",
      of: [...times(size / 2 - 2000, () => 1), null],
    }),
  ),
  "a part that is tried 32 times": argument("take_forks", (size) =>
    times(size / 260, () => nested(5, (left) => ({ left, answer: { is: "no" } }), null)),
  ),
  "a ring of types": signature((size) => [
    "0",
    ring(size / 1500, (it) => field("list", ["list", it])),
  ]),
  "a large shape in a deep one": signature((size) => [
    nested(60, (it) => ["row", field("next", it)], ["row", field("n", largeEnum(size / 12))]),
    [],
  ]),
  "a large type under many names": signature((size) => [
    "0",
    [
      ["large", largeEnum(size / 25)],
      ...ring(size / 3500, (it) => field("n", ["sized", ["nullable", "large"], it, 0])),
    ],
  ]),
};

/** A server may take this many times a body's size in memory, and this many reductions for a byte. */
const [MAX_MEMORY, MAX_REDUCTIONS] = [256, 100];
/** What an open stream may hold for each byte of its request. */
const MAX_HELD = 50;

/** Counts reductions and caps the heap, which a busy machine changes no more than an idle one. */
export async function expectCheap(desk: Desk, title: string, size: number): Promise<void> {
  const [name, body] = COSTLY[title](desk, size);
  const outcome = await desk.probe("cost", name, body, MAX_MEMORY * size);
  expect(outcome).toBeInstanceOf(Tuple);
  const [, reductions, held] = (outcome as Tuple).elements;
  expect(reductions).toBeLessThan(MAX_REDUCTIONS * body.length);
  expect(held).toBeLessThan(MAX_HELD * body.length);
}
