// Typed calls of functions that subscribe their caller. The types of the mailbox and its options
// belong to `distribution/`, which this folder may not import, so a generated file supplies them.

import { ArgumentError } from "../base/errors.js";
import { isRecord } from "./converter.js";
import { asRemote, type Caller, describeRemote, type Remote, signatureFor } from "./remote.js";
import { isSchema } from "./schema.js";

/** The function that `subscription` makes from the remote `R`. It works wherever a remote does. */
export type Subscription<R> = { [Name in keyof R]: R[Name] } & ((
  caller: Caller,
  ...args: never
) => Promise<unknown>);

/** The lists of arguments that the remote `R` takes, each with and without `Options` after it. */
export type WithOptions<R, Options> = R extends { readonly "~arities"?: infer Arities }
  ? Followed<Arities[keyof Arities], keyof Arities, Options>
  : never;

/**
 * A signature's arguments, with and without options. If another overload takes one more argument,
 * the options must have a `schema` or an `onGap`, so that they cannot be mistaken for an argument.
 */
type Followed<Signature, Arity, Options> = Signature extends [infer Args extends unknown[], unknown]
  ? [...Args, unknown]["length"] extends Arity
    ? Args | [...Args, options: Options & ({ schema: object } | { onGap: object })]
    : Args | [...Args, options: Options | undefined]
  : never;

interface Listener {
  listen(remote: unknown, args: readonly unknown[], options: unknown): Promise<unknown>;
}

/**
 * Wraps a remote that subscribes its caller, and so needs a process that stays alive. Calling the
 * result as `subscribe(peer, ...args, options)` runs `peer.listen(remote, args, options)`. A caller
 * that cannot listen, such as a `Beam`, causes an `ArgumentError`.
 *
 * The options can be left out. If the remote could also take one more argument, the last value
 * counts as options only if it has a `schema` or an `onGap`.
 *
 * `gen` writes calls of `subscription`, and sets `Call` to the types of the peer and its mailbox.
 *
 * @example
 * const watch = s.subscription(s.remote("Shop.Catalog.subscribe", [s.string], s.term));
 * typeof watch; // => "function"
 */
export function subscription<R extends Remote<unknown>, Call = unknown>(
  remote: R,
): Subscription<R> & Call;
export function subscription(remote: Remote<unknown>): unknown {
  const description = describeRemote(remote);
  if (description === undefined) {
    throw new ArgumentError("the argument of subscription must be what remote made");
  }
  const takes = (arity: number): boolean =>
    description.signatures.some(({ args }) => args.length === arity);
  return asRemote(description, async (peer: unknown, ...values: unknown[]) => {
    // The message does not show `peer`: it may be an argument, and so a secret.
    if (!isListener(peer)) {
      const needed = "a Peer of beamterms/distribution, which can listen for the messages";
      throw new ArgumentError(
        `${description.name} subscribes its caller, so first takes ${needed}`,
      );
    }
    const last = values.at(-1);
    const mayBeOptions = takes(values.length - 1) && (last === undefined || isRecord(last));
    const hasOptions = mayBeOptions && (!takes(values.length) || isNoArgument(last));
    const args = hasOptions ? values.slice(0, -1) : values;
    signatureFor(description, args.length);
    return peer.listen(remote, args, hasOptions ? last : undefined);
  });
}

function isListener(candidate: unknown): candidate is Listener {
  return typeof (candidate as Partial<Listener> | null | undefined)?.listen === "function";
}

/**
 * Whether `value` must be the options. No argument can be `undefined`, or hold a schema or a
 * function.
 */
function isNoArgument(value: unknown): boolean {
  return !isRecord(value) || isSchema(value.schema) || typeof value.onGap === "function";
}
