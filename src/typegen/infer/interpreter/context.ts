// What the interpreter offers to a library's rules, and what a library tells the interpreter.

import type { Role } from "../../choice.js";
import type { Type } from "../../model.js";
import type { Project } from "../project.js";
import type { StructMember, Value } from "../values/value.js";

/**
 * What a call does apart from giving a result. `"unknown"` is code that could not be followed, and
 * may do any of the others. `"throw"` and `"rollback"` leave the function with a value.
 */
export interface Effect {
  readonly kind: "subscribe" | "throw" | "rollback" | "other" | "unknown";
  readonly value: Value;
}

export interface Outcome {
  readonly result: Value;
  readonly effects: readonly Effect[];
}

export interface Context {
  readonly project: Project;
  /** The module whose code is being read. */
  readonly module: string;
  /** The effects so far. A rule adds its own, and takes out those that it handles. */
  readonly effects: Effect[];
  /** The result of a function, by its rule, its body or its spec. */
  call(module: string, name: string, args: readonly Value[]): Value;
  /** The result of a function by its spec alone. */
  bySpec(module: string, name: string, args: readonly Value[]): Value;
  /** The result of calling a function that is a value. */
  apply(fun: Value, ...args: Value[]): Value;
  /** The union of several ways, of which one is taken. */
  either(...ways: (() => Value)[]): Value;
  /** The result of code that may not run at all, as a loop's body may not. */
  perhaps(run: () => Value): Value;
  /** All that an accumulator can be, when `step` is applied to it any number of times. */
  repeat(initial: Value, step: (accumulator: Value) => Value): Value;
  /** A struct with these fields, as `%Module{…}` makes it. */
  struct(module: string, fields: Iterable<readonly [string, Value]>): Value;
  /** An unknown value. `dropped` are the values that the caller cannot follow any further. */
  lost(cause: string, ...dropped: Value[]): Value;
  /** The result of code that is not read, and so may have any effect. */
  unfollowed(cause: string, ...args: Value[]): Value;
}

/**
 * Gives every result that a function can have for these arguments, or `undefined` to leave that to
 * its spec. An argument that the rule neither follows nor gives back must be passed to `escapes`.
 */
export type Rule = (cx: Context, ...args: Value[]) => Value | undefined;

/** A key lists functions, as in `"filter/2 reject/2"`. A name with no arity stands for every arity. */
export type Rules = Readonly<Record<string, Rule>>;

/** What inference knows of a library. Each table is by module, such as `"Elixir.Enum"`. */
export interface Library {
  readonly rules: Readonly<Record<string, Rules>>;
  /** Gives the rules for a module of the project that plays a role, as a repo does. */
  readonly roles?: Partial<Record<Role, (module: string) => Rules>>;
  /** Gives the rule for a function that `rules` does not list, by its name. */
  readonly otherwise?: Readonly<Record<string, (name: string) => Rule | undefined>>;
  /** How the names of its modules start, if only its rules may look into their code and their structs. */
  readonly privatePrefixes?: readonly string[];
  /** The modules whose functions have no effect, where a spec gives their results. */
  readonly pure?: readonly string[];
  /** How its private structs are printed. */
  readonly structs?: Readonly<Record<string, StructRules>>;
  /** Sees each struct that code builds, of any module, and may give another value in its place. */
  readonly onStruct?: (cx: Context, built: StructMember) => Value | undefined;
  /** Sees each struct that `%{struct | …}` gives. */
  readonly onUpdate?: (updated: StructMember) => void;
}

export interface StructRules {
  /** Its type in the generated file, or else words for it, such as "an Ecto query". */
  readonly type: string | ((struct: StructMember) => Type);
}
