// Typed calls of functions on the BEAM.

import { ArgumentError } from "../base/errors.js";
import { either } from "../base/messages.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { SchemaError } from "./error.js";
import { descriptionOf, type Infer, type Schema } from "./schema.js";

/** Whatever can call a function on the BEAM by its name, such as the testing kit's `Beam`. */
export interface Caller {
  /** Calls the function `name`, such as `"Enum.sum"`, and resolves to what it returns. */
  call(name: string, args: readonly Term[]): Promise<Term>;
}

type Schemas = readonly Schema<unknown>[];

/** The call signature of one arity. */
type Call<Args extends Schemas, Result> = (
  caller: Caller,
  ...args: { -readonly [I in keyof Args]: Infer<Args[I]> }
) => Promise<Result>;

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
  const call = (caller: Caller, ...values: unknown[]): Promise<unknown> =>
    invoke(description, caller, values);
  call.overload = (args: Schemas, result: Schema<unknown>): object =>
    withSignature(description, args, result);
  remotes.set(call, description);
  return call;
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

async function invoke(
  description: RemoteDescription,
  caller: Caller,
  values: readonly unknown[],
): Promise<unknown> {
  const { name } = description;
  assertCaller(caller, name);
  const signature = signatureOf(description, values.length);
  if (signature === undefined) throw wrongArity(description, values.length);
  const fullName = `${name}/${values.length}`;
  const terms = signature.args.map((schema, i) =>
    naming(`argument ${i + 1} of ${fullName}`, () => schema.toTerm(values[i])),
  );
  const term = await caller.call(name, terms);
  return naming(`the result of ${fullName}`, () => signature.result.fromTerm(term));
}

function assertCaller(caller: Caller, name: string): void {
  // Every function inherits a method `call`, which is not the one that is meant.
  if (typeof caller?.call === "function" && caller.call !== Function.prototype.call) return;
  // What came in its place is not shown: it is most likely an argument, which may be secret.
  throw new ArgumentError(`${name} first takes a caller, such as a Beam`);
}

function wrongArity({ name, signatures }: RemoteDescription, given: number): ArgumentError {
  const arities = either(signatures.map(({ args }) => String(args.length)));
  const noun = arities === "1" ? "argument" : "arguments";
  return new ArgumentError(`${name} takes ${arities} ${noun} after the caller, not ${given}`);
}

/** Runs a conversion, and makes its `SchemaError` say what was being converted. */
export function naming<T>(subject: string, convert: () => T): T {
  try {
    return convert();
  } catch (error) {
    throw error instanceof SchemaError ? error.about(subject) : error;
  }
}
