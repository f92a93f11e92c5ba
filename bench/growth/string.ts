import { atom, keyword, Range, toBytes } from "beamterms";
import * as Text from "beamterms/string";
import { Callback, type GrowthJob } from "./job.js";

/** About `size` code points of `piece`, over and over. */
const rowOf = (piece: string, size: number) => piece.repeat(size / [...piece].length);
const text = (size: number) => rowOf("Zoe\u0308 語👍🏽, ", size);
const broken = (size: number) => toBytes(Array(Math.floor(size / 5)).fill(["aé語 ", 255]));
const marks = (size: number) => `a${rowOf("\u0301\u0323", size)}`;
const spaced = (size: number) => `${rowOf(" \u3000", size)}a${rowOf(" \u3000", size)}`;
const letters = (size: number) => "a".repeat(size);
const digits = (size: number) => "7".repeat(size);

const camelCase = (name: string) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const FUNCTIONS = { ...Text };
const OUR_NAMES = {
  "equivalent?": "isEquivalent",
  "printable?": "isPrintable",
  "valid?": "isValid",
};

function jobs(names: string, args: GrowthJob["args"], label?: string): GrowthJob[] {
  return names.split(" ").map((name) => ({
    original: `String.${name}`,
    ours: FUNCTIONS[OUR_NAMES[name] ?? camelCase(name.replace("?", ""))],
    args,
    label,
  }));
}

const WHOLE = "length graphemes last reverse codepoints upcase downcase capitalize split valid?";
const START = "first next_grapheme next_grapheme_size next_codepoint";

export default [
  ...jobs(`${WHOLE} ${START} printable? to_charlist`, (n) => [text(n)]),
  ...jobs("graphemes upcase first replace_invalid", (n) => [broken(n)], "on stray bytes"),
  ...jobs("length reverse first", (n) => [marks(n)], "on combining marks"),
  ...jobs("length", (n) => [rowOf("🇳", n)], "on flags"),
  ...jobs("downcase", (n) => [rowOf("ΑΣ\u0374 ", n), atom("greek")], "in Greek"),
  ...jobs("at split_at", (n) => [text(n), n / 2]),
  ...jobs("slice byte_slice", (n) => [text(n), 3, n / 2]),
  ...jobs("slice", (n) => [text(n), Range.from(1, -2, 2).toTerm()], "by a range"),
  ...jobs("chunk", (n) => [broken(n), atom("valid")]),
  ...jobs("normalize", (n) => [text(n), atom("nfc")]),
  ...jobs("normalize", (n) => [marks(n), atom("nfkc")], "on combining marks"),
  ...jobs("equivalent? bag_distance jaro_distance", (n) => [text(n), `${text(n)}!`]),
  ...jobs("myers_difference", (n) => [`a${text(n)}`, `${text(n)}!`]),
  ...jobs("duplicate pad_leading pad_trailing", (n) => ["é", n]),
  ...jobs("trim trim_leading trim_trailing", (n) => [spaced(n)]),
  ...jobs("starts_with? ends_with?", (n) => [text(n), text(n)]),
  ...jobs("replace_prefix replace_suffix", (n) => [text(n), text(n), "-"]),
  ...jobs("replace_leading replace_trailing", (n) => [letters(n), "a", "é"]),
  ...jobs("contains?", (n) => [text(n), "!"]),
  ...jobs(
    "contains?",
    (n) => [letters(n), `${letters(n / 10)}b${letters(n / 10)}`],
    "with a long pattern",
  ),
  ...jobs("count", (n) => [text(n), [",", "語"]]),
  ...jobs("count", (n) => [letters(n), ["a", `${letters(n / 10)}b`]], "with overlapping patterns"),
  ...jobs(
    "contains?",
    (n) => [text(n), Array.from({ length: n / 10 }, (_, i) => `${i}`)],
    "with many patterns",
  ),
  ...jobs("split", (n) => [text(n), ",", keyword({ trim: true })], "by a string"),
  ...jobs("replace", (n) => [text(n), ",", "--"]),
  ...jobs(
    "replace",
    (n) => [text(n), "", new Callback(() => "-", 'fn _ -> "-" end')],
    "between graphemes",
  ),
  ...jobs("to_integer", (n) => [digits(n)]),
  ...jobs("to_float", (n) => [`0.${digits(n)}`]),
  { original: "Integer.parse", ours: Text.parseInteger, args: (n) => [digits(n)] },
  { original: "Float.parse", ours: Text.parseFloat, args: (n) => [`0.${digits(n)}`] },
] satisfies GrowthJob[];
