// Matching a term against a pattern, as the BEAM does.

import { BYTE_ARRAY_BYTES, STRING_BYTES } from "../../base/heap-sizes.js";
import { encodeUtf8 } from "../../base/utf8.js";
import { MAX_BYTES_PER_UNIT, pieceOf } from "../../terms/binaries.js";
import { isAtom } from "../../terms/guards.js";
import { ImproperList } from "../../terms/improper-list.js";
import { isBytes, termTypeOf } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { strictEqual } from "../../terms/order.js";
import { INSTANCE_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { BinaryPattern } from "../../text/elixir/pattern/binary.js";
import type {
  ListPattern,
  MapPattern,
  Pattern,
  PrefixPattern,
} from "../../text/elixir/pattern/tree.js";
import type { Context } from "../context.js";
import { arrayBytes } from "../converter.js";
import { checkCounting } from "../whole-terms.js";
import { CHARACTERS_PER_WASTE } from "./bit-reader.js";
import { piecesOf } from "./segments.js";

/**
 * Returns the term of each variable, by the variable's index, or `undefined` if `input` does not
 * match. A variable for which `isNeeded` is false is treated as `_`.
 */
export function bindVariables(
  pattern: Pattern,
  isNeeded: readonly boolean[],
  input: unknown,
  context: Context,
): readonly unknown[] | undefined {
  const attempt = new Attempt(isNeeded, context);
  return attempt.matches(pattern, input) && attempt.finish() ? attempt.bound : undefined;
}

/** One match in progress. The input may be any value, and only the needed parts are read. */
class Attempt {
  readonly bound: unknown[];
  readonly #isNeeded: readonly boolean[];
  readonly #context: Context;
  /**
   * The tests whose cost grows with the input: copying the tail of a list or the end of a binary,
   * and comparing two terms. These tests run last, so that a term of the wrong shape is refused
   * cheaply.
   */
  #deferred: (() => boolean)[] | undefined = undefined;

  constructor(isNeeded: readonly boolean[], context: Context) {
    this.bound = new Array<unknown>(isNeeded.length);
    this.#isNeeded = isNeeded;
    this.#context = context;
  }

  matches(pattern: Pattern, input: unknown): boolean {
    // A field that is absent comes as `undefined`, which not even `_` matches.
    if (input === undefined) return false;
    switch (pattern.kind) {
      case "wildcard":
        return true;
      case "variable":
        return this.#bind(pattern.index, input);
      case "literal":
        return isLiteral(input, pattern.value);
      case "pin":
        return this.#matchesPin(pattern.value, input);
      case "tuple":
        return (
          input instanceof Tuple &&
          input.elements.length === pattern.elements.length &&
          this.#startsWith(pattern.elements, input.elements)
        );
      case "list":
        return this.#matchesList(pattern, input);
      case "map":
        return input instanceof TermMap && this.#matchesMap(pattern, input);
      case "prefix":
        return this.#matchesPrefix(pattern, input);
      case "binary":
        return this.#matchesBinary(pattern, input);
      case "both":
        return this.matches(pattern.left, input) && this.matches(pattern.right, input);
    }
  }

  /** Runs the deferred tests, including any tests that are deferred meanwhile. */
  finish(): boolean {
    if (this.#deferred === undefined) return true;
    for (const test of this.#deferred) if (!test()) return false;
    return true;
  }

  #defer(test: () => boolean): true {
    this.#deferred ??= [];
    this.#deferred.push(test);
    return true;
  }

  #isIgnored(pattern: Pattern): boolean {
    return pattern.kind === "variable"
      ? !this.#isNeeded[pattern.index]
      : pattern.kind === "wildcard";
  }

  #bind(index: number, input: unknown): true {
    const earlier = this.bound[index];
    if (earlier !== undefined) return this.#defer(() => isSameTerm(earlier, input, this.#context));
    this.bound[index] = input;
    return true;
  }

  #matchesPin(value: Term, input: unknown): boolean {
    if (termTypeOf(input) !== termTypeOf(value)) return false;
    return this.#defer(() => isSameTerm(value, input, this.#context));
  }

  #startsWith(patterns: readonly Pattern[], inputs: readonly unknown[]): boolean {
    for (let i = 0; i < patterns.length; i++) {
      if (!this.matches(patterns[i]!, inputs[i])) return false;
    }
    return true;
  }

  #matchesList({ elements: heads, tail }: ListPattern, input: unknown): boolean {
    if (tail === undefined) {
      return (
        Array.isArray(input) && input.length === heads.length && this.#startsWith(heads, input)
      );
    }
    const isImproper = input instanceof ImproperList;
    const elements: unknown = isImproper ? input.elements : input;
    if (!Array.isArray(elements) || !this.#startsWith(heads, elements)) return false;
    const left = elements.length - heads.length;
    if (left === 0) return this.matches(tail, isImproper ? input.tail : []);
    if (this.#isIgnored(tail)) return true;
    // The remaining elements form a list, which no other kind of pattern matches.
    if (tail.kind !== "variable" && tail.kind !== "pin" && tail.kind !== "both") return false;
    return this.#defer(() => {
      this.#context.spend(arrayBytes(left) + (isImproper ? INSTANCE_BYTES : 0));
      const rest = elements.slice(heads.length);
      return this.matches(tail, isImproper ? new ImproperList(rest, input.tail) : rest);
    });
  }

  #matchesMap({ keys, values, isStruct }: MapPattern, map: TermMap): boolean {
    if (isStruct && !map.isStruct()) return false;
    for (let i = 0; i < keys.length; i++) {
      if (!this.matches(values[i]!, map.fetch(keys[i] as Term))) return false;
    }
    return true;
  }

  #matchesPrefix(pattern: PrefixPattern, input: unknown): boolean {
    if (typeof input !== "string" && !isBytes(input)) return false;
    if (!hasPrefix(input, pattern)) return false;
    if (this.#isIgnored(pattern.rest)) return true;
    return this.#defer(() => this.matches(pattern.rest, restOf(input, pattern, this.#context)));
  }

  #matchesBinary({ parts }: BinaryPattern, input: unknown): boolean {
    const pieces = piecesOf(parts, input, this.#context);
    if (pieces === undefined) return false;
    return this.#defer(() =>
      pieces.every(({ value, read }) => this.#isIgnored(value) || this.matches(value, read())),
    );
  }
}

function isLiteral(input: unknown, value: Term): boolean {
  if (input === value) return true;
  // Atoms are interned, and a literal binary is a string if any string can equal it.
  if (isAtom(value) || typeof input === "string") return false;
  return termTypeOf(input) === termTypeOf(value) && strictEqual(input as Term, value);
}

function isSameTerm(a: unknown, b: unknown, context: Context): boolean {
  if (a === b) return true;
  // `strictEqual` accepts only terms. The check also charges the budget for the comparison's time.
  const areTerms = checkCounting(a, context) && checkCounting(b, context);
  return areTerms && strictEqual(a as Term, b as Term);
}

function hasPrefix(binary: string | Uint8Array, { bytes, text }: PrefixPattern): boolean {
  if (typeof binary !== "string") return bytes.every((byte, i) => binary[i] === byte);
  if (text !== undefined) return binary.startsWith(text);
  // The prefix may end inside a character. Each UTF-16 unit encodes to at least one byte.
  const head = pieceOf(binary, 0, bytes.length);
  if (!head.isWellFormed()) return false;
  const encoded = encodeUtf8(head);
  return bytes.every((byte, i) => encoded[i] === byte);
}

/** The part of `binary` after the prefix, or `undefined` if that part is not a valid term. */
function restOf(
  binary: string | Uint8Array,
  { bytes, text }: PrefixPattern,
  context: Context,
): Term | undefined {
  if (typeof binary !== "string") {
    context.spend(BYTE_ARRAY_BYTES + binary.length);
    // A copy, since the `.buffer` of a view would hold the prefix too.
    return new Uint8Array(binary.subarray(bytes.length));
  }
  // Count the time, since a recursive schema can check nearly all of one string at each level.
  context.waste(Math.floor(binary.length / CHARACTERS_PER_WASTE));
  if (text !== undefined) {
    context.spend(STRING_BYTES);
    return binary.slice(text.length);
  }
  if (!binary.isWellFormed()) return undefined;
  const most = MAX_BYTES_PER_UNIT * binary.length;
  context.spend(BYTE_ARRAY_BYTES + most);
  const encoded = encodeUtf8(binary);
  context.refund(most - encoded.length);
  return encoded.slice(bytes.length);
}
