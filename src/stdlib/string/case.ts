// Upper, lower and title case. The engine's own mappings follow its version of Unicode, so they are
// used for ASCII only.

import { decodeUtf8 } from "../../base/utf8.js";
import { choiceOf, type Tag } from "../common/names.js";
import { type BinaryFrom, type Given, textArgument } from "./arguments.js";
import { type Binary, codeAt, isStray, unescapedBytes, widthOf } from "./escapes.js";
import { Output } from "./limits.js";
import { skipGraphemes } from "./segment.js";
import { CASE_IGNORABLE, CASED, LOWER_CASE, TITLE_CASE, UPPER_CASE } from "./unicode/case-table.js";
import { CODE_POINTS, fillRuns, lazily, readMappings } from "./unicode/packed.js";

type Mode = "default" | "ascii" | "greek" | "turkic";

const BEYOND_ASCII = /[^\0-\x7f]/;
/** The code points of a block differ only in their last byte of UTF-8, which has six bits. */
const BLOCK_BITS = 6;

interface Casing {
  readonly mappings: ReadonlyMap<number, string>;
  /**
   * The blocks beyond ASCII that have several mappings. Elixir reads the bytes that such a block
   * shares, and then any one byte, as a character. It passes over other characters byte by byte.
   * The difference shows beside stray bytes, and before a sigma.
   */
  readonly blocks: ReadonlySet<number>;
}

function casingOf(packed: string): Casing {
  const mappings = readMappings(packed);
  const all = Array.from(mappings.keys(), (code) => code >> BLOCK_BITS);
  return { mappings, blocks: new Set(all.filter((block, i) => block > 1 && block === all[i - 1])) };
}

const upperCase = /* @__PURE__ */ lazily(() => casingOf(UPPER_CASE));
const lowerCase = /* @__PURE__ */ lazily(() => casingOf(LOWER_CASE));
const titleCase = /* @__PURE__ */ lazily(() => readMappings(TITLE_CASE));

/** How many units Elixir leaves as they are, from the stray byte at `start`. */
function strayWidth(text: string, start: number, { blocks }: Casing): number {
  const shared = Math.clz32(~codeAt(text, start) << 24) - 1;
  const end = start + shared;
  if (shared < 1 || shared > 3 || end >= text.length) return 1;
  // With a last byte added, the bytes must be a character of one of the blocks.
  const character = decodeUtf8(unescapedBytes(`${text.slice(start, end)}\udc80`));
  const isBlock = character !== undefined && blocks.has(codeAt(character, 0) >> BLOCK_BITS);
  return isBlock ? shared + widthOf(codeAt(text, end)) : 1;
}

/** What a mode makes of the code point from `start` to `end`, where that depends on the mode. */
type Special = (code: number, start: number, end: number) => string | undefined;

function writeCased(output: Output, text: string, casing: Casing, special?: Special): void {
  let kept = 0;
  for (let at = 0; at < text.length; ) {
    const code = codeAt(text, at);
    const end = at + (isStray(code) ? strayWidth(text, at, casing) : widthOf(code));
    const changed = special?.(code, at, end) ?? casing.mappings.get(code);
    if (changed !== undefined) {
      output.write(text.slice(kept, at) + changed);
      kept = end;
    }
    at = end;
  }
  output.write(text.slice(kept));
}

/** Changes the letters of ASCII, and leaves all else. */
function writeAscii(output: Output, text: string, change: (ascii: string) => string): void {
  let kept = 0;
  for (const { 0: other, index } of text.matchAll(/[^\0-\x7f]+/g)) {
    output.write(change(text.slice(kept, index)) + other);
    kept = index + other.length;
  }
  output.write(change(text.slice(kept)));
}

function isAsciiEnough(text: string, mode: Mode): boolean {
  return mode === "ascii" || (mode !== "turkic" && !BEYOND_ASCII.test(text));
}

const CAPITAL_I = 0x49;
const SMALL_I = 0x69;
const DOTTED_CAPITAL_I = 0x130;
const DOT_ABOVE = 0x307;
const CAPITAL_SIGMA = 0x3a3;

/** Turkic has an I with a dot and one without. The dot may be a mark after the letter. */
function turkicLowerCase(text: string): Special {
  let dotAt = -1;
  return (code, start, end) => {
    if (code === DOTTED_CAPITAL_I) return "i";
    if (code !== CAPITAL_I) return start === dotAt ? "" : undefined;
    if (codeAt(text, end) !== DOT_ABOVE) return "ı";
    dotAt = end;
    return "i";
  };
}

const IS_CASED = 1;
const IS_IGNORABLE = 2;

const sigmaContexts = /* @__PURE__ */ lazily(() => {
  const contexts = new Uint8Array(CODE_POINTS);
  fillRuns(contexts, CASED, IS_CASED);
  fillRuns(contexts, CASE_IGNORABLE, IS_IGNORABLE);
  return contexts;
});

function isBeforeCased(text: string, start: number): boolean {
  const contexts = sigmaContexts();
  let at = start;
  while (contexts[codeAt(text, at)] === IS_IGNORABLE) at += widthOf(codeAt(text, at));
  return contexts[codeAt(text, at)] === IS_CASED;
}

/**
 * A sigma that follows a letter and comes before none is final. Looking back, Elixir sees only what
 * it has written as one character: so no ASCII but I, and nothing unchanged outside the blocks.
 */
function greekLowerCase(text: string): Special {
  const { mappings, blocks } = lowerCase();
  let isAfterCased = false;
  return (code, _, end) => {
    const isFinal = code === CAPITAL_SIGMA && isAfterCased && !isBeforeCased(text, end);
    const isSeen =
      code < 0x80
        ? code === CAPITAL_I
        : code !== DOTTED_CAPITAL_I && (mappings.has(code) || blocks.has(code >> BLOCK_BITS));
    const context = isSeen ? sigmaContexts()[code] : undefined;
    if (context !== IS_IGNORABLE) isAfterCased = context === IS_CASED;
    return isFinal ? "ς" : undefined;
  };
}

function withLowerCase(caller: string, start: string, text: string, mode: Mode): Binary {
  const output = new Output(caller);
  output.write(start);
  if (isAsciiEnough(text, mode)) writeAscii(output, text, (ascii) => ascii.toLowerCase());
  else if (mode === "default") writeCased(output, text, lowerCase());
  else {
    const special = mode === "greek" ? greekLowerCase(text) : turkicLowerCase(text);
    writeCased(output, text, lowerCase(), special);
  }
  return output.finish();
}

function modeOf(caller: string, mode: unknown): Mode {
  return choiceOf(caller, "the mode", mode, ["default", "ascii", "greek", "turkic"]);
}

/**
 * The string in upper case. The mode `"ascii"` changes only a to z, and `"turkic"` gives i its dot.
 *
 * As in Elixir, the letter that follows a truncated UTF-8 character may be left unchanged.
 *
 * @example
 * String.upcase("straße"); // => "STRASSE"
 * String.upcase("ıi", "turkic"); // => "Iİ"
 */
export function upcase<S>(string: Given<S>, mode: Tag<Mode> = "default"): BinaryFrom<S> {
  const caller = "String.upcase";
  const text = textArgument(caller, string);
  const name = modeOf(caller, mode);
  const output = new Output(caller);
  const dotted: Special = (code) => (code === SMALL_I ? "İ" : undefined);
  if (isAsciiEnough(text, name)) writeAscii(output, text, (ascii) => ascii.toUpperCase());
  else writeCased(output, text, upperCase(), name === "turkic" ? dotted : undefined);
  return output.finish() as BinaryFrom<S>;
}

/**
 * The string in lower case. The mode `"ascii"` changes only A to Z, and `"turkic"` turns I into a
 * dotless ı. Only the mode `"greek"` writes a final sigma, whereas JavaScript's `toLowerCase`
 * always writes it.
 *
 * Two quirks of Elixir are kept. In the mode `"greek"`, a sigma is not final after an ASCII letter
 * other than I, or after most combining marks. In addition, the letter that follows a truncated
 * UTF-8 character may be left unchanged.
 *
 * @example
 * String.downcase("ΟΔΟΣ"); // => "οδοσ"
 * String.downcase("ΟΔΟΣ", "greek"); // => "οδος"
 */
export function downcase<S>(string: Given<S>, mode: Tag<Mode> = "default"): BinaryFrom<S> {
  const caller = "String.downcase";
  return withLowerCase(caller, "", textArgument(caller, string), modeOf(caller, mode)) as string;
}

/**
 * The string with its first character in title case. Everything after the first grapheme is put in
 * lower case, as by `downcase` with the same mode.
 *
 * @example
 * String.capitalize("ﬁN DE SIÈCLE"); // => "Fin de siècle"
 */
export function capitalize<S>(string: Given<S>, mode: Tag<Mode> = "default"): BinaryFrom<S> {
  const caller = "String.capitalize";
  const text = textArgument(caller, string);
  const name = modeOf(caller, mode);
  if (text === "") return "";
  const code = codeAt(text, 0);
  const end = name === "ascii" ? widthOf(code) : skipGraphemes(caller, text, 0, 1);
  const start = titleOf(code, name) + text.slice(widthOf(code), end);
  return withLowerCase(caller, start, text.slice(end), name) as string;
}

function titleOf(code: number, mode: Mode): string {
  const character = String.fromCodePoint(code);
  if (code < 0x80) return code === SMALL_I && mode === "turkic" ? "İ" : character.toUpperCase();
  if (mode === "ascii") return character;
  return titleCase().get(code) ?? upperCase().mappings.get(code) ?? character;
}
