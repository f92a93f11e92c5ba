// What must and must not compile against the built declarations. It is never run.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import {
  ArgumentError,
  type Atom,
  atom,
  BeamTermsError,
  DecodeError,
  EncodeError,
  type Float,
  float,
  GbTree,
  isInteger,
  isTagged,
  KeyError,
  ParseError,
  type Term,
  TermMap,
  type Tuple,
  tuple,
} from "beamterms";
import * as s from "beamterms/schema";
import { BeamError, FixtureError, matchers } from "beamterms/testing";
import { expect, expectTypeOf } from "vitest";

declare const term: Term;

expectTypeOf(tuple(atom("ok"), 1)).toEqualTypeOf<Tuple<readonly [Atom<"ok">, number]>>();
expectTypeOf(atom("nil")).toEqualTypeOf<null>();
expectTypeOf(TermMap.from([["a", 1]]).put(atom("b"), "c")).toEqualTypeOf<TermMap>();
expectTypeOf(GbTree.from<string, number>().fetch("a")).toEqualTypeOf<number | undefined>();

if (isTagged(term, "ok", 2)) expectTypeOf(term.elements[1]).toEqualTypeOf<Term>();
// A number that fails `isInteger` is still a number.
if (!isInteger(term) && typeof term === "number") term.toFixed();

// @ts-expect-error: a look-alike is not a term
export const fake: Float = { ...float(1), valueOf: () => 1, toString: () => "", toJSON: () => 1 };
// @ts-expect-error: nor is undefined
tuple(undefined);

export const User = s.struct("User", {
  role: s.atom("a", "b"),
  bio: s.optional(s.nullable(s.string)),
});
expectTypeOf<s.Infer<typeof User>["role"]>().toEqualTypeOf<"a" | "b">();
export const standard: StandardSchemaV1<Term, { role: "a" | "b"; bio?: string | null }> = User;
// @ts-expect-error: not one of the atoms
User.encode({ role: "c" });

expect.extend(matchers);
expect(term).toEqualTerm(1);

// Any string is a code to a user: in a comparison, in a constructor and in a subclass.
declare const someText: string;
export const failure = new DecodeError(someText, 0, "");
export const isMine = failure.code === "mine" || new BeamTermsError("mine", "").code === someText;
export const code = failure.code;
export const others = [
  new ArgumentError("", "mine"),
  new EncodeError("mine", ""),
  new ParseError("mine", 1, 1, ""),
  new BeamError("mine", "down", null, ""),
  new FixtureError("mine", "file", 1, ""),
].map((error) => error.code === "other");
export class Mine extends KeyError {
  override readonly code: string = "mine";
}
