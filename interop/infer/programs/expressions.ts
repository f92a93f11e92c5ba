// Expressions that aim at a kind: variables, constructors, calls, and the forms of control.
import { FORMS, lambda } from "./control.js";
import { construct, FIELDS, literal, surprise } from "./literals.js";
import type { Callee, Kind, Scope } from "./scope.js";
import { templatesFor } from "./templates.js";

const HOLE = /\$(?:fn\(([^>]*)>([^)]*)\)|(\[\[\w+\]\]|\[\w+\]|[a-z]+|[TE]))/g;

export function expression(outer: Scope, kind: Kind): string {
  const { dice } = outer;
  if (outer.depth <= 0) return leaf(outer, kind);
  const scope = { ...outer, depth: outer.depth - 1 };
  const chosen = kind === "any" && !dice.oneIn(3) ? dice.kind() : kind;
  const callees = scope.callees.filter(({ result }) => kind === "any" || result === kind);
  const roll = dice.below(20);
  if (roll < 2) return leaf(scope, kind);
  if (roll < 4) return operand(construct(dice, chosen, (inner) => expression(scope, inner)));
  if (roll < 9) return `(${dice.pick(FORMS)(scope, kind)})`;
  if (roll < 12 && callees.length > 0) return call(scope, dice.pick(callees));
  return fromTemplate(scope, chosen);
}

function leaf({ dice, variables }: Scope, kind: Kind): string {
  if (dice.oneIn(14)) return operand(surprise(dice, kind));
  const fitting = variables.filter((one) => kind === "any" || one.kind === kind || dice.oneIn(40));
  if (fitting.length > 0 && !dice.oneIn(5)) return dice.pick(fitting).name;
  return operand(literal(dice, kind, 1));
}

function fromTemplate(scope: Scope, kind: Kind): string {
  const { dice, variables } = scope;
  const { templates, T } = dice.pick(templatesFor(kind));
  const E = variables.length > 0 && dice.oneIn(3) ? dice.pick(variables).kind : dice.kind();
  const resolved = (written: string) => written.replace(/[TE]/, (name) => (name === "T" ? T : E));
  const template = dice.pick(templates);
  const filled = template.replace(HOLE, (_, parameters, result, hole) => {
    if (hole === "small") return String(dice.below(4));
    if (hole === "field") return dice.pick(FIELDS);
    if (hole !== undefined) return expression(scope, resolved(hole));
    return lambda(scope, parameters.split(",").filter(Boolean).map(resolved), resolved(result));
  });
  return /^[\w.!?]+\([^|]*\)$/.test(template) ? filled : `(${filled})`;
}

function call(scope: Scope, { name, parameters }: Callee): string {
  const args = parameters.map((kind) => expression(scope, kind)).join(", ");
  const [, module, local] = name.match(/^(.*)\.(\w+)$/) ?? [];
  if (module !== undefined && scope.dice.oneIn(8)) return `apply(${module}, :${local}, [${args}])`;
  return scope.dice.oneIn(10) ? `(&${name}/${parameters.length}).(${args})` : `${name}(${args})`;
}

/** Without parentheses, a minus binds loosely, and nested `<<` and `>>` read as other operators. */
const operand = (code: string): string => (/^(-|<<)/.test(code) ? `(${code})` : code);
