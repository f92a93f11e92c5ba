import { ArgumentError } from "../base/errors.js";
import { either } from "../base/messages.js";
import { assertFunction, oneOf } from "../terms/arguments.js";
import { atom } from "../terms/atom.js";
import { isAtom } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import { MISMATCH, Miss } from "./miss.js";
import { type Infer, type Schema, type Sides, schema, sidesOf, symmetric } from "./schema.js";
import { type Run, type Side, side } from "./side.js";

/** How many `lazy` schemas may be open at once. The walk uses the call stack. */
const MAX_RECURSION = 1024;

/**
 * `nil` as `null`, or else what `inner` takes. With `as: "undefined"`, Erlang's `undefined` stands
 * for `null` instead.
 *
 * @example
 * s.nullable(s.string, { as: "undefined" }).toTerm(null); // => atom("undefined")
 */
export function nullable<T>(
  inner: Schema<T>,
  options?: { readonly as?: "nil" | "undefined" },
): Schema<T | null> {
  const { read, write } = sidesOf(inner, "the argument of nullable");
  const absent = atom(oneOf("as", options?.as, ["nil", "undefined"]) ?? "nil");
  return schema(
    side(
      () => `${read.expected()} or ${show(absent)}`,
      (input, run) => (input === absent ? null : read.convert(input, run)),
    ),
    side(
      () => `${write.expected()} or null`,
      (input, run) => (input === null ? absent : write.convert(input, run)),
    ),
  );
}

/**
 * The first of `members` that fits, in either direction.
 *
 * @example
 * s.union(s.integer, s.atom("infinity")).fromTerm(atom("infinity")); // => "infinity"
 */
export function union<Members extends readonly Schema<unknown>[]>(
  ...members: Members
): Schema<Infer<Members[number]>> {
  if (members.length === 0) throw new ArgumentError("a union needs at least one member");
  const sides = members.map((member) => sidesOf(member, "a union's member"));
  return symmetric((direction) => firstFit(sides.map((member) => member[direction])));
}

function firstFit(members: readonly Side[]): Side {
  const convert = (input: unknown, run: Run): unknown => {
    let nearMisses: Miss[] | undefined;
    for (const member of members) {
      run.unions++;
      const output = member.convert(input, run);
      run.unions--;
      if (!(output instanceof Miss) || output.isTooDeep) return output;
      if (output === MISMATCH) continue;
      nearMisses ??= [];
      nearMisses.push(output);
    }
    return nearMisses === undefined ? MISMATCH : likeliest(nearMisses);
  };
  const expected = (): string => either(members.map((member) => member.expected()));
  const isTag = members.every((member) => member.isTag);
  return side(expected, convert, isTag);
}

/** The miss of the member that the input was most likely meant for, if one stands out. */
function likeliest(misses: readonly Miss[]): Miss {
  if (misses.length === 1) return misses[0]!;
  const [best, next] = misses
    .filter((miss) => !miss.parts.some((part) => part.side.isTag))
    .sort((a, b) => a.count - b.count);
  return best === undefined || best.count === next?.count ? MISMATCH : best;
}

/**
 * A schema that is made on first use, so that it can refer to itself.
 *
 * @example
 * const Nested = s.lazy(() => s.union(s.integer, s.list(Nested)));
 * Nested.fromTerm([1, [2]]); // => [1, [2]]
 */
export function lazy<T>(make: () => Schema<T>): Schema<T> {
  assertFunction(make, "the argument of lazy");
  let sides: Sides | undefined;
  return symmetric((direction) => {
    const target = (): Side => {
      sides ??= sidesOf(make(), "what lazy's function returns");
      return sides[direction];
    };
    return side(
      () => target().expected(),
      (input, run) => descend(target(), input, run),
    );
  });
}

function descend(target: Side, input: unknown, run: Run): unknown {
  if (run.depth === MAX_RECURSION) {
    return new Miss(`a schema recurses at most ${MAX_RECURSION} deep`, Number.POSITIVE_INFINITY);
  }
  const memo = memoFor(target, input, run);
  if (memo?.has(input)) return memo.get(input);
  run.depth++;
  const output = target.convert(input, run);
  run.depth--;
  memo?.set(input, output);
  return output;
}

/** Each member of a union may walk the same part, which without a memo doubles at every level. */
function memoFor(target: Side, input: unknown, run: Run): Map<unknown, unknown> | undefined {
  // An atom is one object wherever it stands, and the objects that are made of it must not be.
  if (run.unions === 0 || typeof input !== "object" || isAtom(input)) return undefined;
  run.memos ??= new Map();
  let memo = run.memos.get(target);
  if (memo === undefined) {
    memo = new Map();
    run.memos.set(target, memo);
  }
  return memo;
}

/**
 * Converts or refines the values of `inner`. What either function throws becomes an issue.
 *
 * @example
 * const Link = s.codec(s.string, { decode: (text) => new URL(text), encode: (url) => url.href });
 * Link.fromTerm("https://example.com/a").pathname; // => "/a"
 * Link.fromTerm("no link"); // throws SchemaError
 */
export function codec<Inner, Outer>(
  inner: Schema<Inner>,
  functions: {
    readonly decode: (value: Inner) => Outer;
    readonly encode: (value: Outer) => NoInfer<Inner>;
    /** What an issue says was expected, in place of the words of `inner`. */
    readonly expected?: string;
  },
): Schema<Outer> {
  const { read, write } = sidesOf(inner, "the first argument of codec");
  assertFunction(functions?.decode, "a codec's decode");
  assertFunction(functions.encode, "a codec's encode");
  const { decode, encode, expected } = functions;
  return schema(
    side(expected ?? read.expected, (input, run) => {
      const value = read.convert(input, run);
      return value instanceof Miss ? value : guarded(decode, value as Inner);
    }),
    side(expected ?? write.expected, (input, run) => {
      const value = input === undefined ? MISMATCH : guarded(encode, input as Outer);
      return value instanceof Miss ? value : write.convert(value, run);
    }),
  );
}

function guarded<T>(change: (value: T) => unknown, value: T): unknown {
  try {
    return change(value);
  } catch (error) {
    return new Miss(error instanceof Error ? error.message : show(error));
  }
}
