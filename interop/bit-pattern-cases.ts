// Binary patterns, each with bitstrings that match it or nearly do. The bitstrings are put together
// here as strings of 0 and 1, so that they owe nothing to the code that is checked.
import { bitstring, float, parse, type Term, TermMap } from "beamterms";
import fc from "fast-check";
import { chooser } from "./nearby.js";

const words = (text: TemplateStringsArray) => text.raw[0].trim().split(/ {2}|\n/);

const INTEGER_SIZES = [0, 1, 3, 4, 5, 7, 8, 8, 12, 16, 16, 24, 32, 47, 48, 49, 53, 54, 64, 65, 131];
const FLOATS: Record<number, string[]> = {
  16: words`0000  8000  0001  03ff  0400  3c00  c100  7bff  7c00  fe00`,
  32: words`00000000  80000000  00000001  3f800000  c2f6e979  7f7fffff  7f800000  7fc00000`,
  64: words`0000000000000000  8000000000000000  3ff0000000000000  c05edd2f1a9fbe77  fff0000000000000`,
};
/** Characters at the edges of each length, and then what is overlong, a surrogate or too high. */
const CHARACTERS: Record<string, string[]> = {
  utf8: words`61  00  7f  c280  c3a9  e0a080  efbfbf  f09f9880  f48fbfbf  c080  e09fbf  eda080  f4908080  80  c341`,
  utf16: words`0061  d7ff  e000  fffe  d83dde00  dbffdfff  d83d0061  dc00  dc00d800`,
  utf32: words`00000061  0000ffff  0001f600  0010ffff  0000d800  00110000  ffffffff`,
};
const TEXT = words`61  62  20  c3a9  e282ac  f09f9880`;
/** A literal segment, and its bits in hexadecimal or after `0b`. */
const LITERALS = words`
1=01  ?a=61  "é"=c3a9  ""=  -2::signed=fe  5::3=0b101  258::little-16=0201  "a"::utf16-little=6100
1.0::float-16=3c00  0.0::32=00000000  233::utf8=c3a9  "ab"::binary=6162`;
/** Each is a size in terms of `n`, and what it comes to. */
const SIZES: [string, (n: number) => number][] = [
  ["n", (n) => n],
  ["n", (n) => n],
  ["n + 1", (n) => n + 1],
  ["n - 2", (n) => n - 2],
  ["1 + n * 2", (n) => 1 + n * 2],
  ["(1 + n) * 2", (n) => (1 + n) * 2],
  ["9 - n - 1", (n) => 8 - n],
  ["-n + 4", (n) => 4 - n],
  ["div(n + 1, 2)", (n) => Math.trunc((n + 1) / 2)],
  ["div(6, n)", (n) => Math.trunc(6 / n)],
  ["rem(n - 3, 2) + 1", (n) => ((n - 3) % 2) + 1],
  ["min(n, 2)", (n) => Math.min(n, 2)],
  ["max(n, 2.0)", (n) => Math.max(n, 2)],
  ["abs(2 - n)", (n) => Math.abs(2 - n)],
  ["n / 1", (n) => n],
  ["ceil(n / 2)", (n) => Math.ceil(n / 2)],
  ["floor(n * 1.5)", (n) => Math.floor(n * 1.5)],
  ["round(-n / 2) + 4", (n) => 4 - Math.round(n / 2)],
  ["trunc(n / 3)", (n) => Math.trunc(n / 3)],
  ["byte_size(^text) + n", (n) => 2 + n],
  ["bit_size(^bits) * n", (n) => 3 * n],
];
const PINS = { two: 2, one: float(1), text: "é", bits: parse("<<5::3>>") };
const PINNED = words`
^two=02  ^two::little-12=0b000000100000  ^one::float-16=3c00  ^one=01  ^two::float-16=4000
^text::binary=c3a9  ^text::bytes-size(2)=c3a9  ^bits::bits=0b101  ^bits::binary=0b101  ^two::utf8=02`;
const TERMS_PER_PATTERN = 8;

/** A segment's text, and a function that draws bits for it. */
interface Sample {
  readonly text: string;
  readonly draw: () => string;
}

const inBits = (value: number, count: number) => value.toString(2).padStart(count, "0");
const fromHex = (hex: string) =>
  hex.startsWith("0b") ? hex.slice(2) : hex.replace(/./g, (digit) => inBits(+`0x${digit}`, 4));
/** Reverses the bytes within each group of `width` bits. */
const swapped = (bits: string, width: number) =>
  bits.replace(new RegExp(`.{${width}}`, "g"), (unit) => unit.match(/.{8}/g)!.reverse().join(""));

function termOf(bits: string): Term {
  const bytes = (bits.match(/.{1,8}/g) ?? []).map((byte) => +`0b${byte.padEnd(8, "0")}`);
  return bitstring(Uint8Array.from(bytes), bits.length);
}

/** `[text, names, terms, pins]`, where `names` are the variables to report. */
function bitPatternCase(numbers: number[]): Term[] {
  const choose = chooser(numbers);
  const oneIn = (count: number) => choose(...Array(count).keys()) === count - 1;
  const specified = (value: string, ...specifiers: string[]) => {
    const written = specifiers.filter((specifier) => specifier !== "");
    if (oneIn(3)) written.reverse();
    return written.length === 0 ? value : `${value}::${written.join("-")}`;
  };

  const names = new Set<string>();
  /** Half of the patterns are for text, which arrives as a string. */
  const isForText = oneIn(2);
  /** The counts that a size can use, with their values in the bitstring that is being drawn. */
  let counts: { name: string; value: number }[] = [];
  let serial = 0;

  const variable = () => {
    const name = choose("_", "_seen", "x", `v${serial++}`, `v${serial++}`, `v${serial++}`);
    if (!name.startsWith("_")) names.add(name);
    return name;
  };

  const anyBits = (count: number) => {
    const piece = choose(
      () => (isForText ? fromHex(choose(...TEXT)) : "0"),
      () => (isForText ? fromHex("61") : "1"),
      () => (isForText ? fromHex(choose(...TEXT)) : choose("0", "1")),
    );
    let bits = "";
    while (bits.length < count && count < 2000) bits += piece();
    return bits.slice(0, count);
  };

  const fixed = (table: string[]): Sample => {
    const [text, bits] = choose(...table).split("=");
    return { text, draw: () => fromHex(bits) };
  };

  const count = (): Sample => {
    const made = { name: choose("size", "bytes", "n") + serial++, value: 0 };
    const width = isForText ? choose(8, 16) : choose(3, 4, 8, 16, 64);
    names.add(made.name);
    counts.push(made);
    const draw = () => {
      made.value = choose(0, 1, 2, 2, 3, 4, 5);
      return oneIn(30) ? "1".repeat(width) : inBits(made.value, width);
    };
    return { text: specified(made.name, String(width), choose("", "", "signed")), draw };
  };

  /** The specifiers for a size that is computed, and how many bits it comes to. */
  const computed = (defaultUnit: number, units: number[]): [string, () => number] => {
    const from = counts.length > 0 && !oneIn(6) ? choose(...counts) : { name: "^two", value: 2 };
    const [expression, compute] = choose(...SIZES);
    const size = expression.replace(/\bn\b/g, from.name);
    const unit = choose(0, ...units);
    const withUnit = choose(`size(${size})-unit(${unit})`, `(${size})*${unit}`);
    const bits = () => (unit || defaultUnit) * compute(from.value);
    return [unit === 0 ? `size(${size})` : withUnit, bits];
  };

  const integer = (): Sample => {
    const width = isForText && !oneIn(4) ? choose(8, 16, 56) : choose(...INTEGER_SIZES);
    const [size, bits] = oneIn(3)
      ? computed(1, [1, 3, 8, 16])
      : [choose(`${width}`, `size(${width})`, `${width}*1`), () => width];
    const value = size.includes("n") && oneIn(4) ? "0" : variable();
    const sign = choose("", "signed", "signed", "unsigned");
    const text = specified(value, choose("", "integer"), size, sign, choose("", "little", "big"));
    return { text, draw: () => anyBits(bits()) };
  };

  const floating = (): Sample => {
    const width = choose(16, 32, 64);
    const [size, bits] = oneIn(3)
      ? computed(1, [8, 16, 16])
      : [choose(`${width}`, `${width / 8}*8`, width === 64 ? "" : `size(${width})`), () => width];
    const order = choose("", "little");
    const draw = () => {
      if (!FLOATS[bits()] || oneIn(3)) return anyBits(bits());
      const drawn = fromHex(choose(...FLOATS[bits()]));
      return order ? swapped(drawn, bits()) : drawn;
    };
    return { text: specified(variable(), "float", size, order), draw };
  };

  const character = (): Sample => {
    const [type, order] = [choose("utf8", "utf8", "utf16", "utf32"), choose("", "little")];
    const draw = () => {
      const bits = fromHex(choose(...(oneIn(2) ? CHARACTERS[type].slice(0, 2) : CHARACTERS[type])));
      return order ? swapped(bits, +type.slice(3)) : bits;
    };
    return { text: specified(variable(), type, order), draw };
  };

  const slice = (): Sample => {
    const type = choose("binary", "binary", "bytes", "bits", "bitstring");
    const [unit, length] = [type.startsWith("bit") ? 1 : 8, choose(0, 1, 2, 3, 8, 11, 70)];
    const [size, bits] = oneIn(2)
      ? computed(unit, unit === 1 ? [1] : [1, 4, 16])
      : [choose(`${length}`, `size(${length})`), () => unit * length];
    return { text: specified(variable(), type, size), draw: () => anyBits(bits()) };
  };

  const rest = (): Sample => {
    const type = choose("binary", "binary", "bits", "binary-unit(16)", "binary-_*3");
    const draw = () => anyBits(choose(0, 8, 16, 24, 48, 800, isForText ? 40 : 3));
    return { text: `${variable()}::${type}`, draw };
  };

  /**
   * Only the root has nested brackets. Elixir miscounts their bits when it asks whether a part of
   * `<>` is whole bytes.
   */
  const binary = (mayNest: boolean, restOneIn: number): Sample => {
    // A size cannot use a variable from outside its own brackets.
    const outer = counts;
    counts = [];
    const leaves = [count, integer, integer, floating, character, slice, slice];
    const kinds = [...leaves, ...leaves, () => fixed(LITERALS), () => fixed(LITERALS)];
    const segments = oneIn(2) ? [count()] : [];
    for (let left = choose(1, 1, 2, 2, 3, 4); left > 0; left--) {
      segments.push(mayNest && oneIn(12) ? nested() : choose(...kinds, () => fixed(PINNED))());
    }
    if (oneIn(restOneIn)) segments.push(rest());
    counts = [...outer, ...counts];
    const draw = () => segments.map((segment) => segment.draw()).join("");
    return { text: `<<${segments.map(({ text }) => text).join(", ")}>>`, draw };
  };

  const nested = (): Sample => {
    const { text, draw } = binary(false, 12);
    return { text: specified(`(${text})`, choose("", "bits", "binary")), draw };
  };

  const joined = (): Sample => {
    const left = oneIn(2) ? binary(false, 12) : fixed(words`"é"=c3a9  ^text=c3a9  <<195>>=c3`);
    const free = () => ({ text: variable(), draw: () => anyBits(choose(0, 8, 24)) });
    const right = choose(
      free,
      free,
      () => binary(false, 2),
      () => fixed(words`"a"=61  ^text=c3a9`),
    )();
    return { text: `${left.text} <> ${right.text}`, draw: () => left.draw() + right.draw() };
  };

  const root = oneIn(5) ? joined() : binary(true, 2);
  const damage = [
    (bits: string) => bits.slice(0, -choose(1, 8)),
    (bits: string) => bits + choose("0", "01100001"),
    (bits: string) => {
      const at = choose(0, ...Array(bits.length).keys());
      return bits.slice(0, at) + (bits[at] === "0" ? "1" : "0") + bits.slice(at + 1);
    },
  ];
  const terms = Array.from({ length: TERMS_PER_PATTERN }, () =>
    termOf(oneIn(4) ? choose(...damage)(root.draw()) : root.draw()),
  );
  const pins = Object.entries(PINS).filter(([name]) => root.text.includes(`^${name}`));
  return [root.text, [...names], terms, TermMap.from(pins)];
}

export const bitPatternCases: fc.Arbitrary<Term[]> = fc
  .array(fc.noBias(fc.nat(99_999)), { minLength: 307, maxLength: 307 })
  .map(bitPatternCase);
