// A function and its arguments, as `call`, `listen` and `stream` take them.

import { ArgumentError } from "../../base/errors.js";
import { parseTarget, type Target } from "../../beam/call.js";
import { decodeArgs } from "../../beam/encoding.js";
import { encodePooled } from "../../etf/pooled.js";
import { encodeValues } from "../../schema/compile/transport.js";
import { type Caller, describeRemote, type Signature, signatureFor } from "../../schema/remote.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";

/** Any typed function that `s.remote` returns. */
export type AnyRemote = ((caller: Caller, ...args: never) => Promise<unknown>) & {
  /** The remote's arguments and result, by arity. */
  readonly "~arities"?: object;
  /** Distinguishes a remote from a plain function. */
  readonly overload: unknown;
};

/** A union of `[arguments, result]`, with a member for each arity of a remote. */
type Signatures<R extends AnyRemote> = NonNullable<R["~arities"]>[keyof NonNullable<R["~arities"]>];

/** The lists of arguments that a remote takes. */
export type ArgumentsOf<R extends AnyRemote> =
  Signatures<R> extends [infer Args extends unknown[], unknown] ? Readonly<Args> : never;

/** The result of a remote that is called with `Args`. */
export type ResultOf<R extends AnyRemote, Args extends readonly unknown[]> =
  Extract<Signatures<R>, [{ length: Args["length"] }, unknown]> extends [unknown, infer Result]
    ? Result
    : never;

/** The element type of a remote's result if that result is an array, and otherwise `Term`. */
export type RowOf<R extends AnyRemote, Signature = Signatures<R>> = Signature extends [
  unknown,
  readonly (infer Row)[],
]
  ? Row
  : Term;

export interface Application {
  readonly target: Target;
  readonly arity: number;
  /** The bytes of the list of arguments. */
  readonly args: Uint8Array;
  /** The signature, if the callee is a remote. */
  readonly signature: Signature | undefined;
  /** The strings that a remote's schemas have made into atoms. */
  readonly atoms: ReadonlySet<string> | undefined;
}

export function application(callee: string | AnyRemote, args: readonly unknown[]): Application {
  if (!Array.isArray(args)) {
    throw new ArgumentError(`expected an array of arguments, got ${show(args)}`);
  }
  const remote = describeRemote(callee);
  if (remote) return typedApplication(remote.name, signatureFor(remote, args.length), args);
  const target = parseTarget(callee as string);
  return {
    target,
    arity: args.length,
    args: encodePooled(args),
    signature: undefined,
    atoms: undefined,
  };
}

export function typedApplication(
  name: string,
  signature: Signature,
  values: readonly unknown[],
): Application {
  const atoms = new Set<string>();
  const args = encodeValues(name, signature, values, { atoms });
  return { target: parseTarget(name), arity: values.length, args, signature, atoms };
}

export function labelOf({ target, arity }: Application): string {
  return `${target.text}/${arity}`;
}

/** The variables that a script needs to apply the function. */
export function bindingsOf({ target, args }: Application): Record<string, unknown> {
  return { Module: target.module, Function: target.name, Args: decodeArgs(args) };
}
