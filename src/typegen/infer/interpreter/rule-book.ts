// The libraries' tables, put together for looking things up.

import type { Role } from "../../choice.js";
import type { StructMember, Value } from "../values/value.js";
import type { Context, Library, Rule, Rules, StructRules } from "./context.js";

export class RuleBook {
  readonly #libraries: readonly Library[];
  readonly #rules = new Map<string, Rule>();
  readonly #otherwise: ReadonlyMap<string, (name: string) => Rule | undefined>;
  readonly #structs: ReadonlyMap<string, StructRules>;
  readonly #pure: ReadonlySet<string>;

  constructor(libraries: readonly Library[]) {
    this.#libraries = libraries;
    for (const [module, rules] of libraries.flatMap((library) => Object.entries(library.rules))) {
      this.#add(module, rules);
    }
    this.#otherwise = new Map(libraries.flatMap(({ otherwise = {} }) => Object.entries(otherwise)));
    this.#structs = new Map(libraries.flatMap(({ structs = {} }) => Object.entries(structs)));
    this.#pure = new Set(libraries.flatMap(({ pure = [] }) => pure));
  }

  #add(module: string, rules: Rules): void {
    for (const [functions, rule] of Object.entries(rules)) {
      for (const name of functions.split(" ")) this.#rules.set(`${module} ${name}`, rule);
    }
  }

  /** Adds the rules for a module of the project that plays a role. */
  addRole(module: string, role: Role): void {
    for (const { roles } of this.#libraries) this.#add(module, roles?.[role]?.(module) ?? {});
  }

  rule(module: string, name: string, arity: number): Rule | undefined {
    return (
      this.#rules.get(`${module} ${name}/${arity}`) ??
      this.#rules.get(`${module} ${name}`) ??
      this.#otherwise.get(module)?.(name)
    );
  }

  isPure(module: string): boolean {
    return this.#pure.has(module);
  }

  isPrivate(module: string): boolean {
    return this.#libraries.some(({ privatePrefixes = [] }) =>
      privatePrefixes.some((start) => module.startsWith(start)),
    );
  }

  structRules(module: string): StructRules | undefined {
    return this.#structs.get(module);
  }

  onUpdate(updated: StructMember): void {
    for (const { onUpdate } of this.#libraries) onUpdate?.(updated);
  }

  onStruct(cx: Context, built: StructMember): Value {
    for (const { onStruct } of this.#libraries) {
      const value = onStruct?.(cx, built);
      if (value !== undefined) return value;
    }
    return [built];
  }
}
