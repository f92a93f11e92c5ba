// What the uses of an expression say about its value. This follows the value through variables and
// into the functions that it is passed to, and notes what it is compared with or passed to there.

import {
  argsOf,
  type Call,
  type Clause,
  childrenOf,
  type Form,
  type Syntax,
  walk,
} from "../../beam/syntax/tree.js";
import { Float } from "../../terms/float.js";
import type { Term } from "../../terms/term.js";
import { constantOf, isKnown } from "./constants.js";
import type { Reach } from "./reach.js";

/** Each list holds values that stand for their types. */
export interface Evidence {
  /** What the value is compared with or matched against, or what takes its place if it is `nil`. */
  readonly met: Term[];
  /** What a function that it is passed to needs. */
  readonly needed: Term[];
  /** What it probably is, from a use that would take anything, such as `if` or interpolation. */
  readonly likely: Term[];
  /** The functions that it is passed to, of which nothing is known. */
  readonly unknown: Term[];
}

/** By `module.name` and the argument's position, a value of the type that a function needs. */
const NEEDS: readonly (readonly [use: RegExp, sample: Term])[] = [
  [/^erlang\.([-+*/<>]|>=|=<|div|rem|abs|min|max|is_integer|is_number|integer_to_\w+) /, 1],
  [/^Elixir\.(Integer|Range)\.|^Elixir\.Float\.(round|floor|ceil) 1/, 1],
  [/^Elixir\.(Enum|List|String)\.(take|drop|at|slice|duplicate|chunk_every|pad_\w+) 1/, 1],
  [/^Elixir\.(Enum|String)\.slice 2/, 1],
  [/^erlang\.is_float /, /* @__PURE__ */ new Float(1.5)],
  [/^erlang\.(is_binary|byte_size) |^Elixir\.Enum\.(map_)?join 1/, "a"],
  [/^Elixir\.String\.(\w+\?? 0|(replace|split|trim|pad|contains|starts|ends)\w*\?? )/, "a"],
  [/^erlang\.(is_boolean|not|andalso|orelse) /, true],
];

export class Uses {
  readonly #targets: Reach["targets"];
  readonly #parents = new Map<Syntax, Syntax>();

  constructor({ definitions, targets }: Reach) {
    this.#targets = targets;
    const adopt = (parent: Syntax): void => {
      for (const child of childrenOf(parent)) this.#parents.set(child, parent);
    };
    for (const { clauses } of definitions) for (const clause of clauses) walk(clause, adopt);
  }

  /** `node` is a pattern if `isPattern`. With `index`, it is a tuple that has the value there. */
  of(node: Syntax, isPattern: boolean, index?: number): Evidence {
    const trace = new Trace(this.#targets, this.#parents);
    if (isPattern) trace.pattern(node, index);
    else trace.expression(node, index);
    return trace.evidence;
  }
}

class Trace {
  readonly evidence: Evidence = { met: [], needed: [], likely: [], unknown: [] };
  readonly #targets: Reach["targets"];
  readonly #parents: ReadonlyMap<Syntax, Syntax>;
  readonly #visited = new Set<Syntax>();

  constructor(targets: Reach["targets"], parents: ReadonlyMap<Syntax, Syntax>) {
    this.#targets = targets;
    this.#parents = parents;
  }

  expression(node: Syntax, index?: number): void {
    const parent = this.#parents.get(node);
    if (parent === undefined || this.#visited.has(node)) return;
    this.#visited.add(node);
    const at = childrenOf(parent).indexOf(node);
    if (parent.kind === "call") this.#argument(parent, at, index);
    else if (parent.kind === "form") this.#part(parent, at, index);
    else if (parent.kind === "clause" && parent.body === node) {
      const around = this.#parents.get(parent);
      if (argsOf(around, "case")) this.expression(around!, index);
    }
  }

  pattern(node: Syntax | undefined, index?: number): void {
    if (node === undefined) return;
    const elements = index === undefined ? undefined : argsOf(node, "{}");
    if (elements) this.pattern(elements[index!]);
    else if (node.kind === "variable") this.#variable(node, node.name, index);
    else if (argsOf(node, "=")) for (const side of childrenOf(node)) this.pattern(side, index);
    else if (index === undefined) this.#meet(node);
  }

  #variable(binding: Syntax, name: string, index: number | undefined): void {
    let clause = binding;
    while (this.#parents.has(clause)) clause = this.#parents.get(clause)!;
    if (name === "_") return;
    walk(clause, (node) => {
      if (node !== binding && node.kind === "variable" && node.name === name)
        this.expression(node, index);
    });
  }

  #argument(call: Call, at: number, index: number | undefined): void {
    const target = this.#targets.get(call);
    for (const { patterns } of target?.clauses ?? []) this.pattern(patterns[at], index);
    if (target !== undefined || index !== undefined) return;
    const use = `${call.module ?? "erlang"}.${call.name} ${at}`;
    if (/^erlang\.(==|=:=|\/=|=\/=|[<>]|>=|=<) /.test(use)) this.#meet(call.args[1 - at]);
    if (use === "lists.member 0" || use === "Elixir.Enum.member? 1") {
      for (const member of argsOf(call.args[1 - at], "[]") ?? []) this.#meet(member);
    }
    const need = NEEDS.find(([uses]) => uses.test(use));
    if (need !== undefined) this.evidence.needed.push(need[1]);
    else if (use.includes(".to_string ")) this.evidence.likely.push("a");
    else if (!use.startsWith("erlang.")) this.evidence.unknown.push(use);
  }

  #part(form: Form, at: number, index: number | undefined): void {
    const { name, args } = form;
    if ((name === "=" || name === "<-") && at === 1) this.pattern(args[0], index);
    else if (name === "__block__" && at === args.length - 1) this.expression(form, index);
    else if (name === "case" && at === 0) this.#subject(form, index);
    else if (name === "::" && at === 0) this.evidence.likely.push("a");
    else if (name === "{}" && index === undefined) this.expression(form, at);
    else if (["[]", "|", "apply", "remote"].includes(name)) this.evidence.unknown.push(name);
  }

  /** `if`, `&&` and `||` each expand to a `case` whose first clause takes `false` and `nil`. */
  #subject(form: Form, index: number | undefined): void {
    const clauses = form.args.slice(1) as Clause[];
    const [first, second] = clauses;
    if (!takesFalsy(first)) {
      for (const { patterns } of clauses) this.pattern(patterns?.[0], index);
    } else if (second?.body.kind === "variable" && second.patterns[0]?.kind === "variable") {
      this.#meet(first!.body);
      this.expression(form, index);
    } else this.evidence.likely.push(true);
  }

  #meet(node: Syntax | undefined): void {
    const value = node && constantOf(node);
    if (value !== undefined && isKnown(value)) this.evidence.met.push(value);
  }
}

function takesFalsy(clause: Clause | undefined): boolean {
  const literals: Term[] = [];
  for (const guard of clause?.guards ?? []) {
    walk(guard, (node) => node.kind !== "literal" || literals.push(node.value));
  }
  return literals.length === 2 && literals.includes(false) && literals.includes(null);
}
