import { ArgumentError, atom, ex, ParseError, parseAll } from "beamterms";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { CONSULTED } from "./consulted.js";

const ERLANG = { syntax: "erlang" };

test.each(CONSULTED)("%s", (_, file, terms) => {
  if (terms) expect(parseAll(file, ERLANG)).toEqual(terms);
  else expect(() => parseAll(file, ERLANG)).toThrow(ParseError);
});

test("a string reads as its UTF-8 does", () => {
  expect(parseAll('\ufeff"é".\r\na.', ERLANG)).toEqual([[233], atom("a")]);
  expect(thrown(() => parseAll("1.\n12", ERLANG))).toMatchObject({ line: 2, column: 3 });
});

test.each([
  ["a byte order mark", bytes('\ufeff"é".')],
  ["UTF-16", Buffer.from('\ufeff"é".', "utf16le")],
  ["big-endian UTF-16", Buffer.from('\ufeff"é".', "utf16le").swap16()],
  ["a Latin-1 file that an editor turned into UTF-8", bytes('\ufeff%% coding: latin-1\n"é".')],
])("takes %s", (_, file) => expect(parseAll(file, ERLANG)).toEqual([[233]]));

test.each([
  ["little", Buffer.from("a.", "utf16le")],
  ["big", Buffer.from("a.", "utf16le").swap16()],
])("%s-endian UTF-16 with no mark is refused, with the cause", (_, file) => {
  expect(() => parseAll(file, ERLANG)).toThrow("UTF-16 with a byte order mark");
});

test("says where a file is not UTF-8, and how to declare Latin-1", () => {
  const error = thrown(() => parseAll(bytes("a.\n'b", 0xe9, "'."), ERLANG));
  expect(error).toMatchObject({ code: "bad_syntax", line: 2, column: 3 });
  expect(error.message).toContain("%% coding: latin-1");
});

test("Elixir is the default, with a term to a line", () => {
  expect(parseAll(bytes("# a comment\n%{a: 1}\n\n:b"))).toEqual([ex`%{a: 1}`, atom("b")]);
  expect(parseAll(bytes('# % coding: latin-1\n"é"'))).toEqual(["é"]);
  expect(() => parseAll("1 2")).toThrow(ParseError);
});

test("Erlang without the option says to give it", () => {
  const advises = (...args) => thrown(() => parseAll(...args)).message.includes('syntax: "erlang"');
  expect([advises("{a, 1}."), advises("%{a: }"), advises("{a, 1}.", { syntax: "elixir" })]).toEqual(
    [true, false, false],
  );
});

test("the limits are for all the terms together", () => {
  const options = { ...ERLANG, maxMemory: 20_000 };
  expect(parseAll("{a, b}. ".repeat(10), options)).toHaveLength(10);
  expect(thrown(() => parseAll("{a, b}. ".repeat(1000), options)).code).toBe("too_much_memory");
  expect(thrown(() => parseAll(new Uint8Array(2 ** 28 + 1))).code).toBe("too_large");
});

test.each([[1], [null], ["1", null], [bytes("1"), { syntax: "gleam" }]])(
  "refuses %j %j",
  (...args) => expect(() => parseAll(...args)).toThrow(ArgumentError),
);
