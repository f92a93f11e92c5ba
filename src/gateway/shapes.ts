// Shapes say what JavaScript sees of each type, and nothing of its terms. So a server may change its
// terms freely, as long as its clients' values stay the same.

/** The name of a leaf such as `"string"`, the name of one of the `Types`, or an array that starts with a kind. */
export type Shape =
  | string
  | readonly ["range", number | bigint | null, number | bigint | null]
  | readonly ["constant", boolean | null]
  | readonly ["enum", ...string[]]
  | readonly ["nullable" | "list", Shape]
  | readonly ["sized", Shape, number, number | null]
  | readonly ["record", Shape, Shape]
  | readonly ["tuple", ...Shape[]]
  /** A `pick` is a row that ignores other fields. */
  | readonly ["row" | "pick" | "union" | "variant" | "result", ...Part[]];

/** A field of a row, or a member of a union, a variant or a result. */
export type Part = readonly [name: string, shape: Shape, mark?: "optional"];

export type Types = Readonly<Record<string, Shape>>;

/** One arity of an exposed function. A client holds all of it but `args`. */
export interface Signature {
  readonly kind: "call" | "stream";
  readonly digests: readonly [args: string, result: string];
  /** The arguments after the context. */
  readonly args: readonly Shape[];
  readonly result: Shape;
}

export interface Signatures {
  readonly types: Types;
  /** Each function by its name and the number of its `args`, as in `"get_product/1"`. */
  readonly functions: Readonly<Record<string, Signature>>;
}

/** The shape that a name stands for. Any other shape stands for itself. */
export function lookUp(shape: Shape, types: Types): Shape {
  return typeof shape === "string" && Object.hasOwn(types, shape) ? types[shape]! : shape;
}
