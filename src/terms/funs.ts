import { unsignedArgument } from "./arguments.js";
import { nameArgument } from "./atom.js";
import type { Pid } from "./identifiers.js";
import type { AnyAtom, Term } from "./term.js";
import { TermObject } from "./term-object.js";

export const MAX_ARITY = 255;

/** A function named by its module, such as `&Enum.map/2`. Not callable. Made by `externalFun`. */
export class ExternalFun extends TermObject {
  static readonly #nominal: undefined;
  readonly termType = "externalFun" as const;
  readonly module: string;
  readonly name: string;
  readonly arity: number;

  /** @internal */
  constructor(module: string, name: string, arity: number) {
    super();
    this.module = module;
    this.name = name;
    this.arity = arity;
  }
}

/**
 * An external fun. Names are taken as they are, so an Elixir module needs its `Elixir.`.
 *
 * @example
 * inspect(externalFun("Elixir.Enum", "map", 2)); // => "&Enum.map/2"
 */
export function externalFun(
  module: string | AnyAtom,
  name: string | AnyAtom,
  arity: number,
): ExternalFun {
  const checkedArity = unsignedArgument(arity, MAX_ARITY, "arity");
  return new ExternalFun(nameArgument(module), nameArgument(name), checkedArity);
}

/** What names a closure's code: everything in a `LocalFun` but the values it captured. */
export type FunCode = Pick<
  LocalFun,
  "arity" | "uniq" | "index" | "module" | "oldIndex" | "oldUniq" | "pid"
>;

/** A closure. It is not callable, and only `decode` makes one. */
export class LocalFun extends TermObject {
  static readonly #nominal: undefined;
  readonly termType = "localFun" as const;
  readonly arity: number;
  /** The MD5 of the module's code. */
  readonly uniq: Uint8Array;
  readonly index: number;
  readonly module: string;
  readonly oldIndex: number;
  readonly oldUniq: number;
  readonly pid: Pid;
  /** The values that it captured. */
  readonly freeVars: readonly Term[];

  /** @internal */
  constructor(code: FunCode, freeVars: readonly Term[]) {
    super();
    this.arity = code.arity;
    this.uniq = code.uniq;
    this.index = code.index;
    this.module = code.module;
    this.oldIndex = code.oldIndex;
    this.oldUniq = code.oldUniq;
    this.pid = code.pid;
    this.freeVars = freeVars;
  }
}
