// Elixir modules with no specs, from random numbers. A function calls only those before it, or
// itself on a shorter list, so that every call ends.
import { FORMS, statements } from "./control.js";
import { expression } from "./expressions.js";
import { literal, wildLiteral } from "./literals.js";
import { guards, type Pattern, pattern, variable } from "./patterns.js";
import {
  binding,
  type Callee,
  Dice,
  indented,
  type Kind,
  type Scope,
  type Variable,
} from "./scope.js";

export interface Definition extends Callee {
  readonly module: string;
  readonly source: string;
  readonly isPublic: boolean;
  /** Lists of arguments that it was written for, as Elixir. */
  readonly examples: readonly (readonly string[])[];
  /** Whether patterns and guards alone decide which arguments it takes. */
  readonly onlyMatches: boolean;
}

/** The start of a definition, such as `def f1`, and the name in it. */
interface Start {
  readonly def: string;
  readonly name: string;
}

type Written = Pick<Definition, "source" | "parameters" | "result" | "examples">;

const FUNCTIONS_IN_MODULE = 20;
const EXAMPLES = 8;

const clause = (head: string, body: string) => `${head} do\n${indented(body)}\nend`;
const listed = (patterns: readonly Pattern[]) => patterns.map(({ source }) => source).join(", ");
const looseKind = (dice: Dice) => (dice.oneIn(4) ? "any" : dice.kind());

function examplesOf(dice: Dice, parameters: readonly Kind[]): string[][] {
  return dice.some(EXAMPLES, EXAMPLES, (i) =>
    parameters.map((kind) => (i % 2 === 0 ? literal : wildLiteral)(dice, kind)),
  );
}

function body(scope: Scope, result: Kind): string {
  const { dice } = scope;
  if (dice.oneIn(2)) return expression(scope, result);
  return (dice.oneIn(4) ? statements : dice.pick(FORMS))(
    { ...scope, depth: scope.depth - 1 },
    result,
  );
}

/** One clause of plain variables, some of which may have defaults. */
function plain(scope: Scope, { def }: Start): Written {
  const { dice } = scope;
  const [parameters, result] = [dice.some(0, 3, () => looseKind(dice)), looseKind(dice)];
  const bound: Variable[] = [];
  const hasDefault = parameters.map(() => dice.oneIn(5));
  const heads = parameters.map((kind, i) => {
    const { source } = variable(scope, kind, bound);
    return hasDefault[i] ? `${source} \\\\ ${expression({ ...scope, depth: 0 }, kind)}` : source;
  });
  const required = parameters.filter((_, i) => !hasDefault[i]);
  const shorter = required.length < parameters.length ? examplesOf(dice, required) : [];
  return {
    source: clause(`${def}(${heads.join(", ")})`, body(binding(scope, bound), result)),
    parameters: dice.oneIn(2) ? required : parameters,
    result,
    examples: [...examplesOf(dice, parameters), ...shorter],
  };
}

/** The heads of several clauses, with the variables of each, and arguments that they were written for. */
function heads(scope: Scope, parameters: readonly Kind[]) {
  const { dice } = scope;
  return dice.some(1, 3, () => {
    const bound: Variable[] = [];
    const patterns = parameters.map((kind) => pattern(scope, kind, bound));
    const examples = dice.some(4, 4, () => patterns.map(({ example }) => example()));
    return { patterns: listed(patterns), guard: guards(scope, bound), bound, examples };
  });
}

function multiClause(scope: Scope, { def }: Start): Written {
  const { dice } = scope;
  const [parameters, result] = [dice.some(1, 2, () => looseKind(dice)), looseKind(dice)];
  const all = heads(scope, parameters);
  if (!dice.oneIn(3)) {
    const bound: Variable[] = [];
    const patterns = listed(parameters.map((kind) => variable(scope, kind, bound)));
    all.push({ patterns, guard: "", bound, examples: examplesOf(dice, parameters) });
  }
  const clauses = all.map(({ patterns, guard, bound }) =>
    clause(`${def}(${patterns})${guard}`, body(binding({ ...scope, depth: 1 }, bound), result)),
  );
  return {
    source: clauses.join("\n"),
    parameters,
    result,
    examples: all.flatMap((h) => h.examples),
  };
}

/** Clauses that only return what they bind: in the head, in a `case`, or in a private function. */
function matcher(scope: Scope, { def, name }: Start): Written {
  const { dice } = scope;
  const parameters = dice.some(1, 2, () => looseKind(dice));
  // Inference takes the `x` of `x < 3` for a number, though the BEAM orders any terms.
  const all = heads({ ...scope, isTidy: true }, parameters).map((head, i) => ({
    ...head,
    returned: `{${[`:clause${i}`, ...head.bound.map((one) => one.name)].join(", ")}}`,
  }));
  const args = parameters.map((_, i) => `x${i}`).join(", ");
  const clauses = (start: string) =>
    all.map((h) => `${start}(${h.patterns})${h.guard}, do: ${h.returned}`).join("\n");
  const wrapped = (code: string) => (parameters.length > 1 ? `{${code}}` : code);
  const arms = all.map((h) => `${wrapped(h.patterns)}${h.guard} -> ${h.returned}`).join("\n");
  const source = dice.pick([
    clauses(def),
    clauses(def),
    clause(`${def}(${args})`, clause(`case ${wrapped(args)}`, arms)),
    `${def}(${args}), do: ${name}_match(${args})\n${clauses(`defp ${name}_match`)}`,
  ]);
  return { source, parameters, result: "any", examples: all.flatMap((h) => h.examples) };
}

/** A fold over a list, with its own call last or inside what it returns. */
function recursive(outer: Scope, { def, name }: Start): Written {
  const { dice } = outer;
  const [element, result] = [dice.kind(), looseKind(dice)];
  const parameters = [`[${element}]`, result];
  const last = binding({ ...outer, depth: 1 }, [{ name: "acc", kind: result }]);
  const step = expression(binding(last, [{ name: "first", kind: element }]), result);
  const again = dice.pick([
    `${name}(rest, ${step})`,
    `${name}(rest, [first | acc])`,
    `[${step} | ${name}(rest, acc)]`,
    `{first, ${name}(rest, ${step})}`,
    `acc = ${name}(rest, acc)\n${step}`,
  ]);
  const clauses = [
    clause(`${def}([], acc)`, dice.oneIn(2) ? "acc" : expression(last, result)),
    clause(`${def}([first | rest], acc)`, again),
  ];
  return { source: clauses.join("\n"), parameters, result, examples: examplesOf(dice, parameters) };
}

const WRITERS = [
  plain,
  plain,
  plain,
  plain,
  plain,
  multiClause,
  multiClause,
  matcher,
  matcher,
  recursive,
];

/** What a function of `module` may call, of those before it. */
function calleesOf(module: string, earlier: readonly Definition[]): Callee[] {
  return earlier.slice(-2 * FUNCTIONS_IN_MODULE).flatMap((callee) => {
    if (callee.module === module) return callee;
    return callee.isPublic ? { ...callee, name: `${callee.module}.${callee.name}` } : [];
  });
}

/** `random(n)` is a whole number below `n`. No two functions have the same name. */
export function randomDefinitions(count: number, random: (below: number) => number): Definition[] {
  const definitions: Definition[] = [];
  for (let i = 0; i < count; i++) {
    const dice = new Dice(random);
    const [module, name] = [`Gen.M${Math.floor(i / FUNCTIONS_IN_MODULE)}`, `f${i}`];
    const isPublic = !dice.oneIn(8);
    const callees = calleesOf(module, definitions);
    const scope = { dice, variables: [], callees, depth: dice.pick([1, 1, 2, 2, 2, 3]) };
    const write = dice.pick(WRITERS);
    const written = write(scope, { def: `${isPublic ? "def" : "defp"} ${name}`, name });
    definitions.push({ ...written, module, name, isPublic, onlyMatches: write === matcher });
  }
  return definitions;
}

/** The source of a function, followed by those of the functions that it calls. */
export function sourceWithCallees(first: Definition, all: readonly Definition[]): string {
  const reached = new Set([first]);
  for (const { source } of reached) {
    const names: string[] = source.match(/\bf\d+\b/g) ?? [];
    for (const callee of all) if (names.includes(callee.name)) reached.add(callee);
  }
  return [...reached].map(({ source }) => source).join("\n");
}
