// Finds where graphemes end, as OTP's `unicode_util:gc/1` does. That follows Unicode's annex 29,
// except where a comment here says otherwise.

import { unitAt } from "../../base/utf8.js";
import { assertListLength } from "../../structures/progression.js";
import { refusal } from "../../terms/arguments.js";
import { codeAt, widthOf } from "./escapes.js";
import { LONG_TEXT } from "./limits.js";
import { GRAPHEME_KINDS } from "./unicode/grapheme-table.js";
import { HANGUL_END, HANGUL_START, HANGUL_TRAILS } from "./unicode/hangul.js";
import { CODE_POINTS, fillRuns, lazily } from "./unicode/packed.js";

/** An open syllable is one of Hangul that has no trailing consonant yet. */
type Kind = keyof typeof GRAPHEME_KINDS | "other" | "openSyllable" | "stray";

/** What a grapheme holds so far, as far as that decides what it can take next. */
type State =
  | "start"
  | "failed"
  | "closed"
  | "base"
  | "prepend"
  | "emoji"
  | "joinedEmoji"
  | "consonant"
  | "linkedConsonant"
  | "halfFlag"
  | "lead"
  | "vowel"
  | "trail";

/** The state that each kind of code point leads to. Any other kind starts the next grapheme. */
type Steps = { readonly [K in Kind]?: State };

function rules(): Record<State, Steps> {
  const marks = (state: State): Steps => ({ mark: state, linker: state, joiner: state });
  const afterLead: Steps = {
    ...marks("base"),
    lead: "lead",
    vowel: "vowel",
    openSyllable: "vowel",
    syllable: "trail",
  };
  const afterPrepend: Steps = {
    ...afterLead,
    other: "base",
    prepend: "prepend",
    pictograph: "emoji",
    consonant: "consonant",
    regional: "halfFlag",
    trail: "trail",
  };
  return {
    start: { ...afterPrepend, control: "closed", stray: "closed" },
    failed: {},
    closed: {},
    base: marks("base"),
    prepend: afterPrepend,
    // OTP raises for a stray byte after an emoji. It also takes no mark after an emoji's joiner.
    emoji: { ...marks("emoji"), joiner: "joinedEmoji", stray: "failed" },
    joinedEmoji: { pictograph: "emoji", stray: "failed" },
    // OTP keeps a conjunct together across any mark, and in more scripts than Unicode does.
    consonant: { ...marks("consonant"), linker: "linkedConsonant" },
    linkedConsonant: { ...marks("linkedConsonant"), consonant: "consonant" },
    halfFlag: { ...marks("base"), regional: "base" },
    lead: afterLead,
    vowel: { ...marks("base"), vowel: "vowel", trail: "trail" },
    trail: { ...marks("base"), trail: "trail" },
  };
}

// States are numbered in the order of the rules. No step leads to the start, so 0 also means none.
const START = 0;
const FAILED = 1;
const KINDS_A_STATE = 16;

/** The rules as two arrays: each code point's kind, and the next state for a state and a kind. */
const automaton = /* @__PURE__ */ lazily(() => {
  const names = ["other", "openSyllable", "stray", ...Object.keys(GRAPHEME_KINDS)];
  const kinds = new Uint8Array(CODE_POINTS).fill(names.indexOf("stray"), 0xd800, 0xe000);
  for (const [name, runs] of Object.entries(GRAPHEME_KINDS)) {
    fillRuns(kinds, runs, names.indexOf(name));
  }
  for (let code = HANGUL_START; code < HANGUL_END; code += HANGUL_TRAILS) {
    kinds[code] = names.indexOf("openSyllable");
  }
  const states = Object.keys(rules());
  const steps = new Uint8Array(states.length * KINDS_A_STATE);
  Object.values(rules()).forEach((from, state) => {
    for (const [name, to] of Object.entries(from)) {
      steps[state * KINDS_A_STATE + names.indexOf(name)] = states.indexOf(to);
    }
  });
  return { kinds, steps };
});

const CR = 0x0d;
const LF = 0x0a;
/** Of the characters before this one, only CR and LF join each other. */
const FIRST_MARK = 0x300;
const MAY_JOIN = /[\u0300-\uffff\r]/;

/** Where the grapheme that starts at `start` of escaped text ends. */
export function graphemeEnd(caller: string, text: string, start: number): number {
  const first = unitAt(text, start);
  if (first < FIRST_MARK) {
    const second = start + 1 < text.length ? unitAt(text, start + 1) : 0;
    if (second < FIRST_MARK) return first === CR && second === LF ? start + 2 : start + 1;
  }
  const { kinds, steps } = automaton();
  let end = start;
  for (let state = START; end < text.length; ) {
    const code = codeAt(text, end);
    state = steps[state * KINDS_A_STATE + kinds[code]!]!;
    if (state === START) break;
    if (state === FAILED) throw refusal(caller, "an emoji is followed by what is not UTF-8");
    end += widthOf(code);
  }
  return end;
}

/** The index that is `count` graphemes after `start`, or else the text's length. */
export function skipGraphemes(caller: string, text: string, start: number, count: number): number {
  let end = start;
  for (let i = 0; i < count && end < text.length; i++) end = graphemeEnd(caller, text, end);
  return end;
}

export function countGraphemes(caller: string, text: string): number {
  if (!MAY_JOIN.test(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; at = graphemeEnd(caller, text, at)) count++;
  return count;
}

/** The graphemes of escaped text, still escaped. */
export function graphemesOf(caller: string, text: string): string[] {
  if (text.length > LONG_TEXT) {
    assertListLength(caller, "the graphemes", countGraphemes(caller, text));
  }
  if (!MAY_JOIN.test(text)) return text.split("");
  const list: string[] = [];
  for (let start = 0; start < text.length; ) {
    const end = graphemeEnd(caller, text, start);
    list.push(text.slice(start, end));
    start = end;
  }
  return list;
}
