// Serves typed functions. A remote says what a function takes and gives, whichever side runs it.

import { ArgumentError } from "../../base/errors.js";
import type { Properties } from "../../base/properties.js";
import { parseTarget } from "../../beam/call.js";
import type { Noting } from "../../schema/context.js";
import { naming } from "../../schema/error.js";
import { argumentOf, describeRemote, resultOf, type Signature } from "../../schema/remote.js";
import { assertFields, assertFunction } from "../../terms/arguments.js";
import { atomName } from "../../terms/atom.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import type { AtomLedger } from "./atoms.js";
import type { Exports, Exposed } from "./exposed.js";

/** An object of remotes, such as the `…Callbacks` that `beamterms gen` writes. */
export type Callbacks<C> = {
  readonly [Name in keyof C]: { readonly "~handler"?: unknown } | undefined;
};

/**
 * A handler for each remote in `C`, typed by the remote's arguments and result. A handler may be
 * async, and the handler of an optional callback may be left out.
 */
export type Handlers<C extends Callbacks<C>> = {
  readonly [Name in keyof C]: NonNullable<NonNullable<C[Name]>["~handler"]>;
};

type Handler = (...values: unknown[]) => unknown;

/** Each handler under its remote's name on the BEAM, and only with the arities that the remote has. */
export function typedFunctions(
  module: AnyAtom,
  callbacks: object,
  handlers: object,
  atoms: AtomLedger,
): Exports {
  assertFields(callbacks, "remotes");
  assertFields(handlers, "functions");
  const functions = new Map<string, Exposed>();
  for (const [key, candidate] of Object.entries(callbacks)) {
    const remote = describeRemote(candidate);
    if (remote === undefined) {
      throw new ArgumentError(`the callback ${show(key)} must be a remote, not ${show(candidate)}`);
    }
    const handler = handlerOf(handlers as Properties, key);
    if (handler === undefined) continue;
    const name = atomName(parseTarget(remote.name).name);
    for (const signature of remote.signatures) {
      const place = `${name}/${signature.args.length}`;
      if (functions.has(place)) throw new ArgumentError(`two of the callbacks are named ${place}`);
      functions.set(place, converting(`${show(module)}.${name}`, signature, handler, atoms));
    }
  }
  if (functions.size === 0) {
    throw new ArgumentError(`expected a function for at least one callback of ${show(module)}`);
  }
  return (name, arity) => functions.get(`${name}/${arity}`);
}

/** A class's methods count, but not those that every object has, such as `toString`. */
function handlerOf(handlers: Properties, key: string): Handler | undefined {
  const handler = handlers[key];
  if (handler === undefined || (key in Object.prototype && !Object.hasOwn(handlers, key)))
    return undefined;
  assertFunction(handler, `the handler of ${key}`);
  return (handler as Handler).bind(handlers);
}

function converting(
  name: string,
  { args, result }: Signature,
  handler: Handler,
  atoms: AtomLedger,
): Exposed {
  const arity = args.length;
  return async (...terms) => {
    const values = args.map((schema, i) =>
      naming(argumentOf(name, arity, i), () => schema.fromTerm(terms[i] as Term)),
    );
    const value = (await handler(...values)) ?? null;
    const limits: Noting = { atoms: new Set() };
    const term = naming(resultOf(name, arity), () => result.toTerm(value, limits));
    atoms.assertAdmits(limits.atoms, resultOf(name, arity));
    return term;
  };
}
