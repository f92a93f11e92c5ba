// Infers the types of functions from their bodies. docs/architecture.md has an overview.
//
// The interpreter works on the sets of terms in `values/`. `from-type.ts` and `to-type.ts` convert
// between those sets and the types of `../model.ts`.

import type { Definition } from "../../beam/syntax/module.js";
import { ANYTHING, type Signature, TERM, type Type } from "../model.js";
import type { Reflection } from "../reflection.js";
import type { Translator } from "../translate.js";
import { ArgumentWriter } from "./arguments/argument-type.js";
import { Constructors } from "./constructors.js";
import { contradictions } from "./contradictions.js";
import type { Outcome } from "./interpreter/context.js";
import { RuleBook } from "./interpreter/rule-book.js";
import { Passes } from "./passes.js";
import { Project } from "./project.js";
import { type Callee, readAhead } from "./read-ahead.js";
import { LIBRARIES } from "./rules/index.js";
import { TypeWriter } from "./to-type.js";
import { type Member, onlyAtom } from "./values/value.js";
import { isLoose, narrowedArgument, narrowedResult } from "./with-spec.js";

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
  // A target that has missed a module is inferred again, once `load` has read that module.
  let left = targets;
  while (left.length > 0) {
    await project.load();
    for (const target of left) {
      const { misses } = project;
      const inferred = inference.of(target);
      if (project.misses === misses) done.set(target, inferred);
    }
    left = left.filter((target) => !done.has(target));
  }
  return done;
}

class Inference {
  readonly #project: Project;
  readonly #passes: Passes;
  readonly #constructors: Constructors;

  constructor(project: Project) {
    this.#project = project;
    this.#passes = new Passes(project);
    this.#constructors = new Constructors(project, this.#passes);
  }

  of(target: Target): Inferred {
    const { module, name, arity, spec } = target;
    const definition = this.#project.definition(module, name, arity);
    if (definition === undefined) return notInferred(target, "its body cannot be read");
    try {
      return spec === undefined ? this.#withoutSpec(definition) : this.#withSpec(definition, spec);
    } catch (error) {
      // The interpreter recurses, and generated code can nest deeper than the call stack allows.
      if (error instanceof RangeError) return notInferred(target, "its body nests too deeply");
      throw error;
    }
  }

  #withoutSpec(definition: Definition): Inferred {
    const demands = this.#passes.first(definition);
    const writers = demands.map(() => this.#argumentWriter());
    const args = demands.map((demand, i) => writers[i]!.write(demand));
    const outcome = this.#outcome(definition, args);
    const writer = new TypeWriter(this.#project);
    const result = writer.write(outcome.result);
    if (result.kind === "never")
      writer.losses.add("it never returns, as far as inference can tell");
    const losses = [...writers, writer].map((one) => [...one.losses]);
    return { args, result, losses, contradictions: [], subscribes: subscriptionOf(outcome) };
  }

  #withSpec(definition: Definition, spec: Signature): Inferred {
    const given = spec.args.map((type) => (isLoose(type) ? undefined : type));
    const demands = given.includes(undefined) ? this.#passes.first(definition, given) : [];
    const args = spec.args.map(
      (type, i) => given[i] ?? narrowedArgument(type, demands[i]!, this.#argumentWriter()),
    );
    const outcome = this.#outcome(definition, args);
    return {
      args,
      result: narrowedResult(spec.result, outcome.result, this.#project),
      losses: [],
      contradictions: contradictions(spec.result, outcome.result, this.#project),
      subscribes: subscriptionOf(outcome),
    };
  }

  #argumentWriter(): ArgumentWriter {
    return new ArgumentWriter(this.#project, (shape) => this.#constructors.fieldsOf(shape));
  }

  #outcome(definition: Definition, args: readonly Type[]): Outcome {
    return this.#passes.second(
      definition,
      args.map((type, i) => this.#passes.argument(type, i)),
    );
  }
}

function notInferred({ spec, arity }: Target, cause: string): Inferred {
  const { args, result } = spec ?? { args: new Array<Type>(arity).fill(ANYTHING), result: TERM };
  const losses = spec === undefined ? [...args, result].map(() => [cause]) : [];
  return { args, result, losses, contradictions: [], subscribes: "no" };
}

/** `listen` runs a function again after each lost connection, and drops a result that is no error. */
function subscriptionOf({ result, effects }: Outcome): Inferred["subscribes"] {
  if (!effects.some(({ kind }) => kind === "subscribe")) return "no";
  const doesNoMore = effects.every(({ kind }) => kind === "subscribe") && result.every(isStatus);
  return doesNoMore ? "only" : "also";
}

/** Whether a member is `:ok` or `{:error, reason}`. */
function isStatus(member: Member): boolean {
  if (member.kind !== "tuple") return onlyAtom([member]) === "ok";
  return member.elements.length === 2 && onlyAtom(member.elements[0]) === "error";
}
