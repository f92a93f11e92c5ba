// One syntax tree for Elixir and Erlang, in Elixir's vocabulary. For example, `{:ok, f(x) + 1}` is
// the form "{}" of a literal and a call of `:erlang.+`, whose arguments are a call and a literal.

import { atomName } from "../../terms/atom.js";
import { isAtom } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";

export type Syntax = Literal | Variable | Call | Clause | Form;

/** An atom, a number, a binary, or one of Erlang's strings. */
export interface Literal {
  readonly kind: "literal";
  readonly value: Term;
}

export interface Variable {
  readonly kind: "variable";
  /** In compiled Elixir, each binding of a name has a number of its own, as in `user#2`. */
  readonly name: string;
}

/** A call of a named function, or a type. */
export interface Call {
  readonly kind: "call";
  /** The name of the module's atom, such as `"Elixir.Enum"`. It is absent from a local call. */
  readonly module: string | undefined;
  readonly name: string;
  readonly args: readonly Syntax[];
  /** Whether it only names the function, as `&f/1` does. Each argument is then `_`. */
  readonly isCapture?: boolean;
}

/** A clause of a function, or of a form such as `case`. */
export interface Clause {
  readonly kind: "clause";
  readonly patterns: readonly Syntax[];
  readonly guards: readonly Syntax[];
  readonly body: Syntax;
}

/**
 * Anything else, by its name: `"[]"` for a list, `"{}"`, `"%{}"` of pairs, `"%"`, `"<<>>"`, `"::"`,
 * `"="`, `"__block__"`, `"case"` of a subject and its clauses, `"with"`, `"."` for a field,
 * `"apply"` for a call of a fun, `"remote"` for one whose module is a variable, and so on.
 */
export interface Form {
  readonly kind: "form";
  readonly name: string;
  readonly args: readonly Syntax[];
}

export function literal(value: Term): Literal {
  return { kind: "literal", value };
}

export function form(name: string, args: readonly Syntax[]): Form {
  return { kind: "form", name, args };
}

export function call(module: string | undefined, name: string, args: readonly Syntax[]): Call {
  return { kind: "call", module, name, args };
}

export function capture(module: string | undefined, name: string, arity: number): Call {
  const args = Array.from({ length: arity }, (): Syntax => ({ kind: "variable", name: "_" }));
  return { ...call(module, name, args), isCapture: true };
}

/** The arguments of `node`, if it is the form of that name. */
export function argsOf(node: Syntax | undefined, name: string): readonly Syntax[] | undefined {
  return node?.kind === "form" && node.name === name ? node.args : undefined;
}

/** The name of the atom that `node` is, if it is one. */
export function atomIn(node: Syntax | undefined): string | undefined {
  return node?.kind === "literal" && isAtom(node.value) ? atomName(node.value) : undefined;
}

/** The keys and values of a map or a keyword list. */
export function pairsIn(node: Syntax | undefined): (readonly [key: Syntax, value: Syntax])[] {
  const entries = argsOf(node, "%{}") ?? argsOf(node, "[]") ?? [];
  return entries.flatMap((entry) => {
    const [key, value, ...rest] = argsOf(entry, "{}") ?? [];
    return key && value && rest.length === 0 ? [[key, value] as const] : [];
  });
}

export function childrenOf(node: Syntax): readonly Syntax[] {
  if (node.kind === "clause") return [...node.patterns, ...node.guards, node.body];
  return "args" in node ? node.args : [];
}

/** Calls `visit` on a node and all that is in it, but not inside one for which it gives `false`. */
export function walk(node: Syntax, visit: (node: Syntax) => unknown): void {
  if (visit(node) === false) return;
  for (const child of childrenOf(node)) walk(child, visit);
}
