// What must and must not compile against the schemas' built declarations. It is never run.
import type { DecodeOptions, Float, Term } from "beamterms";
import * as s from "beamterms/schema";
import { expectTypeOf } from "vitest";

export const Limit = s.variant({ count: s.integer, named: s.string, 404: s.boolean });
expectTypeOf<s.Infer<typeof Limit>>().toEqualTypeOf<
  { tag: "count"; value: number } | { tag: "named"; value: string } | { tag: "404"; value: boolean }
>();
// @ts-expect-error The value is that of another member.
Limit.toTerm({ tag: "count", value: "1" });

expectTypeOf<s.Infer<typeof s.number>>().toEqualTypeOf<number | bigint | Float>();

declare const terms: Term[];
export const { fromTerm } = Limit;
terms.map(Limit.fromTerm).map(Limit.toTerm).map(Limit.validate);
Limit.encode(Limit.decode(new Uint8Array(), { maxDepth: 9, maxDigits: 9 }), { maxMemory: 9 });
// @ts-expect-error A term has been decoded already.
Limit.fromTerm(1, { maxDepth: 9 });

// A schema of the user's own need not take the limits.
export const own: s.Schema<number> = {
  decode: (bytes: Uint8Array, options?: DecodeOptions) => s.integer.decode(bytes, options),
  encode: (value: number) => s.integer.encode(value),
  fromTerm: (term: Term) => Number(term),
  toTerm: (value: number) => value,
  validate: (term: unknown) => ({ value: Number(term) }),
  "~standard": s.integer["~standard"],
};
