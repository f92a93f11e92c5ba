// Typed calls of functions that subscribe their caller. The mailbox and its options belong to
// `distribution/`, which lies above this folder, so a generated file adds their types.

import { ArgumentError } from "../base/errors.js";
import { isRecord } from "./converter.js";
import { asRemote, type Caller, describeRemote, type Remote, signatureFor } from "./remote.js";
import { isSchema } from "./schema.js";

/** What `subscription` makes of the remote `R`. Whatever takes a remote takes it too. */
export type Subscription<R> = { [Name in keyof R]: R[Name] } & ((
  caller: Caller,
  ...args: never
) => Promise<unknown>);

/** The lists of arguments that the remote `R` takes, each with and without `Options` after it. */
export type WithOptions<R, Options> = R extends { readonly "~arities"?: infer Arities }
  ? Followed<Arities[keyof Arities], keyof Arities, Options>
  : never;

/** Where one more argument could come in their place, options need what no argument can have. */
type Followed<Signature, Arity, Options> = Signature extends [infer Args extends unknown[], unknown]
  ? [...Args, unknown]["length"] extends Arity
    ? Args | [...Args, options: Options & ({ schema: object } | { onGap: object })]
    : Args | [...Args, options: Options | undefined]
  : never;

interface Listener {
  listen(remote: unknown, args: readonly unknown[], options: unknown): Promise<unknown>;
}

/**
 * Makes a remote that subscribes its caller into a function that calls `listen` on a `Peer`. That
 * takes the peer, the remote's arguments and then the options of `listen`, which may be left out.
 * `gen` writes this call, and gives `Call` the types of the peer and its mailbox.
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
    // What came in its place is not shown: it may be an argument, and so a secret.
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

/** No term is made of `undefined`, of a schema or of a function. */
function isNoArgument(value: unknown): boolean {
  return !isRecord(value) || isSchema(value.schema) || typeof value.onGap === "function";
}
