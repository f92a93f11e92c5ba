import { binaryBytes, narrowBinary } from "../../base/utf8.js";
import { atom, STRUCT_KEY } from "../../terms/atom.js";
import { isBinary } from "../../terms/guards.js";
import { cons } from "../../terms/improper-list.js";
import { TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Pattern } from "../../text/elixir/pattern/tree.js";

/**
 * The least term that could match a pattern with these terms for its variables, by their `index`.
 * `filler` stands for what the pattern leaves open. The caller checks that it does match.
 */
export function termFor(
  pattern: Pattern,
  bound: ReadonlyMap<number, Term>,
  filler: Term = null,
): Term {
  const each = (parts: readonly Pattern[]): Term[] => parts.map((part) => termFor(part, bound));
  switch (pattern.kind) {
    case "wildcard":
      return filler;
    case "variable":
      return bound.has(pattern.index) ? (bound.get(pattern.index) as Term) : filler;
    case "literal":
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
    case "both": {
      const { left, right } = pattern;
      const isOpen = left.kind === "variable" || left.kind === "wildcard";
      return termFor(isOpen ? right : left, bound, filler);
    }
  }
}
