// Evaluates the expressions of one function, and follows its calls.

import type { Definition } from "../../../beam/syntax/module.js";
import type { Call, Syntax } from "../../../beam/syntax/tree.js";
import type { Project } from "../project.js";
import { escapes } from "../values/input.js";
import { across, fits, join } from "../values/join.js";
import { mayBe } from "../values/kinds.js";
import {
  constant,
  isKnown,
  isNothing,
  type Member,
  measure,
  NOTHING,
  type StructMember,
  struct,
  unknown,
  type Value,
} from "../values/value.js";
import { applyClauses } from "./clauses.js";
import type { Context, Effect } from "./context.js";
import { CONTROL_FORMS } from "./control.js";
import { DATA_FORMS } from "./data.js";
import type { Form } from "./forms.js";
import { type Scope, whichPass } from "./narrowing.js";
import type { Run } from "./run.js";
import { resultBySpec, wantAsSpecified } from "./specs.js";

const FORMS: ReadonlyMap<string, Form> = new Map(
  Object.entries({ ...CONTROL_FORMS, ...DATA_FORMS }),
);

/** A value with more members than this is dropped, since it can double with each expression. */
const MAX_WEIGHT = 3000;
/** How deep calls are followed. */
const MAX_DEPTH = 48;
/** An accumulator that still grows after this many rounds of a loop is not known. */
const MAX_ROUNDS = 4;

export class Frame implements Context {
  readonly project: Project;
  readonly module: string;
  readonly effects: Effect[];
  readonly #run: Run;
  readonly #definition: Definition;

  constructor(project: Project, run: Run, definition: Definition) {
    this.project = project;
    this.module = definition.module;
    this.effects = run.effects;
    this.#run = run;
    this.#definition = definition;
  }

  /** The result of this frame's own function. */
  enter(given: readonly Value[]): Value {
    const [run, definition] = [this.#run, this.#definition];
    const args = run.recursion.widened(this, definition, given);
    const body = (): Value => applyClauses(this, definition.clauses, args, new Map());
    return run.memo.call(run, definition, args, () =>
      this.withinLimits(args, () => run.recursion.enter(this, definition, args, body)),
    );
  }

  get isWithinLimits(): boolean {
    return this.#run.fuel > 0 && this.#run.depth < MAX_DEPTH;
  }

  /** Runs a function's body, unless the pass has gone too deep or on too long. */
  withinLimits(args: readonly Value[], body: () => Value): Value {
    if (!this.isWithinLimits) return this.unfollowed("a call past the limit of work", ...args);
    const run = this.#run;
    run.depth++;
    const result = body();
    run.depth--;
    return result;
  }

  evaluate(node: Syntax, scope: Scope): Value {
    if (this.#run.isExhausted)
      return this.unfollowed("code past the limit of work", ...scope.values());
    this.#run.fuel--;
    const value = this.#evaluate(node, scope);
    return measure([value]).weight > MAX_WEIGHT ? this.lost("a very large value", value) : value;
  }

  evaluateAll(nodes: readonly Syntax[], scope: Scope): Value[] {
    return nodes.map((node) => this.evaluate(node, scope));
  }

  #evaluate(node: Syntax, scope: Scope): Value {
    switch (node.kind) {
      case "literal":
        return constant(node.value);
      case "variable":
        return scope.get(node.name) ?? this.lost(node.name);
      case "call":
        return this.#evaluateCall(node, scope);
      case "form": {
        const form = FORMS.get(node.name);
        return form === undefined ? this.#unread(scope) : form(this, node.args, scope);
      }
      default:
        return this.#unread(scope);
    }
  }

  #unread(scope: Scope): Value {
    return this.unfollowed("a form that inference does not read", ...scope.values());
  }

  #evaluateCall({ module = this.module, name, args, isCapture }: Call, scope: Scope): Value {
    const apply = (values: readonly Value[]): Value => this.call(module, name, values);
    if (isCapture) return [{ kind: "fun", arity: args.length, apply }];
    // In a guard, `a and b` is a call that need not evaluate `b`.
    if (module === "erlang" && (name === "andalso" || name === "orelse")) {
      return join(
        this.evaluate(args[0]!, scope),
        this.perhaps(() => this.evaluate(args[1]!, scope)),
      );
    }
    return apply(this.evaluateAll(args, scope));
  }

  call(module: string, name: string, args: readonly Value[]): Value {
    if (args.some(isNothing)) return NOTHING;
    const rule = this.project.book.rule(module, name, args.length);
    if (rule !== undefined) return rule(this, ...args) ?? this.bySpec(module, name, args);
    const definition = this.project.definition(module, name, args.length);
    if (definition === undefined) return this.bySpec(module, name, args);
    const spec = this.project.spec(module, name, args.length);
    if (spec !== undefined) wantAsSpecified(args, spec);
    const result = new Frame(this.project, this.#run, definition).enter(args);
    // What the body gives wins over the spec, since a project's specs are often out of date.
    if (spec === undefined || isKnown(result) || !isKnown(spec.result)) return result;
    escapes(result);
    return spec.result;
  }

  bySpec(module: string, name: string, args: readonly Value[]): Value {
    return resultBySpec(this, module, name, args);
  }

  /** `module.name(args)`, where the module is a value. */
  callOn(modules: Value, name: string, args: readonly Value[]): Value {
    const callOne = (member: Member): Value =>
      member.kind === "atom"
        ? this.call(member.name, name, args)
        : this.unfollowed(`a call of ${name} on a module that is not known`, [member], ...args);
    const possible = modules.filter((member) => mayBe(member, "atom"));
    return this.either(...possible.map((member) => () => callOne(member)));
  }

  apply(fun: Value, ...args: Value[]): Value {
    if (args.some(isNothing)) return NOTHING;
    const applyOne = (member: Member): Value => {
      if (member.kind === "fun") return member.arity === args.length ? member.apply(args) : NOTHING;
      return this.unfollowed("a call of a function that is not known", [member], ...args);
    };
    const possible = fun.filter((member) => mayBe(member, "function"));
    return this.either(...possible.map((member) => () => applyOne(member)));
  }

  either(...ways: (() => Value)[]): Value {
    return this.#run.fork(ways, false);
  }

  perhaps(run: () => Value): Value {
    return this.#run.fork([run], true);
  }

  get isRepeating(): boolean {
    return this.#run.loops > 0;
  }

  repeat(initial: Value, step: (accumulator: Value) => Value): Value {
    this.#run.loops++;
    const all = this.#fixedPoint(initial, step);
    this.#run.loops--;
    return all;
  }

  #fixedPoint(initial: Value, step: (accumulator: Value) => Value): Value {
    let all = initial;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const next = this.perhaps(() => step(all));
      if (fits(next, all)) return all;
      all = join(all, next);
    }
    const any = this.lost("an accumulator that keeps growing", all);
    escapes(this.perhaps(() => step(any)));
    return any;
  }

  struct(module: string, fields: Iterable<readonly [string, Value]>): Value {
    const built = struct(this.project.shape(module), fields);
    return across(built, (member) => this.project.book.onStruct(this, member as StructMember));
  }

  /** The part of a value that is a struct of this module. */
  only(value: Value, module: string): Value {
    return whichPass(value, { module }, this.project);
  }

  lost(cause: string, ...dropped: Value[]): Value {
    escapes(...dropped);
    const { module, name, arity } = this.#definition;
    return unknown(`${cause}, in ${this.project.label(module)}.${name}/${arity}`);
  }

  unfollowed(cause: string, ...args: Value[]): Value {
    const value = this.lost(cause, ...args);
    this.effects.push({ kind: "unknown", value });
    return value;
  }
}
