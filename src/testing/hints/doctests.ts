// The calls that a module's docs show after `iex>`. They are read and never run, since a doctest may
// do anything.

import type { ModuleCode } from "../../beam/syntax/module.js";
import type { CodeReader } from "../../beam/syntax/reader.js";
import { argsOf, call, childrenOf, type Syntax } from "../../beam/syntax/tree.js";
import type { Term } from "../../terms/term.js";
import { constantOf, UNKNOWN } from "./constants.js";

export interface ShownCall {
  readonly name: string;
  /** An argument, or a part of one, is `UNKNOWN` if only running the doctest would give it. */
  readonly args: readonly Term[];
}

/** One doc's expressions and the results that it expects, with its calls of the module's functions. */
export interface Doctest {
  readonly expressions: readonly Syntax[];
  readonly calls: readonly ShownCall[];
}

const PROMPT = /^(?:iex|\.\.\.)(?:\([^)]*\))?>/;

export async function doctestsOf(reader: CodeReader, code: ModuleCode): Promise<Doctest[]> {
  const sources = code.docs.map(sourcesIn).filter((texts) => texts.length > 0);
  const parsed = await reader.parseElixir(sources.flat());
  return sources.map((texts) => {
    const expressions = parsed.splice(0, texts.length).filter((node) => node !== undefined);
    return { expressions, calls: callsIn(expressions, code.name) };
  });
}

/** Lines with a prompt make one expression, and the lines from there to a blank one its result. */
function sourcesIn(doc: string): string[] {
  const sources: string[][] = [];
  let before: LineKind = "prose";
  for (const line of doc.split("\n").map((text) => text.trim())) {
    const kind = kindOf(line, before);
    if (kind !== "prose" && kind !== before) sources.push([]);
    if (kind !== "prose") sources.at(-1)!.push(line.replace(PROMPT, ""));
    before = kind;
  }
  return sources.map((lines) => lines.join("\n"));
}

type LineKind = "prose" | "prompt" | "result";

function kindOf(line: string, before: LineKind): LineKind {
  if (PROMPT.test(line)) return "prompt";
  return before === "prose" || line === "" || line.startsWith("```") ? "prose" : "result";
}

function callsIn(expressions: readonly Syntax[], module: string): ShownCall[] {
  const calls: ShownCall[] = [];
  const variables = new Map<string, Term>();
  const evaluate = (node: Syntax): Term => constantOf(node, follow);

  function follow(node: Syntax): Term {
    if (node.kind === "variable") return variables.get(node.name) ?? UNKNOWN;
    const unpiped = withoutPipe(node);
    if (unpiped !== undefined) return evaluate(unpiped);
    const values = childrenOf(node).map(evaluate);
    const [bound] = argsOf(node, "=") ?? [];
    if (bound?.kind === "variable") variables.set(bound.name, values[1] as Term);
    if (node.kind === "call" && mayBe(node.module, module))
      calls.push({ name: node.name, args: values });
    return UNKNOWN;
  }

  for (const expression of expressions) evaluate(expression);
  return calls;
}

/** `a |> f(b)` as `f(a, b)`. */
function withoutPipe(node: Syntax): Syntax | undefined {
  const [left, right] = node.kind === "call" && node.name === "|>" ? node.args : [];
  return right?.kind === "call"
    ? call(right.module, right.name, [left!, ...right.args])
    : undefined;
}

/** A doctest may import its module, or call it by an alias, which is the end of its name. */
function mayBe(written: string | undefined, module: string): boolean {
  return written === undefined || module.endsWith(written.replace(/^Elixir(?=\.)/, ""));
}
