// What reading and writing have in common: walking containers, and checking terms.

import { ARRAY_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import type { Properties } from "../base/properties.js";
import { termTypeOf } from "../terms/kind.js";
import type { Entries } from "../terms/map/entries.js";
import { show } from "../terms/print/flat.js";
import type { Context } from "./context.js";
import type { Description } from "./description.js";
import { type Expectation, Failure, MISMATCH, overBudget, withPart } from "./failure.js";
import { Opaque } from "./opaque.js";

/**
 * Returns the converted value, or a `Failure`. A field that is absent comes as `undefined`. It
 * throws if the budget runs out, and the container around it then adds the place.
 */
export type Convert = (input: unknown, context: Context) => unknown;

/** One direction of a schema, ready to run. */
export interface Converter {
  /** What it takes, for the issue if it fails. */
  readonly expected: Expectation;
  readonly convert: Convert;
}

/** The converter for a description, which `compile` makes on the first request only. */
export function cachedConverter(
  cache: WeakMap<Description, Converter>,
  description: Description,
  compile: (description: Description) => Convert,
): Converter {
  let converter = cache.get(description);
  if (converter === undefined) {
    converter = { expected: description, convert: compile(description) };
    cache.set(description, converter);
  }
  return converter;
}

export function arrayBytes(length: number): number {
  return ARRAY_BYTES + length * SLOT_BYTES;
}

/**
 * Converts every input with one converter. `steps` stand for the positions in paths, if given. The
 * faults are added to those of `earlier`, if there is one.
 */
export function convertAll(
  inputs: readonly unknown[],
  { expected, convert }: Converter,
  context: Context,
  steps?: readonly unknown[],
  earlier?: Failure,
): unknown[] | Failure {
  context.spend(arrayBytes(inputs.length));
  const outputs = new Array<unknown>(inputs.length);
  let whole = earlier;
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    let output: unknown;
    try {
      output = convert(input, context);
    } catch (error) {
      output = overBudget(error);
    }
    if (output instanceof Failure) {
      whole = withPart(
        whole,
        { step: steps ? steps[i] : i, expected, input, failure: output },
        context,
      );
      if (whole.isFull) break;
    } else outputs[i] = output;
  }
  return whole ?? outputs;
}

/**
 * Converts each input with its own converter. `names` stand for the positions in paths, if given.
 */
export function convertEach(
  inputs: readonly unknown[],
  converters: readonly Converter[],
  context: Context,
  names?: readonly string[],
): unknown[] | Failure {
  context.spend(arrayBytes(converters.length));
  const outputs = new Array<unknown>(converters.length);
  let whole: Failure | undefined;
  for (let i = 0; i < converters.length; i++) {
    const { expected, convert } = converters[i]!;
    const input = inputs[i];
    let output: unknown;
    try {
      output = convert(input, context);
    } catch (error) {
      output = overBudget(error);
    }
    if (output instanceof Failure) {
      whole = withPart(whole, { step: names?.[i] ?? i, expected, input, failure: output }, context);
      if (whole.isFull) break;
    } else outputs[i] = output;
  }
  return whole ?? outputs;
}

export function listOf(element: Converter): Convert {
  return (input, context) =>
    Array.isArray(input) ? convertAll(input, element, context) : MISMATCH;
}

/** The converter for a map's keys, whose issues say that they are about a key. */
export function asKey({ expected, convert }: Converter): Converter {
  return { expected: { kind: "key", inner: expected }, convert };
}

export function convertEntries(
  given: Entries<unknown>,
  key: Converter,
  value: Converter,
  context: Context,
): Entries<unknown> | Failure {
  const keys = convertAll(given.keys, key, context, given.keys);
  if (keys instanceof Failure) {
    return keys.isFull
      ? keys
      : (convertAll(given.values, value, context, given.keys, keys) as Failure);
  }
  const values = convertAll(given.values, value, context, given.keys);
  return values instanceof Failure ? values : { keys, values };
}

/** What a codec's function makes cannot be measured, so it counts as one small object. */
const CODEC_BYTES = 64;
/** The time that making and throwing an `Error` takes, in the unit of `Context.waste`. */
const THROW_COST = 512;

/** Calls one of a codec's functions, and turns what it throws into a failure. */
export function guarded(
  change: (value: never) => unknown,
  value: unknown,
  context: Context,
): unknown {
  context.spend(CODEC_BYTES);
  const { codecs } = context;
  if (codecs === undefined) return callCodec(change, value, context);
  return codecs.once(change, value, () => callCodec(change, value, context));
}

function callCodec(change: (value: never) => unknown, value: unknown, context: Context): unknown {
  try {
    return change(value as never);
  } catch (error) {
    context.waste(THROW_COST);
    return new Failure(error instanceof Error ? error.message : show(error));
  }
}

/** Whether `input` is a string that is a term, which one with a lone surrogate is not. */
export function isText(input: unknown): input is string {
  return typeof input === "string" && input.isWellFormed();
}

/** Whether `value` is an object whose properties are its data. */
export function isRecord(value: unknown): value is Properties {
  if (typeof value !== "object" || value === null) return false;
  if (value instanceof Opaque) return false;
  return termTypeOf(value) === undefined && !(Symbol.iterator in value);
}
