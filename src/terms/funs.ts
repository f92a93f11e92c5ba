import { unsignedArgument } from "./arguments.js";
import { nameArgument } from "./atom.js";
import type { Pid } from "./identifiers.js";
import type { AnyAtom, Term } from "./term.js";
import { TermObject } from "./term-object.js";

export const MAX_ARITY = 255;

/** A function named by its module, such as `&Enum.map/2`. Not callable. Made by `externalFun`. */
export class ExternalFun extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "externalFun" as const;
  /** The module's whole name, such as `"lists"` or `"Elixir.Enum"`. */
  readonly module: string;
  /** The function's name. */
  readonly name: string;
  /** The number of arguments that the function takes. */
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
 * The term that names a module's function of `arity` arguments. Names are taken as they are, so an
 * Elixir module needs its `Elixir.` prefix.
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

/**
 * An anonymous function of the BEAM, with the values that it captured. You can send it back to the
 * BEAM, but cannot call it in JavaScript. Only `decode` creates a `LocalFun`.
 */
export class LocalFun extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "localFun" as const;
  /** The number of arguments that the function takes. */
  readonly arity: number;
  /** The MD5 of the module's code. */
  readonly uniq: Uint8Array;
  /** The function's position in the module's table of anonymous functions. */
  readonly index: number;
  /** The name of the module that holds the function's code. */
  readonly module: string;
  /** An older form of `index`, which the format still carries. */
  readonly oldIndex: number;
  /** An older hash of the code, which the format still carries. */
  readonly oldUniq: number;
  /** The process that the format records as the function's creator. */
  readonly pid: Pid;
  /** The values that the function captured. */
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
