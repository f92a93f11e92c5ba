// The option `call`: a function's name, or a `remote`, whose schemas say much more about it.

import { ArgumentError } from "../base/errors.js";
import { either } from "../base/messages.js";
import { elixirSpelling } from "../beam/call.js";
import type { Description } from "../schema/description.js";
import { naming } from "../schema/error.js";
import {
  argumentOf,
  type Caller,
  describeRemote,
  type RemoteDescription,
  type Signature,
} from "../schema/remote.js";
import { descriptionOf } from "../schema/schema.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import type { Parameters } from "./schemas/call.js";

/** A typed call, as `s.remote` makes and `beamterms gen` writes. */
export type RemoteFunction<Args extends readonly unknown[]> = (
  caller: Caller,
  ...args: Args
) => Promise<unknown>;

/** A typed call with arguments of any types. */
export type AnyRemote = (caller: Caller, ...args: never) => Promise<unknown>;

/** The schemas of a `remote`, applied to whole argument lists. */
export class Spec {
  readonly name: string;
  readonly #signatures: readonly Signature[];
  /** How many arguments come before those that it deals with, as a server's pid does. */
  readonly skipped: number;

  constructor({ name, signatures }: RemoteDescription, skipped: number) {
    this.name = name;
    this.skipped = skipped;
    this.#signatures = signatures
      .filter(({ args }) => args.length >= skipped)
      .map(({ args, result }) => ({ args: args.slice(skipped), result }));
    if (this.#signatures.length === 0) {
      throw new ArgumentError(`${name} takes no argument, so it cannot be given the server's pid`);
    }
  }

  /** What its schemas alone say of its arguments. */
  parameters(): Parameters {
    return {
      arities: this.#signatures.map(({ args }) =>
        args.map((arg) => descriptionOf(arg, "an argument")),
      ),
      examples: [],
      label: (index, arity) => this.#label(index, arity)(),
    };
  }

  /** The result's schema for each arity. */
  results(): Description[] {
    return this.#signatures.map(({ result }) => descriptionOf(result, "the result"));
  }

  toTerms(values: readonly unknown[]): Term[] {
    if (!Array.isArray(values)) {
      throw new ArgumentError(`expected an array of arguments, got ${show(values)}`);
    }
    return this.#signature(values.length).args.map((schema, i) =>
      naming(this.#label(i, values.length), () => schema.toTerm(values[i])),
    );
  }

  fromTerms(terms: readonly Term[]): unknown[] {
    return this.#signature(terms.length).args.map((schema, i) =>
      naming(this.#label(i, terms.length), () => schema.fromTerm(terms[i] as Term)),
    );
  }

  /** Throws `SchemaError`. */
  resultToTerm(arity: number, value: unknown): Term {
    return this.#signature(arity).result.toTerm(value);
  }

  #signature(arity: number): Signature {
    const found = this.#signatures.find(({ args }) => args.length === arity);
    if (found !== undefined) return found;
    const arities = either(this.#signatures.map(({ args }) => String(args.length)));
    const after = this.skipped > 0 ? " after the server" : "";
    throw new ArgumentError(`${this.name} takes ${arities} argument(s)${after}, not ${arity}`);
  }

  #label(index: number, arity: number): () => string {
    return argumentOf(this.name, this.skipped + arity, this.skipped + index);
  }
}

/** The schemas of `call`, if it is a `remote`. */
export function specOf(call: unknown, skipped = 0): Spec | undefined {
  const remote = describeRemote(call);
  if (remote !== undefined) return new Spec(remote, skipped);
  if (typeof call !== "function") return undefined;
  throw new ArgumentError(
    "call must be a function's name or a remote, and this function is neither",
  );
}

/** The name that `call` gives. Whoever calls the function checks it. */
export function nameOf(call: unknown): string {
  return specOf(call)?.name ?? (call as string);
}

/** Whether two names are one function's, as `lists:sort` and `:lists.sort` are. */
export function isSameFunction(a: string, b: string): boolean {
  return elixirSpelling(a) === elixirSpelling(b);
}
