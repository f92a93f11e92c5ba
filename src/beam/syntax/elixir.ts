// From Elixir's quoted expressions to our tree. They are expanded in debug information, where only
// the special forms are left, and not in a doctest, where a macro or an operator is a local call.

import { atom, atomName, moduleAtom } from "../../terms/atom.js";
import { isAtom, isTagged, isTuple } from "../../terms/guards.js";
import { pairElements } from "../../terms/kind.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { argsOf, atomIn, type Clause, call, capture, form, literal, type Syntax } from "./tree.js";

/** A variable is `{name, meta, context}`, and all else that has parts is `{head, meta, args}`. */
type Quoted = readonly [head: Term, meta: readonly Term[], args: Term];

/** The special forms that end in blocks, such as `do` and `else`. */
const WITH_BLOCKS = ["case", "cond", "for", "receive", "try", "with"];
const OTHER_FORMS = [
  "{}",
  "%{}",
  "%",
  "<<>>",
  "::",
  "=",
  "^",
  "|",
  "<-",
  "when",
  "fn",
  "__block__",
];

export function fromQuoted(term: Term): Syntax {
  if (Array.isArray(term)) return form("[]", term.map(fromQuoted));
  if (!isTuple(term)) return literal(term);
  if (term.elements.length !== 3) return form("{}", term.elements.map(fromQuoted));
  const [head, meta, args] = term.elements as Quoted;
  if (!isAtom(head)) return applied(head, args as Term[], meta);
  if (Array.isArray(args)) return named(atomName(head), args, meta);
  const name = atomName(head);
  const version = name === "_" ? undefined : metaValue(meta, "version");
  return { kind: "variable", name: version === undefined ? name : `${name}#${version}` };
}

/** One `{meta, patterns, guards, body}` of a definition. */
export function definedClause(clause: Term): Clause {
  const [, patterns, guards, body] = (clause as Tuple<[Term, Term[], Term[], Term]>).elements;
  return clauseOf(patterns.map(fromQuoted), guards.map(fromQuoted), body);
}

function named(name: string, terms: readonly Term[], meta: readonly Term[]): Syntax {
  if (name === "->") return arrow(terms[0] as Term[], terms[1] as Term);
  if (WITH_BLOCKS.includes(name)) return form(name, terms.flatMap(withoutBlocks));
  const args = terms.map(fromQuoted);
  if (OTHER_FORMS.includes(name)) return form(name, args);
  if (name === "__aliases__")
    return literal(moduleAtom(args.flatMap((a) => atomIn(a) ?? []).join(".")));
  if (name === "&") return captured(args[0]) ?? form(name, args);
  // The function that a default argument makes calls the full one as `super`, and so does one that
  // overrides another.
  const target = name === "super" ? metaValue(meta, "super") : undefined;
  return call(undefined, isTuple(target) ? atomName(target.elements[1] as never) : name, args);
}

/** `Module.name(args)`, `map.field`, `fun.(args)` or `module.name(args)`. */
function applied(head: Term, terms: readonly Term[], meta: readonly Term[]): Syntax {
  const args = terms.map(fromQuoted);
  const target = isTagged(head, ".", 3) ? (head.elements[2] as Term[]) : [head];
  const parts = target.map(fromQuoted);
  const [module, name] = parts.map(atomIn);
  if (module !== undefined && name !== undefined) return call(module, name, args);
  // In `query |> repo.all`, the pipe gives an argument to a call that has no parentheses.
  if (metaValue(meta, "no_parens") === true && args.length === 0) return form(".", parts);
  return form(parts.length === 1 ? "apply" : "remote", [...parts, ...args]);
}

function arrow(heads: readonly Term[], body: Term): Clause {
  const patterns = heads.map(fromQuoted);
  const guarded = argsOf(patterns[0], "when");
  if (guarded === undefined) return clauseOf(patterns, [], body);
  return clauseOf(guarded.slice(0, -1), guarded.slice(-1), body);
}

function clauseOf(patterns: readonly Syntax[], guards: readonly Syntax[], body: Term): Clause {
  return { kind: "clause", patterns, guards, body: fromQuoted(body) };
}

/** The clauses of a `do` take its place. Each other block becomes a form, such as `"else"`. */
function withoutBlocks(term: Term, at: number, all: readonly Term[]): Syntax[] {
  const isBlock = (pair: Term): boolean => isAtom(pairElements(pair)?.[0]);
  if (at < all.length - 1 || !Array.isArray(term) || !term.every(isBlock))
    return [fromQuoted(term)];
  return (term as Tuple<[never, Term]>[]).flatMap(({ elements: [key, content] }) => {
    const hasClauses = Array.isArray(content) && isTagged(content[0], "->", 3);
    const parts = hasClauses ? content.map(fromQuoted) : [fromQuoted(content)];
    return key === atom("do") ? parts : [form(atomName(key), parts)];
  });
}

/** The function of `&name/arity` or `&Module.name/arity`. */
function captured(slash: Syntax | undefined): Syntax | undefined {
  if (slash?.kind !== "call" || slash.name !== "/") return undefined;
  const [target, arity] = slash.args;
  if (arity?.kind !== "literal" || typeof arity.value !== "number") return undefined;
  if (target?.kind === "variable") return capture(undefined, target.name, arity.value);
  return target?.kind === "call" ? capture(target.module, target.name, arity.value) : undefined;
}

function metaValue(meta: readonly Term[], key: string): Term | undefined {
  return (meta.find((pair) => isTagged(pair, key, 2)) as Tuple | undefined)?.elements[1];
}
