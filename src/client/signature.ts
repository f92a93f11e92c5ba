// What a client was built for. A signature describes JavaScript values only, so the server may change
// its terms freely as long as those values stay the same.

/**
 * The form of a value: the name of a leaf such as `"string"`, the name of one of the file's types,
 * or an array that starts with a kind, such as `["list", "Product"]`. Only generated code writes one.
 */
export type Shape =
  | string
  | readonly ["range", number | bigint | null, number | bigint | null]
  | readonly ["constant", boolean | null]
  | readonly ["enum", ...string[]]
  | readonly ["nullable" | "list", Shape]
  | readonly ["sized", Shape, number, number | null]
  | readonly ["record", Shape, Shape]
  | readonly ["tuple", ...Shape[]]
  | readonly ["row" | "pick" | "union" | "variant" | "result", ...Part[]];

/** One arity of an exposed function. Only generated code writes one. */
export interface Signature {
  /** Whether it gives one result or a stream of messages. */
  readonly kind: "call" | "stream";
  /** The same for two signatures only if they have the same shapes, which spares comparing those. */
  readonly digest: string;
  /** The arguments that the client gives, which do not include the context. */
  readonly args: readonly Shape[];
  /** The result, or each message of a stream. */
  readonly result: Shape;
}

/** All that a client was built for. Only generated code writes one. */
export interface Signatures {
  /** The shapes that others name. */
  readonly types: { readonly [name: string]: Shape };
  /** Each function by its name and the number of its arguments, as in `"get_product/1"`. */
  readonly functions: { readonly [name: string]: Signature };
}

export type Types = Signatures["types"];

/** A field of a row, or a member of a union, a variant or a result. */
export type Part = readonly [name: string, shape: Shape, mark?: "optional"];

/** What a signature is made of. */
export type Data = string | number | bigint | boolean | null | undefined | readonly Data[];

/** The shape that a name stands for. Any other shape stands for itself. */
export function lookUp(shape: Shape, types: Types): Shape {
  return typeof shape === "string" && Object.hasOwn(types, shape) ? types[shape]! : shape;
}

/**
 * A signature as a request holds it, with the types that it names. A field that has the name of a
 * type brings that type along, which does no harm.
 */
export function standalone({ kind, args, result }: Omit<Signature, "digest">, types: Types): Data {
  const used = new Map<string, Shape>();
  const visit = (part: Data): void => {
    if (Array.isArray(part)) part.forEach(visit);
    else if (typeof part === "string" && Object.hasOwn(types, part) && !used.has(part)) {
      used.set(part, types[part]!);
      visit(types[part]);
    }
  };
  visit([args, result]);
  return [kind, args, result, [...used]];
}
