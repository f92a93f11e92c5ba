import { ArgumentError } from "../base/errors.js";
import { defineOwn, isInherited, type Properties } from "../base/properties.js";
import { termTypeOf } from "../terms/kind.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Miss, withPart } from "./miss.js";
import { type Infer, Optional, type Schema, type Sides, sidesOf } from "./schema.js";
import { convertEach } from "./sequence.js";
import { type Run, type Side, side } from "./side.js";

/** The schema of each field, by name. */
export type Shape = Readonly<Record<string, Schema<unknown> | Optional<unknown>>>;

type ValueOf<Field> = Field extends Optional<infer T> ? T : Infer<Field>;

type OptionalNames<S> = {
  [Name in keyof S]: S[Name] extends Optional<unknown, false> ? Name : never;
}[keyof S];

/** One object type in place of an intersection, which is how editors then show it. */
export type Merged<T> = { [Name in keyof T]: T[Name] } & {};

/** The object that a shape describes. */
export type ObjectOf<S> = Merged<
  { -readonly [Name in Exclude<keyof S, OptionalNames<S>>]: ValueOf<S[Name]> } & {
    -readonly [Name in OptionalNames<S>]?: ValueOf<S[Name]> | undefined;
  }
>;

/**
 * A field whose key may be absent. The property is then absent too, or else a copy of `fallback`.
 *
 * @example
 * s.keyword({ retries: s.optional(s.integer, 3) }).fromTerm([]); // => { retries: 3 }
 */
export function optional<T>(inner: Schema<T>): Optional<T, false>;
export function optional<T>(inner: Schema<T>, fallback: NoInfer<T>): Optional<T, true>;
export function optional<T>(inner: Schema<T>, fallback?: T): Optional<T> {
  sidesOf(inner, "the argument of optional");
  return new Optional(inner, fallback);
}

function optionalSides(field: Optional<unknown>): Sides {
  const { read, write } = sidesOf(field.schema, "the argument of optional");
  // Made on first use, when the schemas that a `lazy` inside refers to exist.
  let fallback: Term | undefined;
  const readFallback = (run: Run): unknown => {
    fallback ??= fallbackTerm(field);
    return read.convert(fallback, run);
  };
  return {
    read: side(read.expected, (input, run) => {
      if (input !== undefined) return read.convert(input, run);
      return field.filled ? readFallback(run) : undefined;
    }),
    write: side(write.expected, (input, run) =>
      input === undefined ? undefined : write.convert(input, run),
    ),
  };
}

function fallbackTerm({ schema, fallback }: Optional<unknown>): Term {
  try {
    return schema.toTerm(fallback);
  } catch (error) {
    throw new ArgumentError(`an optional's fallback does not fit: ${(error as Error).message}`);
  }
}

/** A shape's fields, converted between an object and a row of terms with `undefined` for absence. */
export class Fields {
  readonly names: readonly string[];
  readonly #reads: readonly Side[];
  readonly #writes: readonly Side[];
  readonly #inherited: readonly boolean[];

  constructor(shape: Shape) {
    if (!isRecord(shape)) {
      throw new ArgumentError(`a shape must be an object of schemas, not ${show(shape)}`);
    }
    this.names = Object.keys(shape);
    const sides = Object.entries(shape).map(([name, field]) =>
      field instanceof Optional ? optionalSides(field) : sidesOf(field, `the field ${show(name)}`),
    );
    this.#reads = sides.map(({ read }) => read);
    this.#writes = sides.map(({ write }) => write);
    this.#inherited = this.names.map(isInherited);
  }

  /** Puts the row's values on `object`, and returns it or a miss. */
  read(row: readonly unknown[], object: Properties, run: Run): Properties | Miss {
    const { names } = this;
    let whole: Miss | undefined;
    for (let i = 0; i < names.length; i++) {
      const side = this.#reads[i]!;
      const value = side.convert(row[i], run);
      if (value instanceof Miss) {
        whole = withPart(whole, { step: names[i]!, side, input: row[i], miss: value });
        if (whole.isFull) break;
      } else if (value !== undefined) {
        if (this.#inherited[i]) defineOwn(object, names[i]!, value);
        else object[names[i]!] = value;
      }
    }
    return whole ?? object;
  }

  write(object: Properties, run: Run): (Term | undefined)[] | Miss {
    const values = this.names.map((name, i) =>
      this.#inherited[i] && !Object.hasOwn(object, name) ? undefined : object[name],
    );
    return convertEach(values, this.#writes, run, this.names) as (Term | undefined)[] | Miss;
  }

  /** What a term or an object with these fields is, in words. */
  describe(noun: string): string {
    return this.names.length === 0 ? noun : `${noun} with ${this.names.join(", ")}`;
  }
}

/** Whether `value` is an object whose properties are its data. */
export function isRecord(value: unknown): value is Properties {
  if (typeof value !== "object" || value === null) return false;
  return termTypeOf(value) === undefined && !(Symbol.iterator in value);
}
