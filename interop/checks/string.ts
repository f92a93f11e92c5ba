import { isAscii, isUtf8 } from "node:buffer";
import { atom, float, keyword, Tuple, toBytes, tuple } from "beamterms";
import * as Text from "beamterms/string";
import fc from "fast-check";
import { digests } from "../../system/jobs/characters.js";
import { since120 } from "../elixir-version.js";
import { thinned } from "../scale.js";
import { type Call, callsCheck, camelCase, fun, orAsClass, rangeOf } from "../stdlib.js";

const mostly = (usual, rare, weight = 12) =>
  fc.oneof({ weight, arbitrary: usual }, { weight: 1, arbitrary: rare });
const atoms = (...names) => fc.constantFrom(...names.map((name) => atom(name)));
const between = (min, max) => fc.integer({ min, max }).map((code) => String.fromCodePoint(code));
const oneOf = (characters: string) => fc.constantFrom(...characters);
/** Pieces of text and bytes in a row. */
const rowOf = (piece, maxLength = 8) =>
  fc.array(piece, { maxLength }).map((pieces) => toBytes(pieces));
const optionsOf = (fields) =>
  fc.record(fields, { requiredKeys: [] }).map((given) => keyword({ ...given }));

/** Stray bytes, characters that are cut short, overlong forms, a surrogate, and too high a code. */
const BROKEN = fc.oneof(
  fc.constantFrom(0x80, 0xa9, 0xbf, 0xc0, 0xc3, 0xce, 0xd7, 0xe2, 0xed, 0xf0, 0xf5, 0xf8, 0xff),
  fc.constantFrom([0xe1, 0xb8], [0xe2, 0x82], [0xf0, 0x9f], [0xf0, 0x90, 0x90], [0xc1, 0x81]),
  fc.constantFrom([0xe0, 0x80, 0x80], [0xed, 0xa0, 0x80], [0xf4, 0x90, 0x80, 0x80], [0xf0, 0x8f]),
);
const binaryOf = (piece, maxLength = 8) =>
  mostly(rowOf(piece, maxLength), rowOf(mostly(piece, BROKEN, 3), maxLength), 3);

/** Code points of each kind that the rules for graphemes tell apart. */
const CLUSTER_PART = fc.oneof(
  oneOf("ab \r\n\0é\u00ad語\u0600\u{110bd}"),
  oneOf("\u0301\u200d\u200d\u200c\ufe0f\u0903\u{1f3fd}\u{e0067}"),
  oneOf("©👩🚀❤\u200d🇳🇴"),
  oneOf("कषক\u094d\u094d\u09cd\u093cக\u0bcd"),
  oneOf("\u1100\u1161\u11a8가각\u{16d63}\ua960\ud7cb"),
);
const CLUSTERS = mostly(binaryOf(CLUSTER_PART, 10), binaryOf(CLUSTER_PART, 60));
const LETTER = fc.oneof(
  oneOf("aAzZiIıİ\u0307ßŉǅǆﬁ. '"),
  fc.constantFrom("I\u0307", "ΑΣ", "AΣ"),
  oneOf("ΣΣΣσςΑαΐᾳᾼ\u0345\u0374\u0384ʰ\u0301"),
  oneOf("ÀéЖḀ𐐀𐐨ᲐაⓂ\ua7ce\u{16ea0}😀\u0600ℂ"),
);
const CASED = binaryOf(LETTER);
const COMPOSING = binaryOf(
  fc.oneof(
    oneOf("aeAsuωᾴệṩÅ\u212b\u0958ﬁ²㎧\ufdfa\u1e9b¨\u0600ㄱㅏﾞｶ"),
    oneOf("\u0301\u0323\u0307\u0302\u0308\u0344\u0345\u0327\u031b\u034f\u200d\u3099"),
    oneOf("\u1100\u1112\u1113\u1161\u1175\u11a7\u11a8\u11c2가각"),
    oneOf("\u09c7\u09be\u0cc6\u0cc2\u0cd5\u0f71\u0f72\u0f73\u1025\u102e\u0dd9\u0dcf\u0dca"),
    oneOf("\u{1611e}\u{1611f}\u{16121}\u{16d63}\u{16d67}\u{16d68}\u{113c2}\u{113c5}\u{113b8}"),
    between(0xa0, 0x33ff),
  ),
);
/** A letter with several marks, or the letters of Hangul, so that one grapheme has much to compose. */
const STACKED = fc.oneof(
  fc
    .tuple(oneOf("aeouα"), rowOf(oneOf("\u0301\u0302\u0305\u0308\u0323\u031b\u0345"), 4))
    .map(toBytes),
  rowOf(oneOf("\u0600\u1100\u1161\u11a7\u11a8가㈎ㄱㅏ"), 5),
);
const SPACED = binaryOf(oneOf("a  \t\n\r\v\x1c\x85\xa0\u1680\u180e\u2007\u200a\u200b\u3000\ufeff"));
const MIXED = binaryOf(oneOf("a\0\x07\x1b\x7f\x9f\xa0é€\ufffd\ufffe\uffff😀"), 20);
/** Few letters, so that patterns often match, and overlap. */
const FEW = oneOf("aaab,é😀");
const SUBJECT = binaryOf(FEW, 12);
const WORD = mostly(
  fc.string({ unit: FEW, minLength: 1, maxLength: 3 }),
  fc.constantFrom("", Uint8Array.of(0xc3), Uint8Array.of(0xa9), Uint8Array.of(0x80, 97)),
  5,
);
const WORDS = fc.oneof(WORD, fc.array(WORD, { maxLength: 4 }));
const FILLER = mostly(fc.constantFrom("", "-", "é\\0", "$&"), rowOf(BROKEN, 1));

const WRONG = fc.constantFrom(null, atom("a"), float(1), [97], tuple());
const POSITION = mostly(fc.integer({ min: -7, max: 7 }), fc.constantFrom(2n ** 70n, -(2n ** 70n)));
const COUNT = fc.integer({ min: -1, max: 12 });
const STEP = mostly(fc.constantFrom(1, 1, 2, 3), fc.constant(-2));
const RANGE = rangeOf(POSITION, STEP);
const MODE = atoms("default", "ascii", "greek", "greek", "turkic");
const FORM = atoms("nfc", "nfd", "nfkc", "nfkd");
const PADDING = fc.oneof(CLUSTERS, fc.array(WORD, { maxLength: 3 }));
const PARTS = mostly(fc.integer({ min: 1, max: 4 }), fc.constant(atom("infinity")));
const SPLITTING = optionsOf({ parts: PARTS, trim: fc.boolean() });
const REPLACING = optionsOf({ global: fc.boolean() });
const REPLACEMENT = fc.oneof(FILLER, fun("itself", "wrap", "rank", "entry"));
const INTEGER = fc.oneof(
  binaryOf(oneOf("+-0011279afzAZ_ .K\u212a"), 5),
  fc.stringMatching(/^[+-]?0{0,12}[01]{1,70}$/),
  fc.stringMatching(/^-?[0-9]{14,19}x?$/),
);
const BASE = mostly(fc.constantFrom(2, 8, 10, 11, 16, 36), fc.integer({ min: 0, max: 38 }), 3);
const FLOAT = fc.oneof(
  binaryOf(oneOf("+-0011259..,eE\0 "), 7),
  fc.stringMatching(/^[+-]?[0-9]{1,20}([.,][0-9]{1,20})?([eE][+-]?[0-3]?[0-9]{1,2})?[e.\0]?$/),
  fc.constantFrom("9".repeat(309), `${"9".repeat(309)}.0`, "-0", "2.4703282292062328e-324"),
);

const isShort = (text) => text.length < 309;
const isNoEmptyList = (words) => !Array.isArray(words) || words.length > 0;

const OUR_NAMES = {
  "equivalent?": "isEquivalent",
  "printable?": "isPrintable",
  "valid?": "isValid",
};
/** A call of each of the functions `names` with each list of arguments. */
const each = (names: string, ...lists): Call[] =>
  names.split(" ").flatMap((name) => {
    const ours = OUR_NAMES[name] ?? camelCase(name.replace("?", ""));
    return lists.map((args): Call => [`String.${name}`, ours, args]);
  });

const GRAPHEME_CALLS = [
  ...each("graphemes graphemes length first last reverse", [CLUSTERS]),
  ...each("next_grapheme next_grapheme_size", [CLUSTERS]),
  ...each("at split_at", [CLUSTERS, POSITION]),
  ...each("slice", [CLUSTERS, POSITION, COUNT], [CLUSTERS, orAsClass(RANGE)]),
  // Elixir raises only if it reads as far as a stray byte after an emoji.
  ...each("slice", [rowOf(fc.constantFrom("a", "b", ["😀", 255])), rangeOf(fc.nat(3), STEP)]),
  ...each("pad_leading pad_trailing", [CLUSTERS, COUNT], [SUBJECT, COUNT, PADDING]),
  ...each("split", [CLUSTERS, fc.constant(""), SPLITTING]),
  ...each("count", [CLUSTERS, fc.constant("")]),
  ...each("replace", [CLUSTERS, fc.constant(""), REPLACEMENT, REPLACING]),
  ...each("bag_distance jaro_distance myers_difference", [SUBJECT, SUBJECT], [CLUSTERS, CLUSTERS]),
];

const UNICODE_CALLS = [
  ...each("upcase downcase capitalize", [CASED], [CASED, MODE]),
  ...each("downcase", [binaryOf(fc.oneof(oneOf("Σ"), LETTER, between(0, 0x5ff))), atoms("greek")]),
  ...each("normalize normalize", [COMPOSING, FORM], [STACKED, FORM]),
  ...each("equivalent?", Array(2).fill(rowOf(oneOf("e\u0301\u0323é"), 3))),
];

const OTHER_CALLS: Call[] = [
  ...each("codepoints next_codepoint to_charlist printable? valid? replace_invalid", [MIXED]),
  ...each("valid?", [MIXED, atoms("default", "fast_ascii", "other")]),
  ...each("printable?", [MIXED, mostly(COUNT, atoms("infinity"))]),
  ...each("replace_invalid", [rowOf(fc.oneof(BROKEN, FEW)), FILLER]),
  ...each("chunk", [MIXED, atoms("valid", "printable")]),
  ...each("byte_slice byte_slice", [MIXED, POSITION, COUNT]),
  ...each("duplicate", [SUBJECT, COUNT]),
  ...each("to_atom", [mostly(WORD, fc.constantFrom("nil", "😀".repeat(255), "a".repeat(256)), 3)]),
  ...each("trim trim_leading trim_trailing split", [SPACED]),
  ...each("trim trim_leading trim_trailing", [SUBJECT, WORD]),
  ...each("replace_prefix replace_suffix replace_leading replace_trailing", [
    SUBJECT,
    WORD,
    FILLER,
  ]),
  ...each("starts_with? ends_with? contains?", [SUBJECT, WORDS]),
  ...each("count", [
    SUBJECT,
    since120("count of no patterns") ? WORDS.filter(isNoEmptyList) : WORDS,
  ]),
  ...each("split", [SUBJECT, WORDS]),
  ...each("split", [SUBJECT, WORDS, SPLITTING]),
  ...each("replace", [SUBJECT, WORDS, REPLACEMENT], [SUBJECT, WORDS, REPLACEMENT, REPLACING]),
  ["StringJudge.splitter", "splitter", [SUBJECT, WORDS]],
  ["StringJudge.splitter", "splitter", [SUBJECT, WORDS, optionsOf({ trim: fc.boolean() })]],
  ...each("to_integer", [INTEGER], [INTEGER, BASE]),
  ...each("to_float", [FLOAT]),
  ["Integer.parse", "parseInteger", [INTEGER]],
  ["Integer.parse", "parseInteger", [INTEGER, BASE]],
  ["Float.parse", "parseFloat", [since120("float overflow") ? FLOAT.filter(isShort) : FLOAT]],
];

export const CALLS = [...GRAPHEME_CALLS, ...UNICODE_CALLS, ...OTHER_CALLS];

/** Each call, mostly with no binary for its string. Those left out can answer without reading it. */
const WRONG_CALLS = CALLS.filter(([name]) => !/slice|chunk|distance/.test(name)).map(
  ([name, ours, [string, ...rest]]): Call => [name, ours, [mostly(WRONG, string, 3), ...rest]],
);

/** Expressions that mean the same in JavaScript and in PCRE, on the texts below. */
const SOURCE = fc.constantFrom(
  ...["", ",", "a*", "a+", "a??", "|a", "a|ab", "^", "^a", "b$", ".", "[^a]", "é|😀", "A", ",*?"],
  ...["(?=a)", "(?<=a)", "(?<=a)|b", "(?<!,)", "(a)|(b)", "(a)(b)?", "((a)b)", "a(?=(b))", "()"],
  ...["(?<z>a)(?<y>.)", "(?<y>a*),(?<z>b)?", "(.)\\1", "(?<=(a))b"],
);
const REGEX = fc.tuple(SOURCE, fc.constantFrom("u", "u", "iu", "", "i"));
const TEMPLATE = fc
  .array(
    fc.constantFrom("-", "1", "$1", "\\", "\\0", "\\1", "\\2", "\\g{1}", "\\g{", "\\g{9}", "}"),
  )
  .map((pieces) => pieces.slice(0, 4).join(""));
const GROUPS = fc.oneof(
  atoms("first", "all", "all_but_first", "all_names", "none"),
  fc.array(fc.constantFrom(0, 1, 2, 7, "y", atom("z"), "q"), { maxLength: 3 }),
);
const REGEX_CALL = fc.oneof(
  fc.tuple(atoms("match?", "count", "split"), fc.constant([])),
  fc.tuple(atoms("replace"), fc.tuple(TEMPLATE, REPLACING)),
  ...[{}, { on: GROUPS }].map((more) => {
    const fields = { parts: PARTS, trim: fc.boolean(), include_captures: fc.boolean(), ...more };
    return fc.tuple(atoms("split"), fc.tuple(optionsOf(fields)));
  }),
);
const REGEX_INPUTS = fc
  .tuple(REGEX_CALL, SUBJECT, REGEX)
  .map(([[name, rest], subject, regex]) => [name, subject, tuple(...regex), rest]);

function withRegExp({ name }, string, { elements: [source, flags] }, rest) {
  return functions[name.replace("?", "")](string, new RegExp(source, flags), ...rest);
}

/** Throws if bytes that are UTF-8 stand where `decode` would give a string. */
function checkSpelling(result) {
  if (Array.isArray(result)) result.forEach(checkSpelling);
  else if (result instanceof Tuple) result.elements.forEach(checkSpelling);
  else if (result instanceof Uint8Array && isUtf8(result)) throw new Error("text came as bytes");
  return result;
}

const functions = Object.fromEntries(
  Object.entries(Text).map(([name, call]) => [
    name,
    (...args) => checkSpelling(name === "splitter" ? [...call(...args)] : call(...args)),
  ]),
);

/** Elixir returns an error tuple for bytes between graphemes, where we throw. */
const isAnswered = ([, { name }, [, pattern, filler]]) =>
  !(name === "replace" && pattern === "" && filler instanceof Uint8Array && !isUtf8(filler));

function stringCheck(name: string, calls: Call[], runs: number, recorded: number) {
  const check = callsCheck({ name, owner: "String", functions, calls, runs, recorded });
  return { ...check, inputs: check.inputs.filter(isAnswered) };
}

const BLOCK = 0x4000;
/** Each code point is tried between each two of these texts, which between them tell its kind. */
const NEIGHBOURS = [
  [
    "a",
    "a😀\u200d",
    "\u200d😀क\u094d",
    "\u094dकक",
    "क\u1100",
    "\u1100\u1161",
    "\u1161\u11a8",
  ].concat("\u11a8🇳", "\u0301\n"),
  ["ΑΣ", "a ΑΣ", " Α", "Σ "],
  [" ", " a\u0345", "\u0334"],
];
/** Unicode has assigned nothing in planes 4 to 13, and the last two are for private use. */
const FEW_NEIGHBOURS = [
  ["", "", "\u0301"],
  ["", ""],
  ["", ""],
];
const BLOCKS = Array.from({ length: 0x110000 / BLOCK }, (_, i) => {
  const plane = (i * BLOCK) >> 16;
  return [
    i * BLOCK,
    (i + 1) * BLOCK - 1,
    ...(plane < 4 || plane === 14 ? NEIGHBOURS : FEW_NEIGHBOURS),
  ];
});

export default [
  stringCheck("string-graphemes", GRAPHEME_CALLS, 8000, 250),
  stringCheck("string-unicode", UNICODE_CALLS, 6000, 250),
  stringCheck("string-bytes", OTHER_CALLS, 10_000, 500),
  stringCheck("string-wrong", WRONG_CALLS, 1000, 80),
  {
    name: "string-regexp",
    runtime: "elixir",
    call: "StringJudge.with_regex",
    inputs: fc.noBias(REGEX_INPUTS.filter(meansTheSame)),
    ours: withRegExp,
    runs: 5000,
    recorded: 250,
  },
  {
    name: "string-every-code-point",
    runtime: "elixir",
    call: "StringJudge.digests",
    inputs: thinned(BLOCKS),
    ours: digests,
    runs: thinned(BLOCKS).length,
    recorded: BLOCKS.length,
  },
];

/** Without `u`, Elixir matches bytes. We do so only for what is not UTF-8, or is ASCII anyway. */
function meansTheSame([
  ,
  subject,
  {
    elements: [, flags],
  },
]): boolean {
  return flags.includes("u") || !isUtf8(subject) || isAscii(subject);
}
