// What must and must not compile of String. It is never run, and has no cast.
import { atom, keyword, Range, type Term, type Tuple } from "beamterms";
import * as Enum from "beamterms/enum";
import * as Text from "beamterms/string";
import { expectTypeOf } from "vitest";

type Binary = string | Uint8Array;
declare const text: string;
declare const bytes: Uint8Array;
declare const binary: Binary;
declare const term: Term;
declare const missing: string | null;

expectTypeOf(Text.upcase("a", atom("greek"))).toEqualTypeOf<string>();
expectTypeOf(Text.trim(text)).toEqualTypeOf<string>();
expectTypeOf(Text.at(text, 1)).toEqualTypeOf<string | null>();
expectTypeOf(Text.slice(text, Range.from(1, 2))).toEqualTypeOf<string>();
expectTypeOf(Text.split(text)).toEqualTypeOf<string[]>();
expectTypeOf(Text.split(text, [",", ";"], keyword({ trim: true }))).toEqualTypeOf<string[]>();
expectTypeOf(Text.split(text, /,/, { parts: 2 })).toEqualTypeOf<string[]>();
expectTypeOf(Text.padLeading(text, 2, ["0"])).toEqualTypeOf<string>();
expectTypeOf(Text.replace(text, /a/, (match) => match.repeat(2))).toEqualTypeOf<string>();
expectTypeOf(Text.replaceInvalid(bytes)).toEqualTypeOf<string>();
expectTypeOf(Text.splitAt(text, 1)).toEqualTypeOf<Tuple<readonly [string, string]>>();
expectTypeOf(Enum.map([text], Text.trim)).toEqualTypeOf<string[]>();
expectTypeOf(Enum.take(Text.splitter(text, ","), 1)).toEqualTypeOf<string[]>();

expectTypeOf(Text.upcase(bytes)).toEqualTypeOf<Binary>();
expectTypeOf(Text.trim(binary)).toEqualTypeOf<Binary>();
expectTypeOf(Text.trim(text, bytes)).toEqualTypeOf<Binary>();
expectTypeOf(Text.split(text, [",", bytes])).toEqualTypeOf<Binary[]>();
expectTypeOf(Text.replace(text, "a", () => [255])).toEqualTypeOf<Binary>();
expectTypeOf(Text.replace(term, term, term)).toEqualTypeOf<Binary>();
expectTypeOf(Text.slice(term, term)).toEqualTypeOf<Binary>();

declare const separator: string | string[] | RegExp | undefined;
declare const filler: string | ((match: string) => string);
expectTypeOf(Text.split(text, separator)).toEqualTypeOf<string[]>();
expectTypeOf(Text.replace(text, "a", filler)).toEqualTypeOf<string>();
expectTypeOf(Text.trim(text, undefined)).toEqualTypeOf<string>();
expectTypeOf(Text.split(term, term)).toEqualTypeOf<Binary[]>();
for (const trim of [Text.trim, Text.trimLeading, Text.trimTrailing]) trim(text, binary);
for (const pad of [Text.padLeading, Text.padTrailing]) pad(text, 2, binary);
Text.replaceInvalid(text, binary);

export const parsed = Text.parseFloat(text);
export const edits = Text.myersDifference(text, bytes);
export const shout = <T extends string>(word: T): string => Text.upcase(word);

// @ts-expect-error A number is no string.
Text.length(1);
// @ts-expect-error Nor is nil.
Text.trim(missing);
// @ts-expect-error `contains` takes no RegExp.
Text.contains(text, /a/);
// @ts-expect-error Nor is a number a pattern.
Text.split(text, 1);
// @ts-expect-error There is no such mode.
Text.upcase(text, "latin");
// @ts-expect-error A start needs a length.
Text.slice(text, 1);
// @ts-expect-error The index would be taken for the limit.
[text].filter(Text.isPrintable);
Enum.filter([text], Text.isPrintable);
