// What must and must not compile against the declarations of patterns. It is never run.
import type { Term } from "beamterms";
import * as s from "beamterms/schema";
import { expectTypeOf } from "vitest";

declare const term: Term;

export const Found = s.pattern("{id, ok?}", { id: s.integer, "ok?": s.nullable(s.boolean) });
expectTypeOf(Found.fromTerm(term)).toEqualTypeOf<{ id: number; "ok?": boolean | null }>();
expectTypeOf(s.list(Found).fromTerm(term)[0]!.id).toEqualTypeOf<number>();
// @ts-expect-error The binding is misspelt.
Found.fromTerm(term).di;
// @ts-expect-error It has no bindings.
s.pattern("{:ok, _id}").fromTerm(term)._id;
// @ts-expect-error Nor does the type that is wanted give it any.
export const Claimed: s.Schema<{ id: number }> = s.pattern("_");
// @ts-expect-error A variable is never absent.
s.pattern("id", { id: s.optional(s.integer) });

export const Frame = s.pattern(
  "<<^version, size::16, body::binary-size(size), rest::bits>>",
  { size: s.integer, body: s.bytes, rest: s.term },
  { version: 1 },
);
expectTypeOf(Frame.fromTerm(term)).toEqualTypeOf<{ size: number; body: Uint8Array; rest: Term }>();
// @ts-expect-error A pin is no binding.
Frame.fromTerm(term).version;
// @ts-expect-error A pin's value is a term.
s.pattern("^id", {}, { id: undefined });

export const clauses = s
  .match(term)
  .on(Found, ({ id }) => id)
  .on(s.atom("timeout"), (name) => [name]);
expectTypeOf(clauses.orThrow()).toEqualTypeOf<number | "timeout"[]>();
expectTypeOf(clauses.otherwise((rest) => ({ rest }))).toEqualTypeOf<
  number | "timeout"[] | { rest: Term }
>();
// @ts-expect-error The binding is misspelt.
clauses.on(Found, ({ di }) => di);
// @ts-expect-error The handler takes another type.
clauses.on(s.integer, (text: string) => text);
// @ts-expect-error One handler gives a list.
export const id: number = clauses.orThrow();

[term].map(s.match);

interface Request {
  readonly id: number;
}
export const replyTo = (request: Request) => s.pattern("{:reply, ^id}", {}, request);
