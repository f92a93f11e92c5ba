// Converters, and the helpers that reading and writing share. A converter runs a schema in one
// direction: reading turns a term into a JavaScript value, and writing does the reverse.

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
 * Returns the converted value, or a `Failure`. An absent field is passed as `undefined`. The
 * function throws if the budget runs out, and the enclosing container then adds the path.
 */
export type Convert = (input: unknown, context: Context) => unknown;

/** One direction of a schema, ready to run. */
export interface Converter {
  /** What the converter accepts, for the message if conversion fails. */
  readonly expected: Expectation;
  readonly convert: Convert;
}

/** Returns the converter for a description. `compile` is called on the first request only. */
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
 * Converts every input with the same converter. An issue's path names an input by its element of
 * `steps` if that is given, and otherwise by its index. Any faults are added to the failure
 * `earlier`, if that is given.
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
 * Converts each input with the converter at the same index. An issue's path names an input by its
 * element of `names` if that is given, and otherwise by its index.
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

/** Wraps the converter of a map's keys, so that its issues say that they are about a key. */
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

/** The result of a codec's function cannot be measured, so it is charged as one small object. */
const CODEC_BYTES = 64;
/** The time that making and throwing an `Error` takes, in the unit of `Context.waste`. */
const THROW_COST = 512;

/** Calls a codec's `decode` or `encode`, and turns an exception into a `Failure`. */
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

/** Whether `input` is a string that is a valid term. A string with a lone surrogate is not. */
export function isText(input: unknown): input is string {
  return typeof input === "string" && input.isWellFormed();
}

/** Whether `value` is an object whose properties are its data. */
export function isRecord(value: unknown): value is Properties {
  if (typeof value !== "object" || value === null) return false;
  if (value instanceof Opaque) return false;
  return termTypeOf(value) === undefined && !(Symbol.iterator in value);
}
