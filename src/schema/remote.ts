// Typed calls of functions on the BEAM.

import { ArgumentError } from "../base/errors.js";
import { either } from "../base/messages.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { naming } from "./error.js";
import { descriptionOf, type Infer, type Schema } from "./schema.js";

/**
 * An object that can call a function on the BEAM by name, such as a `Peer` or the testing kit's
 * `Beam`. Those two convert a typed call straight to and from bytes, which is faster. A caller of
 * your own gets terms, and the call gives the same values and errors.
 */
export interface Caller {
  /** Calls the function `name`, such as `"Enum.sum"`, and resolves to the function's result. */
  call(name: string, args: readonly Term[]): Promise<Term>;
}

/**
 * The key of the method through which this package's callers receive a typed call's signature and
 * values. With both, a caller can go straight to bytes and build no terms.
 */
export const CALL_TYPED: unique symbol = /* @__PURE__ */ Symbol("beamterms.callTyped");

export interface TypedCaller extends Caller {
  [CALL_TYPED](name: string, signature: Signature, values: readonly unknown[]): Promise<unknown>;
}

type Schemas = readonly Schema<unknown>[];

type Values<Args extends Schemas> = { -readonly [I in keyof Args]: Infer<Args[I]> };

/** The call signature of one arity. */
type Call<Args extends Schemas, Result> = ((
  caller: Caller,
  ...args: Values<Args>
) => Promise<Result>) & {
  /**
   * The type of a handler that implements this arity. The property exists only for inferring types,
   * and is absent at run time.
   */
  readonly "~handler"?: (...args: Values<Args>) => Result | PromiseLike<Result>;
  /** The arguments and the result, by arity. The property exists only for inferring types. */
  readonly "~arities"?: {
    readonly [Arity in Args["length"]]: [args: Values<Args>, result: Result];
  };
};

/**
 * A typed function on the BEAM, which `remote` makes. Call it with a `Caller`, followed by the
 * function's arguments.
 */
export type Remote<Calls> = Calls & {
  /**
   * Returns a new function that also accepts another number of arguments, with these schemas.
   * Throws `ArgumentError` if there is already a signature with that number of arguments.
   */
  overload<const Args extends Schemas, Result>(
    args: Args,
    result: Schema<Result>,
  ): Remote<Calls & Call<Args, Result>>;
};

export interface Signature {
  readonly args: Schemas;
  readonly result: Schema<unknown>;
}

/** A remote function as data. */
export interface RemoteDescription {
  readonly name: string;
  /** One signature for each arity, in ascending order. */
  readonly signatures: readonly Signature[];
}

const remotes = /* @__PURE__ */ new WeakMap<object, RemoteDescription>();

/** The description of a function that `remote` made, or `undefined` for any other value. */
export function describeRemote(candidate: unknown): RemoteDescription | undefined {
  return remotes.get(candidate as object);
}

/**
 * Makes a typed async function that calls the BEAM's function `name` through a `Caller`. The
 * schemas in `args` write the arguments, and `result` reads the result. Each conversion has the
 * default limits.
 *
 * The call rejects in these cases:
 *
 * - With an `ArgumentError`, if the caller is missing or no overload has that many arguments.
 *   Nothing is sent.
 * - With a `SchemaError`, if an argument does not fit. The message names the function and the
 *   argument, counting from 1 after the caller. Nothing is sent.
 * - With a `SchemaError`, if the result does not fit. The function did run, and the error's `term`
 *   holds the result.
 * - With the caller's own error, such as a `BeamError`, if the caller fails.
 *
 * @example
 * const sum = s.remote("Enum.sum", [s.list(s.integer)], s.integer);
 * await sum({ call: async () => 3 }, [1, 2]); // => 3
 */
export function remote<const Args extends Schemas, Result>(
  name: string,
  args: Args,
  result: Schema<Result>,
): Remote<Call<Args, Result>>;
export function remote(name: string, args: Schemas, result: Schema<unknown>): unknown {
  if (typeof name !== "string" || name === "") {
    throw new ArgumentError(`expected a function's name, such as "Enum.sum", got ${show(name)}`);
  }
  return withSignature({ name, signatures: [] }, args, result);
}

function withSignature(earlier: RemoteDescription, args: Schemas, result: Schema<unknown>): object {
  const { name } = earlier;
  const added = checkedSignature(name, args, result);
  if (signatureOf(earlier, args.length) !== undefined) {
    throw new ArgumentError(`${name}/${args.length} has a signature already`);
  }
  const signatures = [...earlier.signatures, added].sort((a, b) => a.args.length - b.args.length);
  const description = { name, signatures };
  return asRemote(description, (caller: Caller, ...values: unknown[]) =>
    invoke(description, caller, values),
  );
}

/** Registers `call` as a remote and adds `overload`, so that it works wherever a remote does. */
export function asRemote(description: RemoteDescription, call: object): object {
  remotes.set(call, description);
  const overload = (args: Schemas, result: Schema<unknown>): object =>
    withSignature(description, args, result);
  return Object.assign(call, { overload });
}

function checkedSignature(name: string, args: Schemas, result: Schema<unknown>): Signature {
  if (!Array.isArray(args)) {
    throw new ArgumentError(`the arguments of ${name} must be an array of schemas`);
  }
  for (const [i, arg] of args.entries()) descriptionOf(arg, `argument ${i + 1} of ${name}`);
  descriptionOf(result, `the result of ${name}`);
  return { args: [...args], result };
}

function signatureOf({ signatures }: RemoteDescription, arity: number): Signature | undefined {
  return signatures.find(({ args }) => args.length === arity);
}

/** The signature for a call with `arity` arguments. Throws `ArgumentError` if there is none. */
export function signatureFor(description: RemoteDescription, arity: number): Signature {
  const signature = signatureOf(description, arity);
  if (signature === undefined) throw wrongArity(description, arity);
  return signature;
}

async function invoke(
  description: RemoteDescription,
  caller: Caller,
  values: readonly unknown[],
): Promise<unknown> {
  const { name } = description;
  // The message does not show `caller`: it is most likely an argument, which may be secret.
  if (!isCaller(caller)) throw new ArgumentError(`${name} first takes a caller, such as a Beam`);
  const signature = signatureFor(description, values.length);
  if (isTypedCaller(caller)) return caller[CALL_TYPED](name, signature, values);
  const arity = values.length;
  const terms = signature.args.map((schema, i) =>
    naming(argumentOf(name, arity, i), () => schema.toTerm(values[i])),
  );
  const term = await caller.call(name, terms);
  return naming(resultOf(name, arity), () => signature.result.fromTerm(term), term);
}

/**
 * Whether to use `CALL_TYPED`. If a caller's `call` has been replaced, as by a test's spy, the call
 * must go through the replacement instead.
 */
function isTypedCaller(caller: Caller): caller is TypedCaller {
  return CALL_TYPED in caller && !Object.hasOwn(caller, "call");
}

/** The subject of an error about the argument at `index`. */
export function argumentOf(name: string, arity: number, index: number): () => string {
  return () => `argument ${index + 1} of ${name}/${arity}`;
}

/** The subject of an error about a result. The text makes clear that the function did run. */
export function resultOf(name: string, arity: number): () => string {
  return () => `${name}/${arity} did run, but its result`;
}

export function isCaller(candidate: unknown): candidate is Caller {
  const call = (candidate as Partial<Caller> | null | undefined)?.call;
  // Every function inherits `Function.prototype.call`, which does not make it a `Caller`.
  return typeof call === "function" && call !== Function.prototype.call;
}

function wrongArity({ name, signatures }: RemoteDescription, given: number): ArgumentError {
  const arities = either(signatures.map(({ args }) => String(args.length)));
  const noun = arities === "1" ? "argument" : "arguments";
  return new ArgumentError(`${name} takes ${arities} ${noun} after the caller, not ${given}`);
}
