// A schema reads and writes bytes with functions that are derived from its description, as those
// for terms are. They follow the rules of `etf/read/direct.ts`: a part that has no direct way goes
// through its term, and on any fault they give up and leave the answer to `read.ts` or `write.ts`.

import type { Input } from "../../etf/read/input.js";
import type { Encoder } from "../../etf/write/encoder.js";
import type { Output } from "../../etf/write/output.js";
import type { Context } from "../context.js";
import type { Description } from "../description.js";
import { listReader } from "./read-list.js";
import type { ObjectReading } from "./read-object.js";
import type { ObjectWriting } from "./write-object.js";

/** Reads the next part, around which there are `depth` containers. */
export type Reader = (input: Input, depth: number, context: Context) => unknown;

/** Writes a value at the position `at`, and returns where it ends. */
export type Writer = (value: unknown, at: number, call: WriteCall) => number;

/** What stays the same through one call of `encode`. */
export interface WriteCall {
  readonly output: Output;
  readonly context: Context;
  readonly encoder: Encoder;
  readonly deterministic: boolean;
}

/** One way to make the functions for objects and lists, with all that has been derived in that way. */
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
 * The readers and writers that always go by way of a term. A list of such parts is quicker as one
 * term, and a whole schema of that kind has nothing to try first.
 */
export const indirect: WeakSet<Reader | Writer> = /* @__PURE__ */ new WeakSet();

/** The copy of a description that `compile` made, with its engine and what it is a copy of. */
export const compiled: WeakMap<Description, { engine: Engine; original: Description }> =
  /* @__PURE__ */ new WeakMap();

/** A compiled schema has the marks of the one that it was made from. */
export function originalOf(description: Description): Description {
  return compiled.get(description)?.original ?? description;
}
