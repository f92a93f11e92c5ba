// Makes a client of the tables in a generated file.

import { call } from "./call.js";
import {
  type CallOptions,
  type ClientOptions,
  firstSettings,
  type Settings,
  withOptions,
} from "./options.js";
import type { Reader } from "./reader.js";
import { type Remote, remoteOf } from "./remote.js";
import type { Signatures } from "./signature.js";
import { stream } from "./stream.js";

/** For each method of a client, the function that reads the result of each arity, lowest first. */
export interface Readers {
  readonly [method: string]: { readonly [signature: string]: (input: Reader) => unknown };
}

/**
 * Builds a generated file's `createClient`. Only generated code calls this function.
 *
 * @example
 * const createClient = connect({ types: {}, functions: {} }, {});
 * Object.keys(createClient({ url: "/api" })); // => ["with"]
 */
export function connect<Client extends object>(
  signatures: Signatures,
  readers: Readers,
): (options: ClientOptions) => Client {
  const methods = Object.entries(readers).map(([method, arities]) => {
    const remotes = Object.entries(arities).map(([key, read]) => remoteOf(key, signatures, read));
    return [method, remotes] as const;
  });
  const clientWith = (settings: Settings): Client =>
    Object.fromEntries([
      ["with", (options: CallOptions) => clientWith(withOptions(settings, options))],
      ...methods.map(([method, remotes]) => [
        method,
        (...args: unknown[]) => {
          const remote = chooseArity(remotes, args);
          args.length = remote.arity;
          return (remote.kind === "call" ? call : stream)(remote, args, settings);
        },
      ]),
    ]);
  return (options) => clientWith(firstSettings(options));
}

/** As in any JavaScript function, arguments past the last are ignored, and `undefined` is none. */
function chooseArity(remotes: readonly Remote[], args: readonly unknown[]): Remote {
  let count = args.length;
  while (count > 0 && args[count - 1] === undefined) count--;
  return remotes.find(({ arity }) => arity >= count) ?? remotes.at(-1)!;
}
