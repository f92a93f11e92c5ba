// This folder is the direct path of schemas: it converts between bytes and JavaScript values
// without building a term in between. The alternative is the term path, in `../read.ts` and
// `../write.ts`. The readers and writers of both paths are derived from a schema's description.
//
// The direct path follows the rules in `etf/read/direct.ts`. A part that has no direct reader or
// writer is converted through its term, by a function that is named `viaTerm` throughout. On any
// fault the direct path gives up, and the whole call starts again on the term path.

import type { Input } from "../../etf/read/input.js";
import type { Encoder } from "../../etf/write/encoder.js";
import type { Output } from "../../etf/write/output.js";
import type { Context } from "../context.js";
import type { Description } from "../description.js";
import { listReader } from "./read-list.js";
import type { ObjectReading } from "./read-object.js";
import type { ObjectWriting } from "./write-object.js";

/** Reads the next part. `depth` is the number of containers that enclose the part. */
export type Reader = (input: Input, depth: number, context: Context) => unknown;

/** Writes a value at the offset `at`, and returns the offset of its end. */
export type Writer = (value: unknown, at: number, call: WriteCall) => number;

/** What stays the same through one call of `encode`. */
export interface WriteCall {
  readonly output: Output;
  readonly context: Context;
  readonly encoder: Encoder;
  readonly deterministic: boolean;
}

/**
 * A strategy for making the readers and writers of objects and lists, with a cache of every
 * function that was derived under it. There are two engines: `INTERPRETER`, and `GENERATOR` in
 * `../compile/compile.ts`.
 */
export interface Engine {
  readonly readers: WeakMap<Description, Reader>;
  readonly writers: WeakMap<Description, Writer>;
  listReader(element: Reader, viaTerm: Reader): Reader;
  objectReader(reading: ObjectReading): Reader;
  objectWriter(writing: ObjectWriting): Writer;
}

/** The engine that generates no code. */
export const INTERPRETER: Engine = {
  readers: /* @__PURE__ */ new WeakMap(),
  writers: /* @__PURE__ */ new WeakMap(),
  listReader,
  objectReader: (reading) => (input, depth, context) => reading.read(input, depth, context),
  objectWriter: (writing) => (value, at, call) => writing.write(value, at, call),
};

/**
 * The readers and writers that always convert through a term. A list of such parts is faster to
 * convert as one term, and a whole schema of that kind skips the direct path.
 */
export const indirect: WeakSet<Reader | Writer> = /* @__PURE__ */ new WeakSet();

/**
 * Maps each description that `s.compile` made to its engine, and to the original that it copies.
 */
export const compiled: WeakMap<Description, { engine: Engine; original: Description }> =
  /* @__PURE__ */ new WeakMap();

/** The description that `s.compile` copied, or else `description`. Both must use the same marks. */
export function originalOf(description: Description): Description {
  return compiled.get(description)?.original ?? description;
}
