// What must and must not compile of beamterms/decimal. It is never run.
import type { Atom, Term, TermMap } from "beamterms";
import * as Decimal from "beamterms/decimal";
import * as Enum from "beamterms/enum";
import { expectTypeOf } from "vitest";

declare const struct: TermMap;
declare const term: Term;
declare const integer: number | bigint;
declare const texts: string[];
declare const structs: TermMap[];

expectTypeOf(Decimal.add("1", "2")).toEqualTypeOf<string>();
expectTypeOf(Decimal.add(integer, "2")).toEqualTypeOf<string>();
expectTypeOf(Decimal.add("1", struct)).toEqualTypeOf<TermMap>();
expectTypeOf(Decimal.add(1, integer)).toEqualTypeOf<TermMap>();
expectTypeOf(Decimal.add(term, struct)).toEqualTypeOf<TermMap>();
expectTypeOf(Decimal.add(term, 1)).toEqualTypeOf<string | TermMap>();
expectTypeOf(Decimal.mult("1.50", Enum.sum([1, 2]))).toEqualTypeOf<string>();
expectTypeOf(Decimal.mult(Enum.sum([1, 2]), "1.50")).toEqualTypeOf<string>();
expectTypeOf(Decimal.add(term, "1")).toEqualTypeOf<string | TermMap>();
expectTypeOf(Decimal.round("1", term, "floor")).toEqualTypeOf<string>();
expectTypeOf(Decimal.negate(1)).toEqualTypeOf<TermMap>();
expectTypeOf(Decimal.divRem("1", 2).elements).toEqualTypeOf<readonly [string, string]>();
expectTypeOf(Decimal.new("1", { maxDigits: "infinity" })).toEqualTypeOf<TermMap>();

expectTypeOf(Enum.reduce(texts, Decimal.add)).toEqualTypeOf<string>();
expectTypeOf(Enum.reduce(texts, "0", Decimal.add)).toEqualTypeOf<string>();
expectTypeOf(Enum.reduce(structs, Decimal.add)).toEqualTypeOf<TermMap>();
expectTypeOf(Enum.reduce(texts, Decimal.new(0), Decimal.add)).toEqualTypeOf<TermMap>();
expectTypeOf(Enum.map(texts, Decimal.round)).toEqualTypeOf<string[]>();
expectTypeOf(Enum.map(texts, Decimal.new)).toEqualTypeOf<TermMap[]>();
expectTypeOf(Enum.sort(texts, Decimal)).toEqualTypeOf<string[]>();
expectTypeOf(Enum.sort(structs, ["desc", Decimal])).toEqualTypeOf<TermMap[]>();

type Comparison = Atom<"lt"> | Atom<"eq"> | Atom<"gt">;
expectTypeOf(Decimal.compare(term, 1, "0.1", struct)).toEqualTypeOf<Comparison>();
expectTypeOf(Decimal.compare("NaN", 1, undefined, { traps: [] })).toEqualTypeOf<
  Comparison | string
>();

// @ts-expect-error An array's `reduce` would pass its index as the context.
texts.reduce(Decimal.add);
// @ts-expect-error The context follows the mode.
Decimal.round("1", 2, { precision: 3 });
// @ts-expect-error There is no such mode.
Decimal.div("1", 3, { rounding: "nearest" });
