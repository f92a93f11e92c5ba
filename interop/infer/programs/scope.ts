// What the generator knows at one place in a program: its variables, and the functions it may call.

/**
 * What an expression is meant to give, such as `"int"`, `"[text]"` for a list of texts, or `"any"`.
 * A kind is only an aim. The generator breaks it on purpose, and no law relies on it.
 */
export type Kind = string;

/** The common kinds are listed more than once. */
const KINDS =
  `int int int float num text text text bits atom atom bool map map dict keyword set struct
  result result pair date time fun [int] [int] [text] [atom] [any] [map] [pair] [result] [struct]
  [[int]]`.split(/\s+/);

export const isList = (kind: Kind): boolean => kind.startsWith("[");
export const elementOf = (kind: Kind): Kind => kind.slice(1, -1);

export interface Variable {
  readonly name: string;
  readonly kind: Kind;
}

export interface Callee {
  /** The name as the caller writes it, with its module if that is another. */
  readonly name: string;
  readonly parameters: readonly Kind[];
  readonly result: Kind;
}

/** The source of every choice, and of names that are new. */
export class Dice {
  readonly below: (bound: number) => number;
  #names = 0;

  constructor(below: (bound: number) => number) {
    this.below = below;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** From `least` to `most` results of `make`. */
  some<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, i) => make(i));
  }

  kind(): Kind {
    return this.pick(KINDS);
  }

  name(prefix: string): string {
    return `${prefix}${++this.#names}`;
  }
}

export interface Scope {
  readonly dice: Dice;
  readonly variables: readonly Variable[];
  readonly callees: readonly Callee[];
  /** How many more levels an expression may nest. */
  readonly depth: number;
  /** Whether an operation in a guard, such as `>` or `length/1`, only gets the kind that it is meant for. */
  readonly isTidy?: boolean;
}

/** A variable hides an earlier one of its name. */
export function binding(scope: Scope, added: readonly Variable[]): Scope {
  const visible = scope.variables.filter(({ name }) => !added.some((one) => one.name === name));
  return { ...scope, variables: [...visible, ...added] };
}

/** A name to bind, which is sometimes that of a variable in scope. */
export function nameToBind({ dice, variables }: Scope): string {
  return variables.length > 0 && dice.oneIn(6) ? dice.pick(variables).name : dice.name("v");
}

/** The trimmed lines of a table, each of which may hold several entries between ` ¦ `. */
export const entries = (table: string): string[] => table.trim().split(/\s*[\n¦]\s*/);

export const indented = (code: string): string => code.replace(/^/gm, "  ");
