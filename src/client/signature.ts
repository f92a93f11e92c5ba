// What a client was built for. Its shapes are data that only the server reads, and
// src/gateway/shapes.ts has their forms.

/** The signature of one arity of an exposed function. Only generated code writes signatures. */
export interface Signature {
  /** Whether the function returns one result or a stream of messages. */
  readonly kind: "call" | "stream";
  /**
   * Digests of the shapes of the arguments and of the result. If the digests match its own, the
   * server need not compare the shapes.
   */
  readonly digests: readonly [args: string, result: string];
  /** The shape of the result, or of each message of a stream. */
  readonly result: unknown;
}

/** The types and functions that a client was generated for. Only generated code writes these. */
export interface Signatures {
  /** The named shapes, which other shapes refer to. */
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
