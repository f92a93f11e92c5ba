// What a binary pattern or a pin matches is judged by Elixir, in interop/checks/patterns.ts. This
// tests what Elixir cannot.
import { ArgumentError, bitstring, ex, ParseError, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

const fits = (schema, term, limits?) => schema.validate(term, limits).issues === undefined;
const x = (text, term) => s.pattern(text, { x: s.term }).fromTerm(term).x;

const FRAME = "<<size::16, body::binary-size(size), rest::binary>>";

test("each variable is read by its schema", () => {
  const Frame = s.pattern(FRAME, { size: s.integer, body: s.string, rest: s.bytes });
  const frame = { size: 2, body: "é", rest: bytes(97) };
  expect(Frame.fromTerm(bytes(0, 2, 0xc3, 0xa9, 97))).toEqual(frame);
  expect(Frame.fromTerm("\0\x02éa")).toEqual(frame);
  expect(Frame.decode(bytes(131, 109, 0, 0, 0, 5, 0, 2, 0xc3, 0xa9, 97))).toEqual(frame);
  expect(Frame.validate("\0\x01éa").issues[0].path).toEqual(["body"]);
  expect(fits(s.pattern("<<n::64>>", { n: s.integer }), new Uint8Array(8).fill(255))).toBe(false);
});

test("a part is spelled as its input is, where it can be", () => {
  expect(x("<<_, x::binary-1, _>>", bytes(97, 98, 99))).toEqual(bytes(98));
  expect(x("<<_, x::binary-1, _>>", "abc")).toBe("b");
  expect(x("<<x::binary-1, _>>", "é")).toEqual(bytes(0xc3));
  expect(x("<<_::utf8, x::binary>>", "😀\ufeffa")).toBe("\ufeffa");
  expect(x("<<_::binary-3, x::binary>>", "\ufeffa")).toBe("a");
  expect(x("<<x::64>>", bytes(0, 0, 0, 0, 0, 0, 0, 7))).toBe(7);
});

test("no result shares a buffer with the input", () => {
  const input = Buffer.from([1, 2, 3, 4]);
  const Parts = s.pattern("<<a::binary-1, b::bits-12, c::bits>>", {
    a: s.term,
    b: s.term,
    c: s.term,
  });
  const { a, b, c } = Parts.fromTerm(input);
  const whole = x("<<x::binary>>", input);
  input.fill(0);
  expect([a, b, c]).toEqual([bytes(1), bitstring(bytes(2, 0), 12), bitstring(bytes(48, 64), 12)]);
  expect(whole).toEqual(bytes(1, 2, 3, 4));
  expect([a, b.bytes, c.bytes].map(({ buffer }) => buffer.byteLength)).toEqual([1, 2, 2]);
});

test("text with a lone surrogate is no binary", () => {
  expect(fits(s.pattern("<<_::24>>"), "\ud800")).toBe(false);
  expect(fits(s.pattern("<<_::0>>"), "\ud800")).toBe(false);
  const late = `é${"a".repeat(100)}\ud800`;
  expect(fits(s.pattern("<<_, x::binary>>", { x: s.bytes }), late)).toBe(false);
  expect(fits(s.pattern("<<_::16, x::binary>>", { x: s.term }), late)).toBe(false);
});

test.each([
  ["<<_a::binary, 1>>", 3, "only the last segment can be a binary or a bitstring without a size"],
  ["<<1, _a::size(_n)>>", 15, "an earlier segment of the same <<…>>, or be pinned as ^_n"],
  ["{_n, <<_n, _a::size(_n)>>}", 21, "the size _n must first appear in an earlier segment"],
  ["<<_n, _a::_n>>", 11, "_n is no specifier; a variable size is written size(_n)"],
  ["<<_n, _a::(_n + 1)>>", 11, "is written inside size(…)"],
  ["<<_n, _a::8*_n>>", 11, "expected a unit, which is a plain number from 1 to 256"],
  ["<<_a::1*257>>", 7, "from 1 to 256"],
  ["<<_a::1*0>>", 7, "from 1 to 256"],
  ["<<_a::size(1.0)>>", 7, "expected a size from 0"],
  ["<<_a::size(:a)>>", 12, "expected a size"],
  ["<<_a::8-16>>", 9, "a segment cannot have two sizes"],
  ["<<_a::size(div(1))>>", 12, "div takes two arguments"],
  ["<<1, _a::float-8>>", 6, "a segment of type float has 16, 32 or 64 bits"],
  ["<<_a::utf8-8>>", 3, "a segment of type utf8 has no size"],
  ["<<_a::binary-signed>>", 3, "a segment of type binary has no sign"],
  ["<<1, :a>>", 6, "a segment holds a number, a bitstring, a variable, _ or a pin"],
  ["{1, <<_a::4>> <> _}", 5, "these segments are not whole bytes"],
  ['"a" <> <<_a::bits>>', 1, "these segments may not be whole bytes"],
  ["<<_a::size(length(_a))>>", 12, "a size cannot call length", "not_a_literal"],
  ["<<_a::16-native>>", 10, "write big or little", "not_a_literal"],
  ["<<_a::size(^n)>>", 12, "the pin ^n has no value", "not_a_literal"],
  ["^constructor", 1, "the pin ^constructor has no value", "not_a_literal"],
])("%j is refused", (text, column, message, code = "bad_syntax") => {
  const error = thrown(() => s.pattern(text));
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({ code, column, message: expect.stringContaining(message) });
});

describe("pins", () => {
  test.each([
    ["_", { id: 1 }, "there is a value for ^id, but the pattern _ has no such pin"],
    ["^id", { id: {} }, "the pin ^id"],
    ["^id", { id: [undefined] }, "the pin ^id"],
    ["^id", [1], "an object of terms"],
  ])("%s with %j is refused", (text, pins, message) => {
    const error = thrown(() => s.pattern(text, {}, pins));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain(message);
  });

  test("a pin keeps the value that it had", () => {
    const ids = [1];
    const Same = s.pattern("^ids", {}, { ids });
    ids.push(2);
    expect([fits(Same, [1]), fits(Same, [1, 2]), fits(Same, [{}])]).toEqual([true, false, false]);
  });

  test("a size that is no count matches nothing", () => {
    for (const n of [-1, 1.5, "a", null, 2n ** 64n]) {
      expect(fits(s.pattern("<<_::size(^n), _::bits>>", {}, { n }), "abc")).toBe(false);
    }
  });
});

describe("cost", () => {
  const limits = { maxMemory: 4096 };
  const codeOf = (schema, term, given = limits) => thrown(() => schema.fromTerm(term, given)).code;
  const long = new Uint8Array(100_000).fill(255);

  test.each(["binary-size(_n)", "size(_n)", "float-size(_n)", "bits-size(_n * _n * _n)"])(
    "a size beyond the input allocates nothing for %s",
    (specifiers) => {
      const Sized = s.pattern(`<<_n::64, x::${specifiers}, _::bits>>`, { x: s.term });
      expect(codeOf(Sized, long)).toBe("schema_mismatch");
      expect(codeOf(Sized, "z".repeat(100_000))).toBe("schema_mismatch");
    },
  );

  test("a copy counts, and none is made for an unused variable or a term of the wrong shape", () => {
    for (const segment of ["binary-size(99_999)", "size(799_992)", "binary"]) {
      expect(codeOf(s.pattern(`<<_, x::${segment}>>`, { x: s.term }), long)).toBe(
        "too_much_memory",
      );
      expect(fits(s.pattern(`<<_, _x::${segment}>>`), long, limits)).toBe(true);
      const Tagged = s.pattern(`{<<_, x::${segment}>>, :ok}`, { x: s.term });
      expect(codeOf(Tagged, tuple(long, ex`:error`))).toBe("schema_mismatch");
    }
  });

  test("a string is encoded only as far as it is read", () => {
    const text = "é".repeat(100_000);
    expect(fits(s.pattern("<<_::utf8, _::binary>>"), text, limits)).toBe(true);
    expect(codeOf(s.pattern("<<_::utf8>>"), text)).toBe("schema_mismatch");
    expect(codeOf(s.pattern("<<_::binary-size(200_000)>>"), text)).toBe("too_much_memory");
  });

  test("going over one string again counts", () => {
    const Letters = s.lazy(() => s.pattern("<<_, rest::binary>>", { rest: Letters }));
    expect(codeOf(Letters, "a".repeat(100_000), { maxMemory: 100_000 })).toBe("too_much_memory");
  });

  test("arithmetic on huge integers counts as their digits", () => {
    const Squared = s.pattern("<<_n::800_000, _::size(_n * _n)>>");
    expect(codeOf(Squared, long, { maxDigits: 1000 })).toBe("too_many_digits");
  });

  test("an integer that the BEAM cannot hold matches nothing", () => {
    const Whole = s.pattern("<<n::size(4_194_248)>>", { n: s.bigint });
    const input = new Uint8Array(524_281);
    input[1] = 1;
    expect(Whole.fromTerm(input).n === 1n << 4_194_232n).toBe(true);
    input[0] = 1;
    expect(fits(Whole, input)).toBe(false);
  });

  test.each(["(", "1 + ", "- ", "abs("])("a size of %j without end is too deep", (opening) => {
    expect(thrown(() => s.pattern(`<<_::size(${opening.repeat(5000)}`)).code).toBe("too_deep");
  });
});
