import { ArgumentError } from "../base/errors.js";
import { Atom, type AtomOf, atomName, moduleAtom, STRUCT_KEY } from "./atom.js";
import { Bitstring } from "./bitstring.js";
import { Float } from "./float.js";
import { ExternalFun, LocalFun } from "./funs.js";
import { Pid, Port, Reference } from "./identifiers.js";
import { ImproperList } from "./improper-list.js";
import { isBytes, refuseSecondCopy, termTypeOf } from "./kind.js";
import { TermMap } from "./map/term-map.js";
import { NativeRecord } from "./native-record.js";
import { everyPart } from "./parts.js";
import type { AnyAtom, Term } from "./term.js";
import { Tuple } from "./tuple.js";

/**
 * A `T` that passed a guard which not every `T` passes. Without the mark, the guard's false branch
 * would lose `T`: `1.5` fails `isInteger` and is still a `number`. The mark's key is a
 * string, because a user's declaration file could not name a symbol that is private to this one.
 */
type Passed<T, Guard extends string> = T & {
  /** It is only in the type. No value has this property. */
  readonly "~passed": Record<Guard, true>;
};

/**
 * Whether `value` is a term, and so is everything inside it.
 *
 * @example
 * isTerm([1, tuple(atom("a"))]); // => true
 * isTerm([1, { a: 1 }]); // => false
 */
export function isTerm(value: unknown): value is Passed<Term, "term"> {
  try {
    return everyPart(value, (part) => termTypeOf(part) !== undefined || refuseSecondCopy(part));
  } catch (error) {
    if (error instanceof ArgumentError && error.code === "too_deep") return false;
    throw error;
  }
}

/** Whether `value` is an atom: an `Atom`, `true`, `false` or `null`. */
export function isAtom(value: unknown): value is AnyAtom {
  return (
    value instanceof Atom || value === null || typeof value === "boolean" || refuseSecondCopy(value)
  );
}

/** Whether `value` is a `bigint` or a safe integer. */
export function isInteger(value: unknown): value is bigint | Passed<number, "integer"> {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

/** Whether `value` is a `Float`, or a finite `number` that is not a safe integer. */
export function isFloat(value: unknown): value is Float | Passed<number, "float"> {
  return (
    value instanceof Float ||
    (Number.isFinite(value) && !Number.isSafeInteger(value)) ||
    refuseSecondCopy(value)
  );
}

/** Whether `value` is an integer or a float. */
export function isNumber(value: unknown): value is bigint | Float | Passed<number, "finite"> {
  return (
    typeof value === "bigint" ||
    value instanceof Float ||
    Number.isFinite(value) ||
    refuseSecondCopy(value)
  );
}

/** Whether `value` is a binary: a `string` or a `Uint8Array`. */
export function isBinary(value: unknown): value is string | Uint8Array {
  return typeof value === "string" || isBytes(value);
}

/** Whether `value` is a run of bits of any length: a `Bitstring` or a binary. */
export function isBitstring(value: unknown): value is string | Uint8Array | Bitstring {
  return isBinary(value) || value instanceof Bitstring || refuseSecondCopy(value);
}

/** Whether `value` is an array or an `ImproperList`, as with Erlang's `is_list`. */
export function isList(value: unknown): value is readonly Term[] | ImproperList {
  return Array.isArray(value) || value instanceof ImproperList || refuseSecondCopy(value);
}

/** Whether `value` is an array. Unlike `Array.isArray`, it narrows readonly arrays. */
export function isProperList(value: unknown): value is readonly Term[] {
  return Array.isArray(value);
}

/** Whether `value` is a `Tuple`. An array is a list, and not a tuple. */
export function isTuple(value: unknown): value is Tuple {
  return value instanceof Tuple || refuseSecondCopy(value);
}

/** Whether `value` is a `TermMap`, as every struct is. A JavaScript `Map` or object is not. */
export function isMap(value: unknown): value is TermMap {
  return value instanceof TermMap || refuseSecondCopy(value);
}

/** Whether `value` is a `Pid`, the address of a process. */
export function isPid(value: unknown): value is Pid {
  return value instanceof Pid || refuseSecondCopy(value);
}

/** Whether `value` is a `Port`. */
export function isPort(value: unknown): value is Port {
  return value instanceof Port || refuseSecondCopy(value);
}

/** Whether `value` is a `Reference`. */
export function isReference(value: unknown): value is Reference {
  return value instanceof Reference || refuseSecondCopy(value);
}

/** Whether `value` is an `ExternalFun` or a `LocalFun`. JavaScript functions are not terms. */
export function isFunction(value: unknown): value is ExternalFun | LocalFun {
  return value instanceof ExternalFun || value instanceof LocalFun || refuseSecondCopy(value);
}

/** Whether `value` is a `NativeRecord`. An older Erlang record is a tuple: see `isTagged`. */
export function isNativeRecord(value: unknown): value is NativeRecord {
  return value instanceof NativeRecord || refuseSecondCopy(value);
}

/**
 * Whether `value` is a struct: a map with an atom under `__struct__`. If `name` is given, that atom
 * must be the module `name`.
 *
 * @example
 * isStruct(struct("MyApp.User", { id: 1 }), "MyApp.User"); // => true
 * isStruct(TermMap.from([])); // => false
 */
export function isStruct(value: unknown, name?: string): value is Passed<TermMap, "struct"> {
  if (!isMap(value)) return false;
  const module = value.fetch(STRUCT_KEY);
  return name === undefined ? isAtom(module) : module === moduleAtom(name);
}

/** Longer tuples are typed without their length, which would exhaust the compiler. */
type TypedArity = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16;

type Padded<Elements extends readonly unknown[], Arity> = Elements["length"] extends Arity
  ? Elements
  : Padded<readonly [...Elements, Term], Arity>;

type Tagged<Tag extends string, Arity extends number> = string extends Tag
  ? Passed<Tuple<readonly [AnyAtom, ...Term[]]>, "tagged">
  : [Arity] extends [never]
    ? Tuple<readonly [AtomOf<Tag>, ...Term[]]>
    : Arity extends TypedArity
      ? Tuple<Padded<readonly [AtomOf<Tag>], Arity>>
      : Passed<Tuple<readonly [AtomOf<Tag>, ...Term[]]>, "tagged">;

/**
 * Whether `value` is a tuple that starts with the atom `tag`, and has `arity` elements, the tag
 * included, if that is given.
 *
 * @example
 * isTagged(tuple(atom("ok"), 1), "ok", 2); // => true
 * isTagged(atom("ok"), "ok"); // => false
 */
export function isTagged<const Tag extends string, const Arity extends number = never>(
  value: unknown,
  tag: Tag,
  arity?: Arity,
): value is Tagged<Tag, Arity> {
  if (!isTuple(value) || (arity !== undefined && value.elements.length !== arity)) return false;
  const first = value.elements[0];
  return isAtom(first) && atomName(first) === tag;
}
