import { atom, float, improperList, tuple } from "beamterms";
import * as List from "beamterms/list";
import { arbitraryFloat, arbitraryInteger } from "beamterms/testing";
import fc from "fast-check";
import * as inputs from "../list-inputs.js";
import { BY_RANK, type Call, camelCase, fun, tracedCheck } from "../stdlib.js";

const { between, COUNT, INDEX, listOf, OVERLAPPING, orImproper, orRarely, weighted } = inputs;

const ELEMENT = inputs.orMinusZero(inputs.ELEMENT);
const LIST = orImproper(listOf(ELEMENT));
const RECORDS = orImproper(inputs.recordsOf(ELEMENT));
const POSITION = orRarely(between(0, 1), -1, 2, 2n ** 59n - 2n, 2n ** 59n - 1n, float(0));
const REPLACEMENT = orRarely(fc.constant(tuple(atom("new"))), [1], null);
const [ASC, DESC] = [atom("asc"), atom("desc")];
const SORTER = fc.constantFrom(ASC, DESC, BY_RANK, tuple(ASC, BY_RANK), tuple(DESC, BY_RANK));

const codesOf = (text) => Array.from(text, (character) => character.codePointAt(0));
const textOf = (characters, maxLength) =>
  listOf(fc.constantFrom(...characters), maxLength).map((list) => list.join(""));
const charlistOf = (...texts) =>
  orRarely(fc.oneof(...texts).map(codesOf), "1", ["1"], [[49]], improperList([49], 50), [-1]);

const CODE_POINT = orRarely(fc.constantFrom(0, 97, 0xe9, 0xffff, 0x1f30d), 0xd800, 0x110000, -1);
const BYTES = fc
  .constantFrom([0xc3], [0xa9], [0xf0, 0x9f], [0x8c, 0x8d], [0xc3, 0xa9], [])
  .map((bytes) => Uint8Array.from(bytes));
const { CHARDATA } = fc.letrec((tie) => ({
  CHARDATA: orImproper(
    listOf(fc.oneof({ maxDepth: 2 }, CODE_POINT, textOf("aé🌍", 2), tie("CHARDATA")), 3),
  ),
}));
const SPLIT = listOf(weighted([6, BYTES], [1, BYTES.map((bytes) => [bytes])], [1, CODE_POINT]), 3);
const DIGITS = charlistOf(
  arbitraryInteger().map(String),
  textOf("0011279aZ+-_ ", 3),
  textOf("01", 90),
);
const FLOAT_TEXT = charlistOf(
  arbitraryFloat().map(({ value }) => value.toExponential(3)),
  textOf("1190..,eE-+", 6),
  fc
    .tuple(textOf("+-", 1), textOf("059", 20), between(-330, 310))
    .map(([s, d, e]) => `${s}1.${d}e${e}`),
);
const ASCII = orImproper(
  listOf(
    weighted(
      [6, fc.constant(97)],
      [1, fc.constantFrom(6, 7, 13, 14, 26, 27, 28, 31, 32, 126, 127, "a")],
    ),
    4,
  ),
);
const SIMILAR = orRarely(listOf(fc.constantFrom(1, 2, 2, float(2), [1]), 9), improperList([1], 2));

const OUR_NAMES = { "ascii_printable?": "isAsciiPrintable", "improper?": "isImproper" };
const call = (name, ...args): Call => [
  `List.${name}`,
  OUR_NAMES[name] ?? camelCase(name).replace("?", ""),
  args,
];

export const CALLS: Call[] = [
  ["Kernel.++", "concat", [LIST, fc.oneof(LIST, ELEMENT)]],
  ["Kernel.--", "subtract", [LIST, LIST]],
  ...["first", "last"].flatMap((name) => [call(name, LIST), call(name, LIST, ELEMENT)]),
  call("wrap", fc.oneof(LIST, ELEMENT)),
  call("improper?", LIST),
  call("delete", LIST, ELEMENT),
  call("duplicate", ELEMENT, COUNT),
  call("flatten", orImproper(inputs.nestedOf(ELEMENT))),
  call("flatten", inputs.nestedOf(ELEMENT), LIST),
  call("foldl", LIST, ELEMENT, fun("pair")),
  call("foldr", LIST, ELEMENT, fun("pair")),
  call("starts_with?", OVERLAPPING, OVERLAPPING),
  call("ends_with?", OVERLAPPING, OVERLAPPING),
  call("insert_at", LIST, INDEX, ELEMENT),
  call("replace_at", LIST, INDEX, ELEMENT),
  call("update_at", LIST, INDEX, fun("wrap")),
  call("delete_at", LIST, INDEX),
  call("pop_at", LIST, INDEX),
  call("pop_at", LIST, INDEX, ELEMENT),
  ...["keyfind", "keyfind!", "keymember?", "keydelete", "keytake"].map((name) =>
    call(name, RECORDS, ELEMENT, POSITION),
  ),
  call("keyfind", RECORDS, ELEMENT, POSITION, ELEMENT),
  call("keyreplace", RECORDS, ELEMENT, POSITION, REPLACEMENT),
  call("keystore", RECORDS, ELEMENT, POSITION, REPLACEMENT),
  call("keysort", orImproper(inputs.pairsOf(ELEMENT)), POSITION),
  call("keysort", inputs.pairsOf(ELEMENT, 9), orRarely(fc.constant(0), 1, 2), SORTER),
  call("myers_difference", SIMILAR, SIMILAR),
  call("myers_difference", SIMILAR, SIMILAR, fun("script")),
  call("ascii_printable?", ASCII),
  call("ascii_printable?", ASCII, orRarely(COUNT, atom("infinity"))),
  call("to_tuple", LIST),
  ...["to_string", "to_charlist"].flatMap((name) => [call(name, CHARDATA), call(name, SPLIT)]),
  call("to_atom", fc.oneof(listOf(CODE_POINT, 3), charlistOf(fc.constantFrom("nil", "true")))),
  call(
    "to_atom",
    between(255, 256).map((length) => Array(length).fill(97)),
  ),
  call("to_integer", DIGITS),
  call("to_integer", DIGITS, orRarely(fc.constantFrom(2, 3, 10, 16, 36), 1, 37, float(2))),
  call("to_float", FLOAT_TEXT),
];

export default [
  tracedCheck({
    name: "list-elixir",
    owner: "List",
    functions: List,
    calls: CALLS,
    runs: 10_000,
    recorded: 350,
  }),
];
