// Runs schemas for this library's transports, such as a `Peer` or a `Beam`: on bytes, and with
// generated code where the runtime allows it. Only transports import this file, so a bundle that
// uses schemas alone does not include the code generator.

import type { Body } from "../../etf/body.js";
import { finishPooled } from "../../etf/pooled.js";
import { encodeList } from "../../etf/splice.js";
import type { Term } from "../../terms/term.js";
import type { Noting } from "../context.js";
import { directDecode, directEncode } from "../direct/run.js";
import { naming } from "../error.js";
import { argumentOf, type Signature } from "../remote.js";
import { convertOrThrow, descriptionOf, type Schema } from "../schema.js";
import { GENERATOR } from "./compile.js";

/** Reads a received message, either as bytes or as a term. Both methods throw `SchemaError`. */
export interface ValueReader<T> {
  fromBytes(body: Body): T;
  fromTerm(term: Term): T;
}

interface Compiled {
  readonly decode: ReturnType<typeof directDecode>;
  readonly read: ReturnType<typeof convertOrThrow<Term, unknown>>;
  readonly encode: ReturnType<typeof directEncode<unknown>>;
}

const cache = /* @__PURE__ */ new WeakMap<Schema<unknown>, Compiled>();

/**
 * Each direction's code is generated on first use, because most schemas are used in one direction.
 */
function compiledOf(schema: Schema<unknown>): Compiled {
  let compiled = cache.get(schema);
  if (compiled === undefined) {
    const description = descriptionOf(schema, "the option schema");
    compiled = {
      decode: directDecode(description, GENERATOR),
      read: convertOrThrow(description, "read"),
      encode: directEncode(
        description,
        GENERATOR,
        convertOrThrow(description, "write"),
        finishPooled,
      ),
    };
    cache.set(schema, compiled);
  }
  return compiled;
}

/** Throws `ArgumentError` if `schema` is not a schema. `subject` names the message in errors. */
export function valueReader<T>(schema: Schema<T>, subject: () => string): ValueReader<T> {
  const { decode, read } = compiledOf(schema);
  return {
    fromBytes: (body) =>
      decode(body, undefined, (term, context) =>
        naming(subject, () => read(term, context) as T, term),
      ),
    fromTerm: (term) => naming(subject, () => schema.fromTerm(term), term),
  };
}

/** Encodes the list of arguments for the function `name`. Throws `SchemaError`. */
export function encodeValues(
  name: string,
  { args }: Signature,
  values: readonly unknown[],
  noting?: Noting,
): Uint8Array {
  const encoded = args.map((schema, i) =>
    naming(argumentOf(name, args.length, i), () => compiledOf(schema).encode(values[i], noting)),
  );
  return encodeList([], encoded);
}
