// Makes a client of the tables in a generated file.

import { call } from "./call.js";
import {
  type CallOptions,
  type ClientOptions,
  firstSettings,
  type Settings,
  withOptions,
} from "./options.js";
import type { Read, Reader } from "./reader.js";
import { Remote } from "./remote.js";
import type { Signatures } from "./signature.js";
import { stream } from "./stream.js";

/** For each method of a client, what reads the result of each arity, from the lowest. */
export interface Readers {
  readonly [method: string]: { readonly [signature: string]: (input: Reader) => unknown };
}

/**
 * Gives a generated file its `createClient`. Only generated code calls this.
 *
 * @example
 * const createClient = connect({ types: {}, functions: {} }, {});
 * Object.keys(createClient({ url: "/api" })); // => ["with"]
 */
export function connect<Client extends object>(
  signatures: Signatures,
  readers: Readers,
): (options: ClientOptions) => Client {
  const remoteOf = ([key, read]: [string, Read<unknown>]): Remote =>
    new Remote(key, signatures, read);
  const methods = Object.entries(readers).map(
    ([method, arities]) => [method, Object.entries(arities).map(remoteOf)] as const,
  );
  const clientWith = (settings: Settings): Client =>
    Object.fromEntries([
      ["with", (options: CallOptions) => clientWith(withOptions(settings, options))],
      ...methods.map(([method, remotes]) => [
        method,
        (...args: unknown[]) => {
          const remote = chooseArity(remotes, args);
          return (remote.signature.kind === "call" ? call : stream)(remote, args, settings);
        },
      ]),
    ]);
  return (options) => clientWith(firstSettings(options));
}

/** As in any JavaScript function, arguments past the last are ignored, and `undefined` is none. */
function chooseArity(remotes: readonly Remote[], args: readonly unknown[]): Remote {
  let count = args.length;
  while (count > 0 && args[count - 1] === undefined) count--;
  return remotes.find(({ signature }) => signature.args.length >= count) ?? remotes.at(-1)!;
}
