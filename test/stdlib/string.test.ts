// What the BEAM cannot judge of `beamterms/string`. interop/checks/string.ts has the rest.
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { ArgumentError, atom, ex, float, keyword, Range, toBytes, tuple } from "beamterms";
import * as Text from "beamterms/string";
import { describe, expect, test } from "vitest";
import { bundle } from "../support/bundle.js";
import { thrown } from "../support/errors.js";
import { root } from "../support/examples.js";
import { typeErrors } from "../support/type-check.js";

const bytes = (...parts) => toBytes(parts);
const FUNCTIONS = { ...Text };
const MIB = 2 ** 20;

/** The message and the code of the `ArgumentError` that a call throws. */
function refused(name: string, ...args) {
  const error = thrown(() => FUNCTIONS[name](...args));
  expect(error).toBeInstanceOf(ArgumentError);
  expect(error.message).toMatch(new RegExp(`^String\\.${name}: `));
  return error;
}

/** For each function that needs more than one argument, good ones after the first. */
const LATER_ARGUMENTS = Object.fromEntries(
  Object.entries({
    "at splitAt duplicate": [1],
    "slice byteSlice": [0, 1],
    "padLeading padTrailing": [3, "-"],
    "contains startsWith endsWith count split splitter trim trimLeading trimTrailing": ["a"],
    "isEquivalent bagDistance jaroDistance myersDifference replaceInvalid": ["a"],
    "replace replacePrefix replaceSuffix replaceLeading replaceTrailing": ["a", "b"],
    "upcase downcase capitalize isValid": [atom("default")],
    "toInteger parseInteger isPrintable": [10],
    chunk: [atom("valid")],
    match: [/a/],
    normalize: [atom("nfc")],
  }).flatMap(([names, args]) => names.split(" ").map((name) => [name, args])),
);

describe.each(Object.keys(Text))("%s", (name) => {
  const args = ["1.5", ...(LATER_ARGUMENTS[name] ?? [])];

  test("refuses a lone surrogate, and what is no term, in each argument", () => {
    args.forEach((good, i) => {
      for (const wrong of [{}, Symbol.iterator, 1.5, null]) refused(name, ...args.with(i, wrong));
      if (typeof good !== "string") return;
      for (const text of ["\ud83d", "12\udcff", "1 \udc00\ud83d 1"]) {
        expect(refused(name, ...args.with(i, text)).code).toBe("not_a_term");
      }
    });
    refused(name);
  });

  test("takes a Buffer as it takes the string, and leaves it as it was", () => {
    const text = name === "toInteger" ? "15" : name === "toFloat" ? "1.5" : "1 aé ";
    const buffer = Buffer.from(`--${text}`).subarray(2);
    const [ours, expected] = [buffer, text].map((string) => {
      const result = FUNCTIONS[name](...args.with(0, string));
      return name === "splitter" ? [...result] : result;
    });
    expect(ours).toEqual(expected);
    expect(String(buffer)).toBe(text);
  });
});

describe("plain values", () => {
  test("an atom can be its name, and options an object or pairs", () => {
    expect(Text.upcase("é", "ascii")).toBe("é");
    expect(Text.isPrintable("a\0", Infinity)).toBe(false);
    for (const options of [{ parts: 2 }, [["parts", 2]], keyword({ parts: 2n })]) {
      expect(Text.split("a,b,c", ",", options)).toEqual(["a", "b,c"]);
    }
    expect(Text.split("a,b", /,/, { parts: "infinity", include_captures: true })).toHaveLength(3);
  });

  test("a range that descends by 1 counts as having the step 1", () => {
    expect(Text.slice("elixir", Range.from(1, -2, -1))).toBe("lixi");
    expect(Text.slice("elixir", ex`3..1//-1`)).toBe("");
  });

  test.each([
    ["split", ["a", ",", { parts: 0 }], "the option parts"],
    ["split", ["a", ",", { trim: 1 }], "the option trim"],
    ["split", ["a", /,/, { includeCaptures: null }], "the option include_captures"],
    ["split", ["a", ",", { on: "some" }], "the option on"],
    ["split", ["a", /,/, { on: [1.5] }], "a group of the option on"],
    ["split", ["a", undefined, { trim: true }], "the pattern"],
    ["split", ["a", [",", 44]], "an element of the pattern"],
    ["splitter", ["a", ",", { parts: 2 }], "is no option"],
    ["splitter", ["a", /,/], "the pattern"],
    ["contains", ["a", /,/], "the pattern"],
    ["match", ["a", "a"], "a RegExp"],
    ["replace", ["a", "a", "b", { global: "no" }], "the option global"],
    ["replace", ["a", "a", () => undefined], "the callback's result"],
    ["replace", ["a", "a", () => "\ud800"], "the callback's result"],
    ["replace", ["a", "", () => ({})], "the replacement"],
    ["isPrintable", ["\0", 0, ["\0"]], "as a callback"],
    ["slice", ["a", Range.from(1, 2, -1)], "the range's step"],
    ["slice", ["a", ex`%{first: 1}`], "the positions"],
    ["padLeading", ["a", 0, ["-", 1]], "an element of the padding"],
  ])("%s refuses %j", (name, args, words) => {
    expect(refused(name, ...args).message).toContain(words);
  });
});

test("replace gives bytes of its own, even if nothing changes", () => {
  const input = bytes(255);
  expect(Text.replace(input, "", "")).not.toBe(input);
});

describe("a RegExp", () => {
  test("is neither steered by its lastIndex nor changed", () => {
    const regExp = Object.freeze(Object.assign(/a/g, { lastIndex: 2 }));
    expect(Text.match("a", regExp)).toBe(true);
    expect(Text.split("1a2a3", regExp)).toEqual(["1", "2", "3"]);
    expect(Text.replace("aa", regExp, "b", { global: false })).toBe("ba");
  });

  test("can be of another realm, or be used by the callback", () => {
    const regExp = runInNewContext("/a+/");
    const counted = (match) => String(Text.count(`${match}-a`, regExp));
    expect(Text.replace("aa-a", regExp, counted)).toBe("2-2");
  });

  test("matches whole code points without the u flag", () => {
    expect(Text.replace("a😀", /./, "<\\0>")).toBe("<a><😀>");
    expect(Text.split("😀😀", /\B/)).toEqual(["", "😀", "😀", ""]);
    expect(Text.count("😀a😀", /[\ud800-\udbff][\udc00-\udfff]/)).toBe(2);
  });

  test("whose syntax rules out the u flag runs as it is, but cuts no pair", () => {
    const sloppy = (source) => new RegExp(source.replace("_", "\\_"));
    expect(Text.split("😀_😀", sloppy("_*"))).toEqual(["", "😀", "😀", ""]);
    expect(refused("split", "_😀", sloppy("_.")).message).toContain("half of a surrogate pair");
    expect(refused("replace", "_😀", sloppy("_(.)."), "\\1").message).toContain("half of a");
  });

  test("that ignores case takes nothing else for ASCII, unless it asks for Unicode", () => {
    for (const letter of ["\u017f", "\u212a"]) {
      expect(Text.match(letter, /^[a-z]$/i)).toBe(false);
      expect(Text.replace(`a${letter}`, /\W/i, "")).toBe("a");
      expect(Text.match(letter, /^[a-z]$/iu)).toBe(true);
      expect(Text.match(letter, RegExp(/^\p{L}$/u.source, "i"))).toBe(true);
    }
    expect(Text.replace("a😀", /[^A-Z]/i, "-")).toBe("a-");
  });

  test("gives a callback the whole match alone", () => {
    expect(Text.replace("ab", /(a)(b)/, (...args) => JSON.stringify(args))).toBe('["ab"]');
    expect(Text.replace(bytes("é", 255), /\xff|é/, (match) => [match, "!"])).toEqual(
      bytes("é!", 255, "!"),
    );
  });
});

describe("reading one end", () => {
  const long = "語".repeat(200);

  test("leaves the rest unread, until a loop comes to it", () => {
    const text = `1 ${long}\ud800${long}`;
    expect(Text.first(text)).toBe("1");
    expect(Text.slice(text, 2, 1)).toBe("語");
    expect(Text.startsWith(text, "1 ")).toBe(true);
    expect(Text.parseInteger(text)).toEqual(tuple(1, text.slice(1)));
    const walk = () => {
      for (let rest = text; rest !== ""; ) rest = Text.nextGrapheme(rest).elements[1];
    };
    expect(thrown(walk).code).toBe("not_a_term");
  });

  test("a search checks only as far as its last match", () => {
    const rest = `${long}\udcff${long}`;
    for (const pattern of [",", [",", ";"], /,/]) {
      expect(Text.split(`a,${rest}`, pattern, { parts: 2 })).toEqual(["a", rest]);
      expect(refused("split", `a,${rest}`, pattern, { parts: 3 }).code).toBe("not_a_term");
      expect(refused("split", `${rest},a`, pattern, { parts: 2 }).code).toBe("not_a_term");
    }
    expect(Text.contains(`a,${rest}`, ",")).toBe(true);
    for (const pattern of [";", bytes(255)]) {
      expect(refused("contains", `a,${rest}`, pattern).code).toBe("not_a_term");
    }
  });

  test("takes no pair at the edge of what it checks for a lone surrogate", () => {
    for (const text of ["😀".repeat(99), `a${"😀".repeat(99)}a`]) {
      expect(Text.first(text)).toBe([...text][0]);
      expect(Text.trim(text)).toBe(text);
      expect(Text.endsWith(text, [bytes(0x80), "a"])).toBe(true);
      expect(Text.byteSlice(text, -5, 5)).toBe(text.endsWith("a") ? "😀a" : "😀");
    }
  });

  test("gives the rest of bytes as text once the last stray byte is past", () => {
    const rests = [];
    let next = Text.nextCodepoint(bytes("a", 255, "é", 0x80, "bc"));
    for (; next !== null; next = Text.nextCodepoint(next.elements[1])) rests.push(next.elements[1]);
    const tails = [bytes(255, "é", 0x80, "bc"), bytes("é", 0x80, "bc"), bytes(0x80, "bc")];
    expect(rests).toEqual([...tails, "bc", "c", ""]);
  });

  test("sees that a rest was changed into text", () => {
    const [, rest] = Text.nextGrapheme(bytes("abc", 0xa9)).elements;
    rest[1] = 0xc3;
    expect(Text.nextGrapheme(rest)).toEqual(tuple("b", "é"));
  });

  test("reads a number of any length from bytes", () => {
    for (let zeros = 0; zeros < 70; zeros++) {
      const input = bytes("0".repeat(zeros), "1e+2", 255);
      expect(Text.parseFloat(input)).toEqual(tuple(float(100), bytes(255)));
    }
  });

  test("splitter finds a part only when asked, and can start again", () => {
    // Elixir raises at the byte after the emoji.
    const parts = Text.splitter(bytes("ab😀", 255), "", { trim: true });
    for (const [first, second] of [parts, parts]) expect([first, second]).toEqual(["a", "b"]);
    expect(thrown(() => [...parts]).message).toMatch(/^String\.splitter: /);
  });
});

describe("limits", () => {
  const mebibyte = "a".repeat(MIB);

  test.each([
    ["duplicate", () => ["é", 128 * MIB + 1]],
    ["duplicate", () => [bytes(255), 256 * MIB + 1]],
    ["duplicate", () => ["", 2n ** 64n]],
    ["padLeading", () => ["a", 256 * MIB + 1]],
    ["padTrailing", () => ["a", 10n ** 400n, "ab"]],
    ["padTrailing", () => ["", 999, Array(1000).fill(mebibyte)]],
    ["replace", () => [mebibyte, "a", mebibyte]],
    ["replace", () => [mebibyte, /.+/, "\\0".repeat(257)]],
    ["replace", () => ["a".repeat(86), "a", "語".repeat(MIB)]],
    ["replace", () => ["a", "a", () => Array(5000).fill(mebibyte)]],
    ["replace", () => ["a", "", () => Array(5000).fill(mebibyte)]],
    ["replaceLeading", () => [mebibyte, "a", mebibyte]],
    ["replaceInvalid", () => [new Uint8Array(257).fill(255), mebibyte]],
    ["graphemes", () => ["a".repeat(20_000_001)]],
    ["codepoints", () => ["a".repeat(20_000_001)]],
    ["normalize", () => ["\u0301".repeat(20_000_001), "nfd"]],
    ["toCharlist", () => ["a".repeat(20_000_001)]],
    ["split", () => [",".repeat(20_000_000), ","]],
    ["toInteger", () => ["9".repeat(50 * MIB)]],
    ["parseInteger", () => [`2${"0".repeat(4_194_240 / 5)}`, 32]],
    ["match", () => ["ab".repeat(20 * MIB), /(?:(a)|b)*c/]],
  ])("%s refuses too large a result (%#)", (name, args) => {
    expect(refused(name, ...args()).code).toBe("too_large");
  });

  test("what is just within them is made", () => {
    expect(Text.duplicate("é", 128 * MIB)).toHaveLength(128 * MIB);
    expect(Text.padLeading("a", 256 * MIB)).toHaveLength(256 * MIB);
    expect(Text.toInteger(`-${"0".repeat(2 * MIB)}7`)).toBe(-7);
  });

  test("a callback's list cannot hold itself", () => {
    const loop = [];
    loop.push(loop);
    expect(refused("replace", "a", "", () => loop).code).toBe("too_deep");
  });

  test("the words of a pattern can be very long", () => {
    const word = `${mebibyte}b${mebibyte}`;
    const text = `${mebibyte}${word}-${word}`;
    expect(Text.split(text, word).map((part) => part.length)).toEqual([MIB, 1, 0]);
    expect(Text.count(text, [word, `-${mebibyte}`, `c${mebibyte}`])).toBe(2);
  });

  test("one grapheme can be very long", () => {
    const count = 200_000;
    const marked = `a${"\u0301\u0323".repeat(count)}`;
    const composed = `ạ${"\u0323".repeat(count - 1)}${"\u0301".repeat(count)}`;
    expect(Text.normalize(marked, "nfkc") === composed).toBe(true);
    expect(Text.length(bytes(255, "\u0600".repeat(count), marked))).toBe(2);
    expect(Text.normalize(`${"\u1100".repeat(count)}가`, "nfc")).toHaveLength(count + 1);
  });
});

test.each([
  ["trim", []],
  ["startsWith", []],
  ["parseInteger", []],
  ["length", ["grapheme"]],
  ["upcase", ["case"]],
  ["normalize", ["grapheme", "normalization"]],
])("a bundle of %s holds the tables %j", (name, tables) => {
  const code = `export { ${name} } from "./src/stdlib/string/index.ts";`;
  const { text } = bundle(root, code, { minify: false });
  expect([...text.matchAll(/unicode\/(\w+)-table/g)].map(([, table]) => table)).toEqual(tables);
});

test("the types follow the arguments", () => {
  expect(typeErrors([join(root, "test/types/string.ts")])).toEqual([]);
});
