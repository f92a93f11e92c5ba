import type { CostLimits } from "../base/budget.js";
import { ArgumentError } from "../base/errors.js";
import { Body } from "../etf/body.js";
import type { EncodeOptions } from "../etf/encode.js";
import { asBytes, type BinaryInput } from "../etf/envelope.js";
import { type DecodeOptions, decodeSettings } from "../etf/options.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Context } from "./context.js";
import type { Convert } from "./converter.js";
import type { Description } from "./description.js";
import { INTERPRETER } from "./direct/engine.js";
import { directDecode, directEncode } from "./direct/run.js";
import { errorOf, type Issue, issuesOf } from "./error.js";
import type { Direction } from "./expected.js";
import { Failure, overBudget } from "./failure.js";
import { readerOf } from "./read.js";
import { writerOf } from "./write.js";

/** The result of `validate`, as Standard Schema defines it. */
export type Validation<T> =
  | {
      /** The converted value, if the term fits. */
      readonly value: T;
      readonly issues?: undefined;
    }
  | {
      /** The problems that were found. The property is absent if the term fits. */
      readonly issues: readonly Issue[];
    };

/**
 * A two-way conversion between terms and JavaScript values of type `T`. Both directions validate.
 *
 * Each method takes the limits `maxMemory`, `maxDigits` and `maxCollisions`. Exceeding a limit ends
 * the call with a `SchemaError` that has the limit's code and one issue. `validate` returns that
 * issue instead. A number in place of `limits` is ignored, so that `terms.map(schema.fromTerm)`
 * works.
 */
export interface Schema<T> {
  /**
   * Reads bytes in the External Term Format as a value. Throws `DecodeError` if the bytes are not a
   * term, and `SchemaError` if the term does not fit. `maxMemory` applies to the term and to the
   * value separately.
   */
  decode(bytes: BinaryInput, options?: DecodeOptions & CostLimits): T;
  /** Writes a value in the External Term Format. Throws `SchemaError` if the value does not fit. */
  encode(value: T, options?: EncodeOptions & CostLimits): Uint8Array<ArrayBuffer>;
  /** Converts a term to a value. Throws `SchemaError` if the term does not fit. */
  fromTerm(term: Term, limits?: CostLimits | number): T;
  /** Converts a value to a term. Throws `SchemaError` if the value does not fit. */
  toTerm(value: T, limits?: CostLimits | number): Term;
  /**
   * Converts a term as `fromTerm` does, but returns `{ value }` or `{ issues }` and does not throw
   * for a term that does not fit.
   */
  validate(term: unknown, limits?: CostLimits | number): Validation<T>;
  /** Lets any library that accepts a Standard Schema use this schema. */
  readonly "~standard": {
    /** The version of Standard Schema. */
    readonly version: 1;
    /** The library that made the schema. */
    readonly vendor: "beamterms";
    /** The schema's own `validate`. */
    readonly validate: (term: unknown) => Validation<T>;
    /** This property exists only for inferring types, and is absent at run time. */
    readonly types?: {
      /** The type that the schema reads. */
      readonly input: Term;
      /** The type of the schema's values. */
      readonly output: T;
    };
  };
}

/** The type of a schema's JavaScript values. */
export type Infer<S> = S extends Schema<infer T> ? T : never;

/** A field whose key may be absent. Made by `optional`. */
export class Optional<T, Filled extends boolean = boolean> {
  /** The schema of the field's value, where it is present. */
  readonly schema: Schema<T>;
  /** Whether an absent key reads as a fallback. */
  readonly filled: Filled;
  /** @internal */
  readonly fallback: unknown;

  /** @internal */
  constructor(inner: Schema<T>, fallback: unknown) {
    this.schema = inner;
    this.filled = (fallback !== undefined) as Filled;
    this.fallback = fallback;
  }
}

/** A schema's description is internal, so it is kept here and not on the schema. */
const descriptions = /* @__PURE__ */ new WeakMap<object, Description>();

/**
 * Makes the schema for a description. The schema's methods do not use `this`, so they can be passed
 * around as functions.
 */
export function schemaOf<T>(description: Description): Schema<T> {
  const reader = readerOf(description).convert;
  const read = convertOrThrow<Term, T>(description, "read");
  const write = convertOrThrow<T, Term>(description, "write");
  const decode = directDecode(description, INTERPRETER);
  const validate = (term: unknown, limits?: CostLimits | number): Validation<T> => {
    const value = attempt(reader, term, new Context(limits, term));
    if (!(value instanceof Failure)) return { value: value as T };
    return { issues: issuesOf(value, description, term, "read") };
  };
  const schema: Schema<T> = {
    decode: (bytes, options) =>
      decode(new Body(asBytes(bytes), decodeSettings(options)), options, read),
    encode: directEncode(description, INTERPRETER, write),
    fromTerm: (term, limits) => read(term, new Context(limits, term)),
    toTerm: (value, limits) => write(value, new Context(limits)),
    validate,
    "~standard": { version: 1, vendor: "beamterms", validate },
  };
  descriptions.set(schema, description);
  return schema;
}

/** A conversion from a term to its value, or back, that throws `SchemaError` if it fails. */
export function convertOrThrow<From, To>(
  description: Description,
  direction: Direction,
): (input: From, context: Context) => To {
  const { convert } = direction === "read" ? readerOf(description) : writerOf(description);
  return (input, context) => {
    const output = attempt(convert, input, context);
    if (output instanceof Failure) throw errorOf(output, description, input, direction);
    return output as To;
  };
}

export function isSchema(candidate: unknown): boolean {
  return descriptions.has(candidate as object);
}

/** The description of an argument that must be a schema. `role` names the argument in the error. */
export function descriptionOf(candidate: unknown, role: string): Description {
  const description = descriptions.get(candidate as object);
  if (description !== undefined) return description;
  throw new ArgumentError(`${role} must be a schema, not ${describeNonSchema(candidate)}`);
}

function describeNonSchema(candidate: unknown): string {
  if (typeof candidate === "function") return "a function; call it, or wrap it in lazy";
  if (!(candidate instanceof Optional)) return show(candidate);
  return "an optional, which serves only as a field of a struct, an object or a keyword list";
}

/** Runs a conversion, and returns a `Failure` if it exceeds a limit or runs out of stack. */
export function attempt(convert: Convert, input: unknown, context: Context): unknown {
  try {
    return convert(input, context);
  } catch (error) {
    // `lazy` limits the depth, but the stack can still run out, since one level of a schema can
    // take any number of stack frames.
    if (!(error instanceof RangeError)) return overBudget(error);
    return new Failure("the call stack ran out", "too_deep");
  }
}
