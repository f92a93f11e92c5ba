// Unicode's normal forms, as OTP makes them. It works on one grapheme at a time, so it never moves
// or composes anything across the end of one, where the engine's `normalize` may.

import { choiceOf, type Tag } from "../common/names.js";
import { type BinaryFrom, type Given, textArgument } from "./arguments.js";
import { type Binary, codeAt, escaped, textOf, widthOf } from "./escapes.js";
import { assertListable, Output } from "./limits.js";
import { graphemeEnd } from "./segment.js";
import { hangulLetters, hangulSyllable, isHangulLead } from "./unicode/hangul.js";
import {
  COMBINING_CLASSES,
  COMPATIBLE,
  COMPOSED,
  NEVER_COMPOSED,
} from "./unicode/normalization-table.js";
import { CODE_POINTS, fillRuns, lazily, readMappings } from "./unicode/packed.js";

type Form = "nfc" | "nfd" | "nfkc" | "nfkd";

/** No form changes a character before this one, and none of those is a mark. */
const FIRST_CHANGED = 0xa0;

const canonical = /* @__PURE__ */ lazily(() => readMappings(NEVER_COMPOSED));
const compatible = /* @__PURE__ */ lazily(() => readMappings(COMPATIBLE));
const pairs = /* @__PURE__ */ lazily(() => readMappings(COMPOSED));
const composites = /* @__PURE__ */ lazily(
  () => new Map(Array.from(pairs(), ([code, pair]) => [pair, code])),
);

/** Each code point's combining class. Marks are ordered by it, and it is 0 for a base. */
const ranks = /* @__PURE__ */ lazily(() => {
  const table = new Uint8Array(CODE_POINTS);
  for (const [rank, runs] of COMBINING_CLASSES) fillRuns(table, runs, rank);
  return table;
});

/** Adds the code points that `text` is taken apart into. */
function addParts(codes: number[], text: string, isCompatible: boolean): void {
  for (let at = 0; at < text.length; at += widthOf(codeAt(text, at))) {
    const code = codeAt(text, at);
    const parts =
      (isCompatible ? compatible().get(code) : undefined) ??
      pairs().get(code) ??
      canonical().get(code);
    if (parts !== undefined) addParts(codes, parts, false);
    else codes.push(...(hangulLetters(code) ?? [code]));
  }
}

function decomposed(grapheme: string, isCompatible: boolean): number[] {
  const codes: number[] = [];
  addParts(codes, grapheme, isCompatible);
  const rankOf = ranks();
  for (let start = 0, end = 0; start < codes.length; start = ++end) {
    while (end < codes.length && rankOf[codes[end]!] !== 0) end++;
    if (end - start < 2) continue;
    const marks = codes.slice(start, end).sort((a, b) => rankOf[a]! - rankOf[b]!);
    for (let i = start; i < end; i++) codes[i] = marks[i - start]!;
  }
  return codes;
}

/** OTP composes Hangul only at the start of a grapheme, and then nothing after it. */
function composed(codes: readonly number[]): number[] {
  let leads = 0;
  while (isHangulLead(codes[leads])) leads++;
  const found = leads > 0 ? hangulSyllable(codes, leads - 1) : undefined;
  if (found === undefined) return composedInPairs(codes);
  const [syllable, letters] = found;
  return codes.slice(0, leads - 1).concat(syllable, codes.slice(leads - 1 + letters));
}

function composedInPairs(codes: readonly number[]): number[] {
  const result: number[] = [];
  let base = 0;
  // A mark that stays apart blocks those after it, unless they are of a higher class.
  let blocking = 0;
  for (const code of codes) {
    const rank = ranks()[code]!;
    const canReach = result.length > 0 && (blocking === 0 || blocking < rank);
    const both = canReach ? composites().get(String.fromCodePoint(result[base]!, code)) : undefined;
    if (both !== undefined) result[base] = both;
    else {
      if (rank === 0) base = result.length;
      blocking = rank;
      result.push(code);
    }
  }
  return result;
}

/** Writes what `change` makes of each grapheme that a form could change, and the rest as it is. */
function changeGraphemes(caller: string, text: string, change: (one: string) => string): Binary {
  const output = new Output(caller);
  let kept = 0;
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = graphemeEnd(caller, text, start);
    if (end === start + 1 && codeAt(text, start) < FIRST_CHANGED) continue;
    output.write(text.slice(kept, start) + change(text.slice(start, end)));
    kept = end;
  }
  output.write(text.slice(kept));
  return output.finish();
}

function normalized(caller: string, text: string, form: Form): Binary {
  return changeGraphemes(caller, text, (grapheme) => {
    assertListable(caller, grapheme);
    const codes = decomposed(grapheme, form === "nfkc" || form === "nfkd");
    if (form === "nfd" || form === "nfkd" || codes.length === 1) return textOf(codes);
    if (form === "nfc") return textOf(composed(codes));
    // A compatibility form can be several graphemes, which are composed one by one.
    const composeOne = (one: string): string => textOf(composed(Array.from(one, codeOf)));
    return escaped(changeGraphemes(caller, textOf(codes), composeOne));
  });
}

function codeOf(character: string): number {
  return codeAt(character, 0);
}

/**
 * The string in one of Unicode's normal forms: `"nfc"`, `"nfd"`, `"nfkc"` or `"nfkd"`. Bytes that
 * are not UTF-8 stay as they are.
 *
 * As on the BEAM, the text is normalized one grapheme at a time, and composing drops U+11A7 after a
 * Hangul syllable that has no final consonant.
 *
 * @example
 * String.normalize("e\u0301", "nfc"); // => "\u00e9"
 * String.normalize("ﬁ²", "nfkd"); // => "fi2"
 */
export function normalize<S>(string: Given<S>, form: Tag<Form>): BinaryFrom<S> {
  const caller = "String.normalize";
  const text = textArgument(caller, string);
  const name = choiceOf(caller, "the form", form, ["nfc", "nfd", "nfkc", "nfkd"]);
  return normalized(caller, text, name) as BinaryFrom<S>;
}

/**
 * Whether two strings are canonically equivalent, which is to say equal in the form `"nfd"`.
 *
 * @example
 * String.isEquivalent("man\u0303ana", "ma\u00f1ana"); // => true
 */
export function isEquivalent<A, B>(a: Given<A>, b: Given<B>): boolean {
  const caller = "String.isEquivalent";
  const inNfd = (string: unknown, role: string): string =>
    escaped(normalized(caller, textArgument(caller, string, role), "nfd"));
  return inNfd(a, "the first string") === inNfd(b, "the second string");
}
