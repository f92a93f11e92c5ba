// What reading and writing have in common: walking containers, trying a union's members, and
// following recursion.

import type { Properties } from "../base/properties.js";
import { isAtom, isTerm } from "../terms/guards.js";
import { termTypeOf } from "../terms/kind.js";
import type { Entries } from "../terms/map/entries.js";
import { strictEqual } from "../terms/order.js";
import { keyStep } from "../terms/paths.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import type { Description } from "./description.js";
import { isTag } from "./expected.js";
import { type Expectation, Failure, MISMATCH, withPart } from "./failure.js";

/** Returns the converted value, or a `Failure`. A field that is absent comes as `undefined`. */
export type Convert = (input: unknown, context: Context) => unknown;

/** One direction of a schema, ready to run. */
export interface Converter {
  /** What it takes, for the issue if it fails. */
  readonly expected: Expectation;
  readonly convert: Convert;
}

/** How many `lazy` schemas may be open at once. The walk uses the call stack. */
const MAX_RECURSION = 1024;

/** The state of one call of a schema's method. */
export class Context {
  /** Whether the input comes straight from `decode`, and so is a term all the way down. */
  readonly decoded: boolean;
  /** How many `lazy` schemas are open. */
  depth = 0;
  /** How many unions are open. */
  unions = 0;
  /** What the target of each `lazy` made of each input while a union was open. */
  memos: Map<Converter, Map<unknown, unknown>> | undefined = undefined;

  constructor(decoded: boolean) {
    this.decoded = decoded;
  }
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

/** Converts every input with one converter. */
export function convertAll(
  inputs: readonly unknown[],
  { expected, convert }: Converter,
  context: Context,
): unknown[] | Failure {
  const outputs = new Array<unknown>(inputs.length);
  let whole: Failure | undefined;
  for (let step = 0; step < inputs.length; step++) {
    const input = inputs[step];
    const output = convert(input, context);
    if (output instanceof Failure) {
      whole = withPart(whole, { step, expected, input, failure: output });
      if (whole.isFull) break;
    } else outputs[step] = output;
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
  const outputs = new Array<unknown>(converters.length);
  let whole: Failure | undefined;
  for (let i = 0; i < converters.length; i++) {
    const { expected, convert } = converters[i]!;
    const input = inputs[i];
    const output = convert(input, context);
    if (output instanceof Failure) {
      whole = withPart(whole, { step: names?.[i] ?? i, expected, input, failure: output });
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
  const keys = convertAll(given.keys, key, context);
  if (keys instanceof Failure && keys.isFull) return byKey(given.keys, [keys]);
  const values = convertAll(given.values, value, context);
  if (keys instanceof Failure || values instanceof Failure)
    return byKey(given.keys, [keys, values]);
  return { keys, values };
}

/** Joins the failures among `results`, with keys in place of positions in their paths. */
function byKey(keys: readonly unknown[], results: readonly unknown[]): Failure {
  let whole: Failure | undefined;
  for (const part of results.flatMap((result) => (result instanceof Failure ? result.parts : []))) {
    whole = withPart(whole, { ...part, step: keyStep(keys[part.step as number]) });
  }
  return whole!;
}

/** Converts with the first of a union's members that takes the input. */
export function firstFit(members: readonly Converter[]): Convert {
  return (input, context) => {
    let nearFits: Failure[] | undefined;
    for (const member of members) {
      context.unions++;
      const output = member.convert(input, context);
      context.unions--;
      if (!(output instanceof Failure) || output.isTooDeep) return output;
      if (output === MISMATCH) continue;
      nearFits ??= [];
      nearFits.push(output);
    }
    return nearFits === undefined ? MISMATCH : likeliest(nearFits);
  };
}

/**
 * The failure of the member that the input was most likely meant for: the one with the fewest
 * issues among those whose tags matched. If none stands out, the issue names the whole union.
 */
function likeliest(failures: readonly Failure[]): Failure {
  if (failures.length === 1) return failures[0]!;
  const [best, next] = failures
    .filter((failure) => !failure.parts.some((part) => isTag(part.expected)))
    .sort((a, b) => a.count - b.count);
  return best === undefined || best.count === next?.count ? MISMATCH : best;
}

/** Converts with what `resolve` gives on first use, which may lead back here. */
export function recursive(resolve: () => Converter): Convert {
  let target: Converter | undefined;
  return (input, context) => {
    target ??= resolve();
    if (context.depth === MAX_RECURSION) {
      return new Failure(
        `a schema recurses at most ${MAX_RECURSION} deep`,
        Number.POSITIVE_INFINITY,
      );
    }
    const memo = memoFor(target, input, context);
    if (memo?.has(input)) return memo.get(input);
    context.depth++;
    const output = target.convert(input, context);
    context.depth--;
    memo?.set(input, output);
    return output;
  };
}

/** Each member of a union may walk the same part, which without a memo doubles at every level. */
function memoFor(
  target: Converter,
  input: unknown,
  context: Context,
): Map<unknown, unknown> | undefined {
  // An atom is the same object wherever it occurs. Memoising it would make all those places share
  // one output object, such as `{ tag: "none" }`, which the caller may then change.
  if (context.unions === 0 || typeof input !== "object" || isAtom(input)) return undefined;
  context.memos ??= new Map();
  let memo = context.memos.get(target);
  if (memo === undefined) {
    memo = new Map();
    context.memos.set(target, memo);
  }
  return memo;
}

/** Calls one of a codec's functions, and turns what it throws into a failure. */
export function guarded(change: (value: never) => unknown, value: unknown): unknown {
  try {
    return change(value as never);
  } catch (error) {
    return new Failure(error instanceof Error ? error.message : show(error));
  }
}

/** Takes only what is strictly equal to `value`. */
export function exactly(value: Term): Convert {
  return (input) =>
    input === value || (isTerm(input) && strictEqual(input, value)) ? value : MISMATCH;
}

/** Takes only the first of each pair, and gives the second. */
export function lookUp(pairs: readonly (readonly [Term, Term])[]): Convert {
  const table = new Map<unknown, Term>(pairs);
  return (input) => {
    const output = table.get(input);
    return output === undefined ? MISMATCH : output;
  };
}

/** Whether `input` is a string that is a term, which one with a lone surrogate is not. */
export function isText(input: unknown): input is string {
  return typeof input === "string" && input.isWellFormed();
}

/** Whether `value` is an object whose properties are its data. */
export function isRecord(value: unknown): value is Properties {
  if (typeof value !== "object" || value === null) return false;
  return termTypeOf(value) === undefined && !(Symbol.iterator in value);
}
