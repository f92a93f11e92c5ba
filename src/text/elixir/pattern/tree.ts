// A pattern as data, and how Elixir's operators and literals become such data.

import { GROWING_SLOT_BYTES, SLOT_BYTES } from "../../../base/heap-sizes.js";
import { narrowBinary } from "../../../base/utf8.js";
import { atom, STRUCT_KEY } from "../../../terms/atom.js";
import { isInteger } from "../../../terms/guards.js";
import { isBytes } from "../../../terms/kind.js";
import { TermMap } from "../../../terms/map/term-map.js";
import { INSTANCE_BYTES } from "../../../terms/sizes.js";
import type { Term } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import { type Source, shownName } from "../../source.js";
import { range } from "../structs.js";
import type { BinaryPattern } from "./binary.js";

export type Pattern =
  | Leaf
  | { readonly kind: "tuple"; readonly elements: readonly Pattern[] }
  | ListPattern
  | MapPattern
  | PrefixPattern
  | BinaryPattern
  /** `left = right` */
  | { readonly kind: "both"; readonly left: Pattern; readonly right: Pattern };

export type Leaf = Free | Literal | Pin;

/** What matches anything. */
type Free = { readonly kind: "wildcard" } | Variable;

/** A number, an atom or a bitstring. A binary is a string whenever it is valid UTF-8. */
export interface Literal {
  readonly kind: "literal";
  readonly value: Term;
}

/** `^name`, with the term that was given for it. Unlike a literal map, a pinned one matches whole. */
export interface Pin {
  readonly kind: "pin";
  readonly value: Term;
}

/** All the uses of one name are the same object. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  /** Its position among the pattern's variables. */
  readonly index: number;
  /** The offsets in the text of its first use, and of the last that has been read. */
  readonly first: number;
  last: number;
}

export interface ListPattern {
  readonly kind: "list";
  readonly elements: readonly Pattern[];
  /** What follows `|`. It is never a list, and there is an element before it. */
  readonly tail: Pattern | undefined;
}

/** Matches a map that has at least these keys. */
export interface MapPattern {
  readonly kind: "map";
  readonly keys: readonly Term[];
  readonly values: readonly Pattern[];
  /** Whether `__struct__` must hold an atom, as in `%name{}`. */
  readonly isStruct: boolean;
}

/** `prefix <> rest`, where the rest is a variable or `_`. */
export interface PrefixPattern {
  readonly kind: "prefix";
  readonly bytes: Uint8Array;
  /** The same bytes, if they are valid UTF-8. */
  readonly text: string | undefined;
  readonly rest: Free;
}

export const WILDCARD: Pattern = { kind: "wildcard" };

/** One part of a pattern, with its place in the part around it. */
export const PART_BYTES = 2 * INSTANCE_BYTES + GROWING_SLOT_BYTES;

/** The pattern that a literal stands for. A struct, such as `~D[…]`, matches by subset. */
export function patternOf(source: Source, term: Term): Pattern {
  source.budget.spend(PART_BYTES);
  const each = (parts: readonly Term[]): Pattern[] => parts.map((part) => patternOf(source, part));
  if (Array.isArray(term)) return { kind: "list", elements: each(term), tail: undefined };
  if (term instanceof Tuple) return { kind: "tuple", elements: each(term.elements) };
  if (term instanceof TermMap) {
    const { keys, values } = term.ordered();
    return { kind: "map", keys, values: each(values), isStruct: false };
  }
  return { kind: "literal", value: isBytes(term) ? narrowBinary(term) : term };
}

/** The term that a map's key stands for. The key's text is at `start`. */
export function keyOf(source: Source, key: Pattern, start: number): Term {
  const { terms } = source;
  const each = (parts: readonly Pattern[]): Term[] =>
    parts.map((part) => keyOf(source, part, start));
  switch (key.kind) {
    case "literal":
    case "pin":
      return key.value;
    case "tuple":
      return terms.tuple(each(key.elements));
    case "list":
      return terms.cons(each(key.elements), key.tail ? keyOf(source, key.tail, start) : []);
    case "map":
      return terms.map({ keys: key.keys, values: each(key.values) });
    case "prefix":
      return keyOf(source, key.rest, start);
    case "binary":
      throw source.error("a map's key must be a literal, and so must each of its segments", start);
    case "both":
      throw source.error("a map's key must be a literal, and cannot hold =", start);
    default: {
      const name = key.kind === "variable" ? shownName(key.name) : "_";
      throw source.error(`a map's key must be a literal, not the variable ${name}`, start);
    }
  }
}

/** `[...elements | tail]` */
export function withTail(source: Source, elements: readonly Pattern[], tail: Pattern): Pattern {
  if (elements.length === 0) return tail;
  if (tail.kind !== "list") return { kind: "list", elements, tail };
  source.budget.spend(SLOT_BYTES * (elements.length + tail.elements.length));
  return { kind: "list", elements: elements.concat(tail.elements), tail: tail.tail };
}

/** `left ++ right`, whose text is at `start`. */
export function joinLists(source: Source, left: Pattern, right: Pattern, start: number): Pattern {
  if (left.kind === "list" && !left.tail) return withTail(source, left.elements, right);
  throw source.error("the left of ++ must be a list of a fixed length", start);
}

/** Whether a pattern is a variable or `_`. */
export function isFree(pattern: Pattern): pattern is Free {
  return pattern.kind === "variable" || pattern.kind === "wildcard";
}

/** `first..last` or `first..last//step`, whose text is at `start`. */
export function rangeOf(source: Source, parts: readonly Pattern[], start: number): Pattern {
  const integers = parts.map((part) =>
    part.kind === "literal" && isInteger(part.value) ? part.value : undefined,
  );
  const [first, last, step] = integers;
  const isVariable = (part: Pattern): boolean => isFree(part) || part.kind === "pin";
  if (step === 0 || parts.some((part, i) => integers[i] === undefined && !isVariable(part))) {
    throw source.error(
      "expected a range of integers or variables, with a step other than 0",
      start,
    );
  }
  // Elixir infers a missing step only from two integers. Otherwise any step matches.
  if (!integers.includes(undefined)) return patternOf(source, range(first!, last!, step)!);
  const fields = ["first", "last", "step"].slice(0, parts.length).map((name) => atom(name));
  const values = [...parts, patternOf(source, atom("Elixir.Range"))];
  return { kind: "map", keys: [...fields, STRUCT_KEY], values, isStruct: false };
}
