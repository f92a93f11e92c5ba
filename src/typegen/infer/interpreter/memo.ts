// Remembers what each function gave for arguments that are only data, since the helpers of a project
// are called by many of its functions, in both passes. It lives as long as one run of `gen`.

import type { Definition } from "../../../beam/syntax/module.js";
import type { Project } from "../project.js";
import { declaredTypeOf, isData, type Member, type Value, valuesIn } from "../values/value.js";
import type { Effect, Outcome } from "./context.js";
import type { Run } from "./run.js";

export class Memo {
  readonly #project: Project;
  readonly #outcomes = new Map<string, Outcome>();
  /** Members that are alike have one number. Any other object has a number of its own. */
  readonly #numbers = new WeakMap<object, number>();
  readonly #byText = new Map<string, number>();
  #count = 0;

  constructor(project: Project) {
    this.#project = project;
  }

  call(run: Run, definition: Definition, args: readonly Value[], evaluate: () => Value): Value {
    if (!args.every((arg) => arg.every(isData))) return evaluate();
    const key = `${this.#identity(definition)} ${this.#text(args)}`;
    const known = this.#outcomes.get(key);
    if (known !== undefined) {
      run.effects.push(...known.effects);
      return known.result;
    }
    const { misses } = this.#project;
    const { reliances } = run.recursion;
    const earlier = run.effects.length;
    const result = evaluate();
    const effects = distinct(run.effects.slice(earlier));
    // A result is not final if it lacks a module, rests on an assumption, or was cut short.
    const isFinal =
      this.#project.misses === misses && run.recursion.reliances === reliances && run.fuel > 0;
    const isOnlyData = [result, ...effects.map(({ value }) => value)].every((value) =>
      value.every(isData),
    );
    if (isFinal && isOnlyData) this.#outcomes.set(key, { result, effects });
    return result;
  }

  #identity(object: object): number {
    const number = this.#numbers.get(object) ?? this.#count++;
    this.#numbers.set(object, number);
    return number;
  }

  #text(values: readonly Value[]): string {
    return values.map((value) => value.map((member) => this.#number(member)).join("|")).join(",");
  }

  #number(member: Member): number {
    const known = this.#numbers.get(member);
    if (known !== undefined) return known;
    const text = `${member.kind} ${this.#text(valuesIn(member))} ${this.#details(member)}`;
    const number = this.#byText.get(text) ?? this.#count++;
    this.#byText.set(text, number);
    this.#numbers.set(member, number);
    return number;
  }

  /** All that tells a member from another of its kind that holds the same values. */
  #details(member: Member): string {
    const declared = declaredTypeOf(member);
    if (declared !== undefined) return `${this.#identity(declared)}`;
    switch (member.kind) {
      case "unknown":
        return member.cause;
      case "atom":
        return member.name;
      case "scalar": {
        const { type, constant } = member;
        const name = type.kind === "leaf" ? type.name : `${type.min} ${type.max}`;
        return `${name} ${JSON.stringify(constant)}`;
      }
      case "struct":
        return JSON.stringify([member.shape.module, ...member.fields.keys()]);
      case "map":
        return JSON.stringify(
          [...member.entries].map(([key, { isOptional }]) => [key, isOptional]),
        );
      default:
        return "";
    }
  }
}

/**
 * Only the values of rollbacks are ever read, and that of the first code that was not followed. A
 * remembered rollback is kept once, or their number would double with each level of calls.
 */
function distinct(effects: readonly Effect[]): Effect[] {
  const firsts = new Map<Effect | Effect["kind"], Effect>();
  for (const effect of effects) {
    const key = effect.kind === "rollback" ? effect : effect.kind;
    if (!firsts.has(key)) firsts.set(key, effect);
  }
  return [...firsts.values()];
}
