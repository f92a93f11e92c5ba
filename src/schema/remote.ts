// Typed calls of functions on the BEAM.

import { ArgumentError } from "../base/errors.js";
import { either } from "../base/messages.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { naming } from "./error.js";
import { descriptionOf, type Infer, type Schema } from "./schema.js";

/** Whatever can call a function on the BEAM by its name, such as the testing kit's `Beam`. */
export interface Caller {
  /** Calls the function `name`, such as `"Enum.sum"`, and resolves to what it returns. */
  call(name: string, args: readonly Term[]): Promise<Term>;
}

/** The method by which our own callers take a typed call whole, and so need build no term. */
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
  /** What implements this arity. It is there only for inferring types, and is absent at run time. */
  readonly "~handler"?: (...args: Values<Args>) => Result | PromiseLike<Result>;
  /** The arguments and the result, by arity. It too is only for inferring types. */
  readonly "~arities"?: {
    readonly [Arity in Args["length"]]: [args: Values<Args>, result: Result];
  };
};

/**
 * A typed function on the BEAM. Made by `remote`. Call it with a `Caller`, and then its arguments.
 */
export type Remote<Calls> = Calls & {
  /**
   * A new function that also takes another number of arguments, with these schemas. Throws
   * `ArgumentError` if it takes that number already.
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
  /** One for each arity, from the lowest. */
  readonly signatures: readonly Signature[];
}

const remotes = /* @__PURE__ */ new WeakMap<object, RemoteDescription>();

/** The description of what `remote` made, or `undefined` for anything else. */
export function describeRemote(candidate: unknown): RemoteDescription | undefined {
  return remotes.get(candidate as object);
}

/**
 * A typed function that calls `name` through a `Caller`. Its arguments are written with `args`
 * before anything is sent, and its result is read with `result`.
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

/** Gives `call` what every remote has, so that whatever takes a remote takes it. */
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
  // What came in its place is not shown: it is most likely an argument, which may be secret.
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

/** A caller whose `call` has been replaced, as by a test's spy, expects calls to go through that. */
function isTypedCaller(caller: Caller): caller is TypedCaller {
  return CALL_TYPED in caller && !Object.hasOwn(caller, "call");
}

/** The subject of an error about the argument at `index`. */
export function argumentOf(name: string, arity: number, index: number): () => string {
  return () => `argument ${index + 1} of ${name}/${arity}`;
}

/** The subject of an error about a result, which must not suggest that nothing happened. */
export function resultOf(name: string, arity: number): () => string {
  return () => `${name}/${arity} did run, but its result`;
}

export function isCaller(candidate: unknown): candidate is Caller {
  const call = (candidate as Partial<Caller> | null | undefined)?.call;
  // Every function inherits a method `call`, which is not the one that is meant.
  return typeof call === "function" && call !== Function.prototype.call;
}

function wrongArity({ name, signatures }: RemoteDescription, given: number): ArgumentError {
  const arities = either(signatures.map(({ args }) => String(args.length)));
  const noun = arities === "1" ? "argument" : "arguments";
  return new ArgumentError(`${name} takes ${arities} ${noun} after the caller, not ${given}`);
}
