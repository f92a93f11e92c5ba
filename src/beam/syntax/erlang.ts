// From Erlang's abstract format to our tree: https://www.erlang.org/doc/apps/erts/absform.html
// Elixir keeps its typespecs in that format too.

import { isCodePoint } from "../../base/utf8.js";
import { atomName } from "../../terms/atom.js";
import { isAtom, isTagged, isTuple } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { atomIn, type Clause, call, capture, form, literal, type Syntax } from "./tree.js";

/** The forms that Elixir has under another name. */
const NAMES: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["nil", "[]"],
  ["tuple", "{}"],
  ["map", "%{}"],
  ["map_field_assoc", "{}"],
  ["map_field_exact", "{}"],
  ["match", "="],
  ["bin", "<<>>"],
  ["block", "__block__"],
]);

/** A node is `{Tag, Annotation, ...Parts}`. A type becomes a call, such as `:erlang.list(T)`. */
export function fromAbstract(term: Term): Syntax {
  const [head, , ...parts] = (term as Tuple<[never, Term, ...Term[]]>).elements;
  const [first, second] = parts as [never, Term];
  const tag = atomName(head);
  switch (tag) {
    case "atom":
    case "integer":
    case "char":
    case "float":
    case "string":
      return literal(first);
    case "var":
      return { kind: "variable", name: atomName(first) };
    case "cons":
      return listOf(term as Tuple);
    case "clause":
      return clauseOf(parts);
    case "bin_element":
      return segmentOf(first, second, parts[2] as Term);
    case "op":
      return call("erlang", atomName(first), nodesIn(parts.slice(1)));
    case "call":
      return isTagged(first, "remote")
        ? applied(nodesIn((first as Tuple).elements.slice(2)), nodesIn(second))
        : applied([fromAbstract(first)], nodesIn(second));
    case "fun":
      return funOf((first as Tuple).elements);
    case "type":
      return call("erlang", atomName(first), nodesIn(second));
    case "user_type":
      return call(undefined, atomName(first), nodesIn(second));
    case "remote_type":
      return applied(nodesIn([first[0], first[1]]), nodesIn(first[2]));
    case "ann_type":
      return fromAbstract(first[1]);
    default:
      return form(NAMES.get(tag) ?? tag, nodesIn(parts));
  }
}

/** The nodes in a part, which may be one, a list of lists of them, or only a name. */
function nodesIn(part: Term | undefined): Syntax[] {
  if (Array.isArray(part)) return part.flatMap(nodesIn);
  const isNode = isTuple(part) && part.elements.length >= 2 && isAtom(part.elements[0]);
  return isNode ? [fromAbstract(part)] : [];
}

/** A long list is a deep chain of cells, so this follows it in a loop. */
function listOf(first: Tuple): Syntax {
  const elements: Syntax[] = [];
  let cell: Tuple = first;
  for (; cell.elements[0] === first.elements[0]; cell = cell.elements[3] as Tuple) {
    elements.push(fromAbstract(cell.elements[2] as Term));
  }
  if (cell.elements[0] !== null) elements.push(form("|", [elements.pop()!, fromAbstract(cell)]));
  return form("[]", elements);
}

function clauseOf([patterns, guards, body]: readonly Term[]): Clause {
  const block = form("__block__", nodesIn(body));
  return { kind: "clause", patterns: nodesIn(patterns), guards: nodesIn(guards), body: block };
}

/** In a binary, a string stands for its text. A specifier such as `binary` is a variable, as in Elixir. */
function segmentOf(value: Term, size: Term, specifiers: Term): Syntax {
  const points = isTagged(value, "string", 3) ? (value.elements[2] as number[]) : undefined;
  const text = points?.filter(isCodePoint).map((point) => String.fromCodePoint(point));
  const names = Array.isArray(specifiers) ? specifiers.filter(isAtom).map(atomName) : [];
  return form("::", [
    text ? literal(text.join("")) : fromAbstract(value),
    ...nodesIn(size),
    ...names.map((name): Syntax => ({ kind: "variable", name })),
  ]);
}

function applied(target: readonly Syntax[], args: readonly Syntax[]): Syntax {
  const names = target.map(atomIn);
  if (!names.includes(undefined)) return call(names.at(-2), names.at(-1)!, args);
  return form(target.length === 1 ? "apply" : "remote", [...target, ...args]);
}

/** `{clauses, Clauses}`, `{function, Name, Arity}` or `{function, Module, Name, Arity}`. */
function funOf([, ...parts]: readonly Term[]): Syntax {
  if (parts.length === 2) return capture(undefined, atomName(parts[0] as never), Number(parts[1]));
  const nodes = nodesIn(parts);
  const [module, name] = nodes.map(atomIn);
  const arity = nodes[2];
  if (module === undefined || name === undefined || arity?.kind !== "literal")
    return form("fn", nodes);
  return capture(module, name, Number(arity.value));
}
