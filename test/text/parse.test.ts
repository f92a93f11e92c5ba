import {
  atom,
  bitstring,
  erl,
  ex,
  externalFun,
  float,
  improperList,
  inspect,
  ParseError,
  parse,
  struct,
  TermMap,
  tuple,
} from "beamterms";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

// interop/checks/literals.ts has each form of literal, with the BEAM's own reading of it.

test("allows comments, trailing commas, a BOM and CRLF", () => {
  expect(parse("\ufeff# note\r\n[\r\n  {1,}, # one\r\n  %{a: 1,},\r\n]\r\n")).toEqual([
    tuple(1),
    TermMap.from([[atom("a"), 1]]),
  ]);
  expect(parse("% note\n[1, 2,].\n", { syntax: "erlang" })).toEqual([1, 2]);
});

test("reads a struct that nothing has defined", () => {
  expect(parse("%My.User{id: 1}")).toEqual(struct("My.User", { id: 1 }));
});

// interop/checks/struct-survey.ts has each of Elixir's structs, with its defaults.
test("a literal that Elixir would refuse gets no defaults", () => {
  expect(parse('%Task{title: "a"}')).toEqual(struct("Task", { title: "a" }));
  expect(parse("%Version{major: 1}")).toEqual(struct("Version", { major: 1 }));
  expect(parse('%:"Erlang.URI"{}').size).toBe(1);
});

test("no two structs share a default that could be changed", () => {
  const [first, second] = parse("[%File.Stream{}, %File.Stream{}]");
  expect(first.fetch(atom("modes"))).toEqual([]);
  expect(first.fetch(atom("modes"))).not.toBe(second.fetch(atom("modes")));
});

test("a DateTime in a far year must be valid", () => {
  expect(thrown(() => parse("#DateTime<10100-02-29 00:00:00Z>")).code).toBe("bad_syntax");
});

test("a syntax error gives the line, the column, the line itself and what was expected", () => {
  const error = thrown(() => parse("[1,\n 2 3]"));
  expect(error).toBeInstanceOf(ParseError);
  expect([error.code, error.line, error.column]).toEqual(["bad_syntax", 2, 4]);
  expect(error.message).toBe(
    'expected "," or "]", found "3" (at line 2, column 4)\n   2 3]\n     ^',
  );
});

test.each([
  ["elixir", "[#PID<0.1.0>]", "#PID<…>"],
  ["elixir", "[#shop:item{id = 1},\n 2]", "a native record"],
  ["elixir", "[1,\n #'Elixir.Shop':'Item'{}\n]", "a native record"],
  ["elixir", "#Function<1.2/1 in M>", "#Function<…>"],
  ["elixir", "{:ok, user}", "the variable user"],
  ["elixir", 'System.cmd("ls", [])', "a call of System.cmd"],
  ["elixir", '"a#{b}"', "an interpolation"],
  ["elixir", "fn -> 1 end", "an anonymous function"],
  ["elixir", "~r/a/", "the sigil ~r"],
  ["elixir", 'Regex.compile!("a", [])', "only a BEAM can compile"],
  ["elixir", "#Stream<[enum: 1..2, funs: []]>", "it holds functions"],
  ["elixir", "#DateTime<2024-06-01 00:00:00+02:00 CEST Europe/Paris>", "summer time"],
  ["elixir", "#My.User<id: 1, ...>", "structs: false"],
  ["erlang", "<0.1.0>", "a pid"],
  ["erlang", "{ok, User}", "the variable User"],
  ["erlang", "os:cmd(a)", "a call"],
  ["erlang", "#user{id = 1}", "a record"],
])("%s %s is named as what text cannot rebuild", (syntax, text, words) => {
  const error = thrown(() => parse(text, { syntax }));
  expect(error.code).toBe("not_a_literal");
  expect(error.message).toContain(words);
});

test.each([
  ["elixir", "[1, 2, ...]", "limit: :infinity"],
  ["elixir", '"abc" <> ...', "limit: :infinity"],
  ["erlang", "[1,2|...]", "io:format"],
])("%s %s was cut short, and the message says how to print it whole", (syntax, text, advice) => {
  const error = thrown(() => parse(text, { syntax }));
  expect(error.code).toBe("cut_short");
  expect(error.message).toContain(advice);
});

test("an interpolated value is a term, never text to parse", () => {
  const hostile = '"}, System.halt(), #{';
  expect(ex`{:ok, ${hostile}}`).toEqual(tuple(atom("ok"), hostile));
  expect(erl`[${null} | ${hostile}]`).toEqual(improperList([null], hostile));
  expect(() => ex`"a ${hostile}"`).toThrow("whole term");
});

test.each(["elixir", "erlang"])("%s goes 1,000 deep both ways, and says so past that", (syntax) => {
  const text = (depth) => "{".repeat(depth) + "}".repeat(depth);
  const term = parse(text(1000), { syntax });
  expect(inspect(term, { syntax })).toBe(text(1000));
  expect(thrown(() => parse(text(50_000), { syntax })).code).toBe("too_deep");
  const deeper = Array.from({ length: 50_000 }).reduce((inner) => [inner], term);
  expect(thrown(() => inspect(deeper, { syntax })).code).toBe("too_deep");
});

test("a few characters cannot ask for a huge binary", () => {
  expect(thrown(() => parse("<<0::size(8_000_000_000)>>")).code).toBe("too_large");
});

test.each([
  [[1, [2, 3], 4], { limit: 3 }, "[1, [2, ...], ...]"],
  [struct("A", { b: 1 }), { structs: false }, "%{__struct__: A, b: 1}"],
  [struct("A", { z: 1, b: 2 }), {}, "%A{b: 2, z: 1}"],
  ["\u202e\x1b[2J#{", {}, '"\\u202E\\e[2J\\#{"'],
  ['\u0600"', {}, '"\\u{0600}\\""'],
  [atom("\x85"), {}, ':"\\u0085"'],
  [
    [float(1), bitstring(bytes(0xa0), 3), externalFun("m", "f", 1)],
    { syntax: "erlang" },
    "[1.0,<<5:3>>,fun m:f/1]",
  ],
])("inspect of %o with %o", (term, options, text) => {
  expect(inspect(term, options)).toBe(text);
});
