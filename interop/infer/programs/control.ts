// The forms that branch or bind: blocks, if, cond, case, with, for, try and fn.
import { expression } from "./expressions.js";
import { guards, pattern, test, variable } from "./patterns.js";
import {
  binding,
  elementOf,
  entries,
  indented,
  isList,
  type Kind,
  type Scope,
  type Variable,
} from "./scope.js";

type Form = (scope: Scope, kind: Kind) => string;

const FAILURES = entries(`raise("no") ¦ raise(ArgumentError) ¦ raise(Gen.Oops, a: X) ¦ throw(X)
  throw({:ok, X}) ¦ exit(X) ¦ :erlang.error(X)`);
const RESCUES = entries(
  "e ¦ e in ArgumentError ¦ e in [Gen.Oops, RuntimeError] ¦ e in ErlangError",
);
const CAPTURES = entries(`(& &1) ¦ (&{:ok, &1}) ¦ (&[&1]) ¦ (&%{a: &1}) ¦ (&inspect/1) ¦ (&is_nil/1)
  (&(&1 == 1)) ¦ (&List.wrap/1)`);

/** A `do` block and its other sections, from their names and bodies. Empty ones are left out. */
function block(head: string, sections: Record<string, string | false>): string {
  const written = Object.entries(sections).flatMap(([name, body]) =>
    body ? `${name}\n${indented(body)}\n` : [],
  );
  return `${head} ${written.join("")}end`;
}

/** One branch of several. Some are of another kind, which makes a union, and some do not return. */
function branch(scope: Scope, kind: Kind): string {
  const { dice, variables } = scope;
  if (dice.oneIn(25)) return failure(scope);
  // What a branch has learned about a variable shows only if the branch returns the variable.
  if (variables.length > 0 && dice.oneIn(kind === "any" ? 3 : 12)) {
    return `{${dice.pick(variables).name}, ${variables.at(-1)!.name}}`;
  }
  return expression(scope, dice.oneIn(10) ? "any" : kind);
}

function failure(scope: Scope): string {
  return scope.dice.pick(FAILURES).replace("X", () => expression(scope, "any"));
}

/** A variable if there is one, since a test of a variable narrows it in the code that follows. */
function subject(scope: Scope): [source: string, kind: Kind] {
  const { dice, variables } = scope;
  if (variables.length > 0 && dice.oneIn(2)) {
    const { name, kind } = dice.pick(variables);
    return [name, kind];
  }
  const kind = dice.oneIn(4) ? "any" : dice.kind();
  return [expression(scope, kind), kind];
}

function condition(scope: Scope): string {
  const { dice, variables } = scope;
  if (variables.length === 0 || dice.oneIn(3)) return expression(scope, dice.pick(["bool", "any"]));
  return dice.oneIn(4) ? dice.pick(variables).name : `(${test(scope, variables)})`;
}

/** Patterns with their guards, and the scope that they make. */
function head(scope: Scope, kinds: readonly Kind[], isCatchAll = false): [string, Scope] {
  const bound: Variable[] = [];
  const sources = kinds.map((kind) => (isCatchAll ? variable : pattern)(scope, kind, bound).source);
  const inner = binding(scope, bound);
  const guarded = isCatchAll ? "" : guards(scope, bound.length > 0 ? bound : inner.variables);
  return [sources.join(", ") + guarded, inner];
}

/** Clauses for subjects of `kinds`, of which the last mostly takes what the others leave. */
function clauses(scope: Scope, kinds: readonly Kind[], result: Kind, most = 2): string {
  const { dice } = scope;
  const heads = dice.some(Math.min(1, most), most, () => head(scope, kinds));
  if (most === 0 || !dice.oneIn(8)) heads.push(head(scope, kinds, true));
  return heads.map(([source, inner]) => `${source} -> ${branch(inner, result)}`).join("\n");
}

export function lambda(scope: Scope, parameters: readonly Kind[], result: Kind): string {
  const { dice } = scope;
  if (parameters.length === 1 && result === "any" && dice.oneIn(3)) return dice.pick(CAPTURES);
  const fitting = scope.callees.filter(
    (callee) =>
      String(callee.parameters) === String(parameters) && [callee.result, "any"].includes(result),
  );
  if (fitting.length > 0 && dice.oneIn(2))
    return `(&${dice.pick(fitting).name}/${parameters.length})`;
  if (parameters.length === 0 || !dice.oneIn(4))
    return `(fn ${clauses(scope, parameters, result, 0)} end)`;
  return `(fn\n${indented(clauses(scope, parameters, result))}\nend)`;
}

/** Matches and other statements, and then the result. */
export const statements: Form = (outer, kind) => {
  const { dice } = outer;
  let scope = outer;
  const lines = dice.some(1, 2, () => {
    // A statement whose value is dropped may still rebind a variable, or raise.
    if (dice.oneIn(6)) return `_ = ${expression(scope, "any")}`;
    const [value, matched] = subject(scope);
    const bound: Variable[] = [];
    const { source } = (dice.oneIn(5) ? pattern : variable)(scope, matched, bound);
    scope = binding(scope, bound);
    return `${source} = ${value}`;
  });
  return [...lines, branch(scope, kind)].join("\n");
};

const ifForm: Form = (scope, kind) =>
  block(`${scope.dice.oneIn(4) ? "unless" : "if"} ${condition(scope)}`, {
    do: branch(scope, kind),
    else: !scope.dice.oneIn(5) && branch(scope, kind),
  });

const shortCircuit: Form = (scope, kind) =>
  `${condition(scope)} && ${expression(scope, kind)} || ${expression(scope, kind)}`;

const condForm: Form = (scope, kind) => {
  const conditions = [...scope.dice.some(1, 2, () => condition(scope)), "true"];
  return block("cond", { do: conditions.map((c) => `${c} -> ${branch(scope, kind)}`).join("\n") });
};

const caseForm: Form = (scope, kind) => {
  const [value, matched] = subject(scope);
  return block(`case ${value}`, { do: clauses(scope, [matched], kind, 3) });
};

const withForm: Form = (outer, kind) => {
  const { dice } = outer;
  let scope = outer;
  const steps = dice.some(1, 3, (i) => {
    const [value, matched] = dice.oneIn(2)
      ? [expression(scope, "result"), "result"]
      : subject(scope);
    const isPlain = i > 0 && dice.oneIn(4);
    const [source, inner] = head(scope, [matched], isPlain);
    scope = inner;
    return `${source} ${isPlain ? "=" : "<-"} ${value}`;
  });
  return block(`with ${steps.join(",\n     ")}`, {
    do: branch(scope, kind),
    else: dice.oneIn(2) && clauses(outer, [dice.pick(["result", "any"])], kind),
  });
};

/** A generator of a comprehension, and the scope that it makes. */
function generator(scope: Scope): [string, Scope] {
  const { dice } = scope;
  if (dice.oneIn(6)) {
    const [size, kind] = dice.pick([
      ["8", "int"],
      ["3", "int"],
      ["utf8", "int"],
      ["binary-size(1)", "text"],
      ["bits-size(2)", "bits"],
    ]);
    const name = dice.name("v");
    return [
      `<<${name}::${size} <- ${expression(scope, dice.pick(["text", "bits"]))}>>`,
      binding(scope, [{ name, kind }]),
    ];
  }
  const element = dice.kind();
  const [whole, part] = dice.oneIn(4)
    ? [dice.pick(["map", "dict", "keyword"]), "pair"]
    : [`[${element}]`, element];
  const [source, inner] = head(scope, [part], dice.oneIn(2));
  return [`${source} <- ${expression(scope, whole)}`, inner];
}

/** The kind of element that a comprehension collects into each kind. */
const COLLECTED: Record<Kind, Kind> = {
  map: "pair",
  dict: "pair",
  set: "any",
  text: "text",
  bits: "bits",
};

const forForm: Form = (outer, wanted) => {
  const { dice } = outer;
  const kind = wanted === "any" ? dice.pick(["[any]", "[any]", ...Object.keys(COLLECTED)]) : wanted;
  let scope = outer;
  const parts = dice.some(1, 2, () => {
    const [source, inner] = generator(scope);
    scope = inner;
    return dice.oneIn(3) ? `${source}, ${condition(scope)}` : source;
  });
  const element = isList(kind) ? elementOf(kind) : COLLECTED[kind];
  if (element === undefined || dice.oneIn(6)) {
    parts.push(`reduce: ${expression(outer, kind)}`);
    return block(`for ${parts.join(", ")}`, { do: clauses(scope, [kind], kind, dice.below(2)) });
  }
  if (dice.oneIn(5)) parts.push("uniq: true");
  if (!isList(kind)) parts.push(`into: ${expression(outer, kind)}`);
  return block(`for ${parts.join(", ")}`, { do: branch(scope, element) });
};

const tryForm: Form = (scope, kind) => {
  const { dice } = scope;
  const caught = binding(scope, [{ name: "e", kind: "any" }]);
  const handler = (head: string) => `${head} -> ${dice.oneIn(3) ? "e" : branch(caught, kind)}`;
  const rescues = !dice.oneIn(3);
  const risk = dice.oneIn(2) ? `if ${condition(scope)}, do: ${failure(scope)}\n` : "";
  return block("try", {
    do: risk + branch(scope, kind),
    rescue: rescues && handler(dice.pick(RESCUES)),
    catch:
      (!rescues || dice.oneIn(2)) &&
      handler(dice.pick(["e", "_, e", ":exit, e", ":error, e", "e, _"])),
    else: dice.oneIn(4) && clauses(scope, [kind], kind),
    after: dice.oneIn(5) && expression(scope, "any"),
  });
};

export const FORMS: readonly Form[] = [
  statements,
  ifForm,
  shortCircuit,
  condForm,
  caseForm,
  caseForm,
  withForm,
  forForm,
  tryForm,
];
