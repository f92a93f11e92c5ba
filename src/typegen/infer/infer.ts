// Types functions from their bodies, in two passes. The first finds what each argument must be, and
// the generated schemas hold callers to that. So the second can find the result for just those.

import type { Definition } from "../../beam/syntax/module.js";
import { ANYTHING, type Signature, TERM, type Type } from "../model.js";
import type { Reflection } from "../reflection.js";
import type { Translator } from "../translate.js";
import { ArgumentWriter, type Constructed } from "./arguments/argument-type.js";
import { Solver } from "./arguments/solve.js";
import type { Effect } from "./interpreter/context.js";
import { Frame } from "./interpreter/frame.js";
import { Memo } from "./interpreter/memo.js";
import { RuleBook } from "./interpreter/rule-book.js";
import { Run } from "./interpreter/run.js";
import { Project } from "./project.js";
import { type Callee, readAhead } from "./read-ahead.js";
import { LIBRARIES } from "./rules/index.js";
import { TypeWriter } from "./to-type.js";
import { escapes, Input } from "./values/input.js";
import { join } from "./values/join.js";
import { valueOfTerm } from "./values/terms.js";
import {
  fieldOf,
  isKnown,
  isStructOf,
  type Member,
  onlyAtom,
  type Shape,
  type StructMember,
  type Value,
  valuesIn,
  withFields,
} from "./values/value.js";
import { contradictions, isLoose, narrowedArgument, narrowedResult } from "./with-spec.js";

/** One arity of a function. */
export interface Target extends Callee {
  readonly spec?: Signature | undefined;
}

export interface Inferred {
  readonly args: readonly Type[];
  readonly result: Type;
  /** For each argument, and then for the result: why parts of it are not known. */
  readonly losses: readonly (readonly string[])[];
  /** The results that the body can give, and that its spec rules out. */
  readonly contradictions: readonly string[];
  /** Whether it subscribes its caller to messages, and whether that is all that it does. */
  readonly subscribes: "only" | "also" | "no";
}

/** `own` are the modules whose bodies are followed even where they have a spec. */
export async function infer(
  targets: readonly Target[],
  reflection: Reflection,
  translator: Translator,
  own: ReadonlySet<string>,
): Promise<Map<Target, Inferred>> {
  const project = new Project(reflection, translator, own, new RuleBook(LIBRARIES));
  await readAhead(project, targets);
  const inference = new Inference(project);
  const done = new Map<Target, Inferred>();
  for (let left = targets; left.length > 0; left = left.filter((target) => !done.has(target))) {
    await project.load();
    for (const target of left) {
      const { misses } = project;
      const inferred = inference.of(target);
      if (project.misses === misses) done.set(target, inferred);
    }
  }
  return done;
}

/** Stands for what a struct held when it was passed in, which says nothing of what is put there. */
const PASSED_IN: Member = { kind: "atom", name: "what was passed in" };

class Inference {
  readonly #project: Project;
  readonly #memo: Memo;
  readonly #constructed = new Map<Shape, ReadonlyMap<string, Value>>();

  constructor(project: Project) {
    this.#project = project;
    this.#memo = new Memo(project);
  }

  of(target: Target): Inferred {
    const definition = this.#project.definition(target.module, target.name, target.arity);
    if (definition === undefined) return notInferred(target, "its body cannot be read");
    try {
      return this.#ofBody(definition, target);
    } catch (error) {
      // The interpreter recurses, and generated code can nest deeper than the call stack allows.
      if (error instanceof RangeError) return notInferred(target, "its body nests too deeply");
      throw error;
    }
  }

  #ofBody(definition: Definition, target: Target): Inferred {
    const project = this.#project;
    const { misses } = project;
    const { spec } = target;
    const { args, losses } = this.#arguments(definition, spec, (shape) =>
      this.#constructedOf(shape),
    );
    if (project.misses > misses) return notInferred(target, "");
    const { value, effects } = this.#run(definition, this.#valuesOf(args));
    const subscribes = subscriptionOf(value, effects);
    if (spec !== undefined) {
      const result = narrowedResult(spec.result, value, project);
      const ruledOut = contradictions(value, project.read(spec.result, ""), project);
      return {
        args,
        result,
        losses: [],
        contradictions: spec.result.kind === "never" ? [] : ruledOut,
        subscribes,
      };
    }
    const writer = new TypeWriter(project);
    const result = writer.write(value);
    if (result.kind === "never")
      writer.losses.add("it never returns, as far as inference can tell");
    return {
      args,
      result,
      losses: [...losses, [...writer.losses]],
      contradictions: [],
      subscribes,
    };
  }

  #valuesOf(args: readonly Type[]): Value[] {
    return args.map((type, i) =>
      this.#project.read(type, `argument ${i + 1}, which is not fully known`),
    );
  }

  #run(
    definition: Definition,
    args: readonly Value[],
    run: Run = new Run(this.#memo),
  ): { value: Value; effects: Effect[] } {
    return { value: new Frame(this.#project, run, definition).enter(args), effects: run.effects };
  }

  /** The first pass. */
  #arguments(
    definition: Definition,
    spec: Signature | undefined,
    constructed: Constructed,
  ): { args: Type[]; losses: string[][] } {
    const given = spec?.args ?? new Array<Type>(definition.arity).fill(TERM);
    if (!given.some(isLoose)) return { args: [...given], losses: [] };
    const run = new Run(this.#memo);
    const values = this.#valuesOf(given).map((value, i) =>
      isLoose(given[i]!) ? [new Input(run)] : value,
    );
    this.#returned(this.#run(definition, values, run).value);
    const solver = new Solver();
    const losses: string[][] = [];
    const args = given.map((type, i) => {
      if (!isLoose(type)) return type;
      const demand = solver.demandOf(values[i]!, "must");
      // A spec that allows any term is not overruled by a use that would take any term too.
      const isVague = demand.some((option) => option.kind === "any" || option.strength === "may");
      const writer = new ArgumentWriter(this.#project, constructed);
      const inferred = writer.write(demand);
      losses.push([...writer.losses]);
      return spec === undefined ? inferred : isVague ? type : narrowedArgument(type, inferred);
    });
    return { args, losses };
  }

  /** An argument that is given back can hold anything, unless a library's type hides it, as a changeset's does. */
  #returned(value: Value): void {
    for (const member of value) {
      const rules =
        member.kind === "struct" ? this.#project.structRules(member.shape.module) : undefined;
      if (member.kind === "input" || member.kind === "fun") escapes([member]);
      else if (typeof rules?.type !== "function")
        for (const part of valuesIn(member)) this.#returned(part);
    }
  }

  /** What the public functions of a struct's module put in its fields, as `Scope.for_user/1` does. */
  #constructedOf(shape: Shape): ReadonlyMap<string, Value> {
    const project = this.#project;
    const known = this.#constructed.get(shape);
    if (known !== undefined || !project.isOwn(shape.module)) return known ?? new Map();
    const { misses } = project;
    const made = (project.facts(shape.module)?.exports ?? []).flatMap(({ name, arity }) => {
      const definition = name.startsWith("__")
        ? undefined
        : project.definition(shape.module, name, arity);
      if (definition === undefined) return [];
      const { args } = this.#arguments(definition, undefined, () => new Map());
      const values = this.#valuesOf(args).map((value) =>
        value.flatMap((member) => passedIn(member, shape)),
      );
      return structsIn(this.#run(definition, values).value, shape.module);
    });
    const fields = [...shape.layout!.defaults].flatMap(([name, term]) => {
      const put = join(
        ...made.map((one) => fieldOf(one, name).filter((member) => member !== PASSED_IN)),
      );
      const isTelling = isKnown(put) && put.some((member) => member.kind !== "atom");
      return isTelling ? [[name, join(put, valueOfTerm(term))] as const] : [];
    });
    if (project.misses === misses) this.#constructed.set(shape, new Map(fields));
    return new Map(fields);
  }
}

function passedIn(member: Member, shape: Shape): Value {
  if (!isStructOf(member, shape.module)) return [member];
  const untyped = [...shape.layout!.fields.keys()].filter((name) => !member.fields.has(name));
  return withFields(
    member,
    untyped.map((name) => [name, [PASSED_IN]]),
  );
}

function structsIn(value: Value, module: string): StructMember[] {
  return value.flatMap((member) =>
    isStructOf(member, module)
      ? [member]
      : valuesIn(member).flatMap((part) => structsIn(part, module)),
  );
}

function notInferred({ spec, arity }: Target, cause: string): Inferred {
  const { args, result } = spec ?? { args: new Array<Type>(arity).fill(ANYTHING), result: TERM };
  const losses = spec === undefined ? [...args, result].map(() => [cause]) : [];
  return { args, result, losses, contradictions: [], subscribes: "no" };
}

/** `listen` runs a function again after each lost connection, and drops a result that is no error. */
function subscriptionOf(value: Value, effects: readonly Effect[]): Inferred["subscribes"] {
  if (!effects.some(({ kind }) => kind === "subscribe")) return "no";
  const isStatus = (member: Member): boolean =>
    member.kind === "tuple"
      ? member.elements.length === 2 && onlyAtom(member.elements[0]) === "error"
      : onlyAtom([member]) === "ok";
  return effects.every(({ kind }) => kind === "subscribe") && value.every(isStatus)
    ? "only"
    : "also";
}
