// Schemas as our own transports use them: on bytes, and with generated code where the runtime allows
// it. Only a transport imports this file, so a bundle of schemas alone does not hold the generator.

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

/** Reads what has been received, in whichever form it came. Either method throws `SchemaError`. */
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

/** Each direction's code is generated at its first use, as most schemas are used in only one. */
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

/** Throws `ArgumentError` unless `schema` is one. `subject` names in errors what was received. */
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

/** The bytes of the list of arguments for the function `name`. Throws `SchemaError`. */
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
