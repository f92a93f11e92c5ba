// What a client was built for. Its shapes are data that only the server reads, and
// src/gateway/shapes.ts has their forms.

/** One arity of an exposed function. Only generated code writes one. */
export interface Signature {
  /** Whether it gives one result or a stream of messages. */
  readonly kind: "call" | "stream";
  /** Digests of the arguments' shapes and of the result's, which spare comparing those. */
  readonly digests: readonly [args: string, result: string];
  /** The shape of the result, or of each message of a stream. */
  readonly result: unknown;
}

/** All that a client was built for. Only generated code writes one. */
export interface Signatures {
  /** The shapes that others name. */
  readonly types: { readonly [name: string]: unknown };
  /** Each function by its name and the number of its arguments, as in `"get_product/1"`. */
  readonly functions: { readonly [name: string]: Signature };
}

/**
 * The names and shapes of the types that `shape` leads to. A field that has the name of a type brings
 * that type along, which does no harm.
 */
export function typesIn<T>(shape: unknown, types: Readonly<Record<string, T>>): [string, T][] {
  const used = new Map<string, T>();
  const visit = (part: unknown): void => {
    if (Array.isArray(part)) part.forEach(visit);
    else if (typeof part === "string" && Object.hasOwn(types, part) && !used.has(part)) {
      used.set(part, types[part]!);
      visit(types[part]);
    }
  };
  visit(shape);
  return [...used];
}
