// Runs a JavaScript RegExp as Erlang's `re` runs an expression. It always runs a copy, so that the
// caller's `lastIndex` neither counts nor changes.

import { attempt } from "../../base/host.js";
import { encodeUtf8 } from "../../base/utf8.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import { SUBJECT } from "./arguments.js";
import { type Binary, splitsPair, unitsOfBytes } from "./escapes.js";

/** Whether a value is a RegExp, from this realm or another. */
export function isRegExp(value: unknown): value is RegExp {
  return typeof value === "object" && Object.prototype.toString.call(value) === "[object RegExp]";
}

const UNICODE_FLAG = /[uv]/;
/** An expression that names the halves of a surrogate pair means to see them apart. */
const NAMES_SURROGATE = /\\ud[89a-f]/i;

/** With the flags `i` and `u`, the long s and the Kelvin sign count as letters of ASCII. */
const FOLDS_TO_ASCII = /[\u017f\u212a]/;
const NEEDS_UNICODE = /\\[pPu]\{/;

/** Whether the `u` flag would let `/[a-z]/i` or `/\w/i` take what is not ASCII from this text. */
function wouldFold({ source, ignoreCase }: RegExp, text: string): boolean {
  return ignoreCase && !NEEDS_UNICODE.test(source) && FOLDS_TO_ASCII.test(text);
}

/** A copy that matches whole code points, if the expression's syntax and meaning allow that. */
function forText(pattern: RegExp, flags: string, text: string): RegExp {
  const { source } = pattern;
  const canAdd =
    !UNICODE_FLAG.test(flags) && !NAMES_SURROGATE.test(source) && !wouldFold(pattern, text);
  const withFlag = canAdd ? attempt(() => new RegExp(source, `${flags}u`)) : undefined;
  return withFlag ?? new RegExp(source, flags);
}

/** A copy that matches bytes, each as the character of its number, as `~r` does without `u`. */
function forBytes(caller: string, { source }: RegExp, flags: string, bytes: Uint8Array): RegExp {
  const copy = UNICODE_FLAG.test(flags)
    ? undefined
    : attempt(() => new RegExp(unitsOfBytes(encodeUtf8(source), 0), flags));
  if (copy !== undefined) return copy;
  throw wrongKind(caller, SUBJECT, "valid UTF-8 for this RegExp", bytes);
}

/** Every match, with its groups' indexes if those are asked for. For bytes, an index counts bytes. */
export function regExpMatches(
  caller: string,
  binary: Binary,
  pattern: RegExp,
  withGroups: boolean,
): Iterable<RegExpExecArray> {
  const flags = pattern.flags.replace(/[dg]/g, "") + (withGroups ? "dg" : "g");
  if (typeof binary === "string") return matchesIn(caller, binary, forText(pattern, flags, binary));
  return matchesIn(caller, unitsOfBytes(binary, 0), forBytes(caller, pattern, flags, binary));
}

/** Where a match is empty, `re` also takes a longer one at the same place. */
function* matchesIn(caller: string, text: string, search: RegExp): Generator<RegExpExecArray> {
  let longer: RegExp | undefined;
  for (let at = 0; at <= text.length; ) {
    let match = run(caller, search, text, at);
    if (match === null) return;
    if (match[0] === "" && !splitsPair(text, match.index)) {
      yield wholeMatch(caller, text, match);
      // JavaScript does not let an optional group match nothing, so this tries the other ways.
      longer ??= new RegExp(`(?:${search.source})?`, `${search.flags.replace(/[gy]/g, "")}y`);
      match = run(caller, longer, text, match.index)!;
    }
    if (match[0] !== "") yield wholeMatch(caller, text, match);
    at = match.index + (match[0].length || (splitsPair(text, match.index + 1) ? 2 : 1));
  }
}

function run(caller: string, regExp: RegExp, text: string, at: number): RegExpExecArray | null {
  regExp.lastIndex = at;
  try {
    return regExp.exec(text);
  } catch {
    throw refusal(caller, "the RegExp needs more memory than the engine allows", "too_large");
  }
}

/** A match that does not cut a character, as one without the `u` flag can. */
function wholeMatch(caller: string, text: string, match: RegExpExecArray): RegExpExecArray {
  const spans = match.indices ?? [[match.index, match.index + match[0].length]];
  if (!spans.some((span) => span?.some((index) => splitsPair(text, index)))) return match;
  throw refusal(caller, "the RegExp matches half of a surrogate pair; write it with the u flag");
}
