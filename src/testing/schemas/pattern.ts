import { binaryBytes, narrowBinary } from "../../base/utf8.js";
import { atom, STRUCT_KEY } from "../../terms/atom.js";
import { isBinary } from "../../terms/guards.js";
import { cons } from "../../terms/improper-list.js";
import { TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { BinaryPattern } from "../../text/elixir/pattern/binary.js";
import type { Pattern } from "../../text/elixir/pattern/tree.js";
import { bitstringFor, fitVariables } from "./binary-pattern.js";

/**
 * The least term that could match a pattern with these terms for its variables, by their `index`.
 * A term is changed where a segment cannot hold it: under `keepsSizes` a segment's content, and
 * otherwise its size. The caller checks that the result does match.
 */
export function termMatching(
  pattern: Pattern,
  drawn: ReadonlyMap<number, Term>,
  keepsSizes: boolean,
): Term {
  const bound = new Map(drawn);
  for (const binary of binariesIn(pattern)) {
    fitVariables(binary, bound, ({ index }) => keepsSizes && drawn.has(index));
  }
  return termFor(pattern, bound);
}

function binariesIn(pattern: Pattern | undefined): BinaryPattern[] {
  switch (pattern?.kind) {
    case "binary":
      return [pattern];
    case "tuple":
      return pattern.elements.flatMap(binariesIn);
    case "list":
      return [...pattern.elements, pattern.tail].flatMap(binariesIn);
    case "map":
      return pattern.values.flatMap(binariesIn);
    case "both":
      return [pattern.left, pattern.right].flatMap(binariesIn);
    default:
      return [];
  }
}

/** `filler` stands for what the pattern leaves open. */
function termFor(pattern: Pattern, bound: ReadonlyMap<number, Term>, filler: Term = null): Term {
  const each = (parts: readonly Pattern[]): Term[] => parts.map((part) => termFor(part, bound));
  switch (pattern.kind) {
    case "wildcard":
      return filler;
    case "variable":
      return bound.has(pattern.index) ? (bound.get(pattern.index) as Term) : filler;
    case "literal":
    case "pin":
      return pattern.value;
    case "tuple":
      return new Tuple(each(pattern.elements));
    case "list":
      return cons(each(pattern.elements), pattern.tail ? termFor(pattern.tail, bound, []) : []);
    case "map": {
      const valueFor = (key: Term, i: number): Term =>
        termFor(pattern.values[i]!, bound, key === STRUCT_KEY ? atom("Elixir.Struct") : null);
      return TermMap.from(pattern.keys.map((key, i) => [key, valueFor(key, i)]));
    }
    case "prefix": {
      const rest = termFor(pattern.rest, bound, "");
      if (!isBinary(rest)) return rest;
      return narrowBinary(Uint8Array.from([...pattern.bytes, ...binaryBytes(rest)]));
    }
    case "binary":
      return bitstringFor(pattern, bound);
    case "both": {
      const { left, right } = pattern;
      const isOpen = left.kind === "variable" || left.kind === "wildcard";
      return termFor(isOpen ? right : left, bound, filler);
    }
  }
}
