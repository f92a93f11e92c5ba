// One arity of an exposed function, and the bodies of its requests.

import { SMALL_TUPLE_EXT, VERSION } from "../etf/tags.js";
import type { Read } from "./reader.js";
import { type Signature, type Signatures, typesIn } from "./signature.js";
import { written } from "./writer.js";

export interface Remote {
  /** The Elixir function's name. */
  readonly name: string;
  readonly arity: number;
  readonly kind: Signature["kind"];
  readonly read: Read<unknown>;
  body(args: unknown[]): Uint8Array<ArrayBuffer>;
}

export function remoteOf(
  key: string,
  { functions, types }: Signatures,
  read: Read<unknown>,
): Remote {
  const signature = functions[key]!;
  const slash = key.lastIndexOf("/");
  const name = key.slice(0, slash);
  // The bytes before the arguments, which are the same in each request.
  let head: Uint8Array | undefined;
  return {
    name,
    arity: Number(key.slice(slash + 1)),
    kind: signature.kind,
    read,
    // The server seldom has to open the signature, so that crosses as one binary.
    body(args) {
      head ??= written(
        name,
        [VERSION, SMALL_TUPLE_EXT, 4],
        ...signature.digests,
        signatureBytes(signature, types),
      );
      return written(name, head, args);
    },
  };
}

export function signatureBytes(
  { kind, result }: Omit<Signature, "digests">,
  types: Signatures["types"],
): Uint8Array {
  return written(kind, [VERSION], [kind, result, typesIn(result, types)]);
}
