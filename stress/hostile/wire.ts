// Builds large runs of the External Term Format quickly, from its specification. Each function
// gives a term's bytes without the version byte.
import { deflateSync } from "node:zlib";
import { u32 } from "../../test/support/bytes.js";

type Part = number | string | readonly number[] | Uint8Array;

export const join = (...parts: Part[]) =>
  Buffer.concat(parts.map((part) => Buffer.from(typeof part === "number" ? [part] : part)));

export const repeat = (count: number, unit: Part) =>
  Buffer.alloc(count * join(unit).length, join(unit));

/** `count` copies of `unit`, each of which `change` may then write to, from the offset `at`. */
export function vary(
  count: number,
  unit: Part,
  change: (run: Buffer, at: number, i: number) => void,
) {
  const run = repeat(count, unit);
  for (let i = 0; i < count; i++) change(run, (i * run.length) / count, i);
  return run;
}

/** Distinct for each `i`, and in no order. */
export const scrambled = (i: number) => Math.imul(i + 1, 0x9e3779b1) >>> 0;

/** `count` copies of `unit`, with `numberOf(i)` in the four bytes from `offset` of each. */
export const numbered = (count: number, unit: Part, offset: number, numberOf = scrambled) =>
  vary(count, unit, (run, at, i) => run.writeUInt32BE(numberOf(i) >>> 0, at + offset));

/** `count` copies of `unit`, with six distinct letters and digits from `offset` of each. */
export const named = (count: number, unit: Part, offset: number) =>
  vary(count, unit, (run, at, i) => {
    run.latin1Write((scrambled(i) & 0x7fffffff).toString(36).padStart(6, "0"), at + offset);
  });

export const NIL = join(106);
export const int = (value: number) => join(98, u32(value));
export const atom = (name: string) => join(119, Buffer.byteLength(name), name);
export const binary = (bytes: Part) => join(109, u32(join(bytes).length), bytes);
/** A positive integer of these bytes, the lowest first. */
export const big = (bytes: Buffer) => join(111, u32(bytes.length), 0, bytes);
export const list = (count: number, elements: Buffer) => join(108, u32(count), elements, NIL);
export const map = (size: number, pairs: Buffer) => join(116, u32(size), pairs);
export const listOf = (unit: Part) => (count: number) => list(count, repeat(count, unit));

export function struct(name: string, fields: Record<string, Buffer>) {
  const pairs = Object.entries({ __struct__: atom(`Elixir.${name}`), ...fields });
  return map(pairs.length, join(...pairs.flatMap(([key, value]) => [atom(key), value])));
}

/** A MapSet of `size` members, each of which is followed by its `[]` in `pairs`. */
export const mapSet = (size: number, pairs: Buffer) => struct("MapSet", { map: map(size, pairs) });

/** `middle` inside `depth` levels of `open` and `close`. */
export const nest = (depth: number, open: Part, middle: Part, close: Part = []) =>
  join(repeat(depth, open), middle, repeat(depth, close));

/** A whole message. */
export const compressed = (term: Buffer) =>
  join(131, 80, u32(term.length), deflateSync(term, { level: 1 }));
