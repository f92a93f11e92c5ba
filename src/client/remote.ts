// One arity of an exposed function, and the bodies of its requests.

import { SMALL_TUPLE_EXT, VERSION } from "../etf/tags.js";
import { writeArguments } from "./arguments.js";
import type { Read } from "./reader.js";
import { type Data, type Signature, type Signatures, standalone, type Types } from "./signature.js";
import { type Writer, written } from "./writer.js";

export class Remote {
  /** The Elixir function's name. */
  readonly name: string;
  readonly signature: Signature;
  readonly read: Read<unknown>;
  readonly #types: Types;
  /** The bytes before the arguments, which are the same in each request. */
  #head: Uint8Array | undefined;

  constructor(key: string, { functions, types }: Signatures, read: Read<unknown>) {
    this.name = key.slice(0, key.lastIndexOf("/"));
    this.signature = functions[key]!;
    this.read = read;
    this.#types = types;
  }

  /** `{digest, signature, arguments}`. The signature is a binary, which the server seldom has to open. */
  body(args: readonly unknown[]): Uint8Array<ArrayBuffer> {
    const { signature } = this;
    this.#head ??= written((output) => {
      output.bytes([VERSION, SMALL_TUPLE_EXT, 3]);
      output.string(signature.digest);
      output.binary(signatureBytes(signature, this.#types));
    });
    return written((output) => {
      output.bytes(this.#head!);
      writeArguments(output, this.name, args, signature.args, this.#types);
    });
  }
}

export function signatureBytes(signature: Omit<Signature, "digest">, types: Types): Uint8Array {
  return written((output) => {
    output.bytes([VERSION]);
    writeData(output, standalone(signature, types));
  });
}

function writeData(output: Writer, data: Data): void {
  if (typeof data === "string") output.string(data);
  else if (typeof data === "number" || typeof data === "bigint") output.integer(data);
  else if (typeof data === "object" && data)
    output.list(data.length, (i) => writeData(output, data[i]));
  else output.constant(data);
}
