import { atom, decode, encode, ParseError, parse, type Term, TermMap } from "beamterms";
import * as s from "beamterms/schema";
import { bitPatternCases } from "../bit-pattern-cases.js";
import type { Check } from "../check.js";
import { patternCases } from "../pattern-cases.js";

const lines = (text: TemplateStringsArray) => text.raw[0].trim().split("\n");

/** What Elixir does not compile, and the nearest forms that it does. */
const BORDERLINE = lines`
%{a: 1, a: 2}
%{:a => 1, a: 2}
%{-1 => 1, -1 => 2}
%{A => 1, :"Elixir.A" => 2}
%{%{a: 1, a: 2} => 1}
%{1 => 1, 1.0 => 2, 0.0 => 3, -0.0 => 4}
[a: 1, a: 2]
%{_k => 1}
%{{1, _} => 1}
%{"a" <> _ => 1}
%{"a" <> "b" => 1, [1] ++ [2] => 2}
%{_m | a: 1}
%Date{"year" => 1}
%Date{:year => 1}
%_{"year" => 1}
%{a: 1, 2 => 3}
{a: 1}
[_ | _, _]
[_ | _,]
[a: _ | _]
[1 | 2] ++ _
_ ++ [1]
[1 | [2]] ++ [3] ++ _
_ <> "a"
"a" <> 1
"a" <> (_a = "b")
("a" <> _) <> "b"
("a" <> "b") <> _
<<1::3>> <> _
"a" <> <<1::3>>
<<"ab"::binary-size(1)>>
<<"ab"::binary, 1>>
<<?a::utf8-signed>>
<<1::signed-unsigned>>
<<1.5::float-signed>>
1..5//0
:a..5//1
_.._//_
-_a
-(-1)
-(1)
1 + 2
_a = {_a}
{_a, 1} = {1, _a}
_a = _b = _a
{_a = {_b}, _b}
_ = {_}
^_a
_a.b
_f(1)
MapSet.new([1])
Decimal.new("1")
&Enum.map/2
~r/a/
"#{1}"
_a@b
Éa
end
__ENV__
()
{1, 2`;

/** The same for segments with variables. */
const BORDERLINE_SEGMENTS = lines`
<<_a::binary, 1>>
<<_a::bits, "">>
<<_a::binary, (<<>>)>>
<<_a::binary-unit(8), 1>>
<<(<<_a::binary>>), 1>>
<<1, (<<_a::binary>>)>>
<<_a::binary>> <> "a"
<<_a>> <> "a" <> <<_b::binary>>
<<_a::4>> <> _
"a" <> <<_a::4>>
"a" <> <<_a::4, _b::4>>
<<_a::binary-1*4>> <> _
"a" <> <<_a::bits>>
"a" <> <<_n, _a::_n*8>>
"a" <> <<_n, _a::binary-size(_n)>>
<<"a" <> _a>>
<<_a::size(_n)>>
<<_a::size(_a)>>
<<_a::size(_)>>
<<_a::size(_n), _n>>
<<_n, _n::size(_n)>>
<<_n, _a::_n>>
<<_n, _a::(_n)>>
<<_n, _a::_n*8>>
<<_n, _a::_n*2*4>>
<<_n, _a::8*_n>>
<<_n, _a::size(_n)*8>>
<<_n, _a::(_n + 1)>>
<<_n, _a::binary-unit(_n)>>
<<_n, _a::size(_n)-8>>
<<_n, _a::size(f(_n))>>
<<_n, _a::size(div(_n))>>
<<_n, (<<_a::size(_n)>>)>>
<<(<<_n>>), _a::size(_n)>>
<<_n>> <> <<_a::binary-size(_n)>>
{_n, <<_a::size(_n)>>}
{_n, <<_n, _a::size(_n)>>}
{<<_n, _a::size(_n)>>, _n}
<<_n, 1.5::integer-size(_n)>>
<<_n, 1::binary-size(_n)>>
<<_n, "a"::size(_n)>>
<<_a::8-8>>
<<_a::8-16>>
<<_a::(4*2)>>
<<_a::(binary-size(1))>>
<<_a::size 8>>
<<_a::size(8) - integer>>
<<_a::unit(8)>>
<<_a::8*1-unit(2)>>
<<_a::float-8>>
<<_a::float-unit(8)>>
<<_a::float-signed>>
<<_a::integer-float>>
<<_a::binary-bytes>>
<<_a::binary-bits>>
<<_a::big-little>>
<<_a::binary-little>>
<<_a::binary-signed>>
<<_a::bits-unit(1)>>
<<_a::bits-1*8>>
<<_a::utf8-8>>
<<_a::utf16-unsigned>>
<<_a::string>>
<<"a"::integer>>
<<"a"::utf8-8>>
<<(<<_a>>)::8>>
<<(<<_a>>)::utf8>>
<<(_a = 1)>>
<<:a>>
<<{_a}>>
<<[_a]>>
%{<<_a>> => 1}`;

/** A pin in each place that takes one, with terms that differ from its value only a little. */
const PINNED = lines`
^pin
{^pin, ^pin}
[_ | ^pin]
%{^pin => _}
%{^pin => 1, 1 => _}
%^pin{}
^pin.._//_
{pin, ^pin}
^pin = [_]
^pin <> _`;
const PIN_VALUES = lines`
1
1.0
"a"
[1]
Range
%{1 => 1}`.map((text) => parse(text));
const PIN_TERMS = [
  ...PIN_VALUES,
  ...(parse(`[{1, 1}, {1, 1.0}, {2, 1}, [0, 1], [0 | 1], [1.0], "ab", 1..2,
    %{1 => 1, 2 => 2}, %{1.0 => 1, 1 => 2}, %{%{1 => 1} => 1}]`) as Term[]),
];

const crossed = (values: string, specifiers: string) =>
  values.split(" ").flatMap((value) => specifiers.split(" ").map((how) => `<<${value}::${how}>>`));

/** We refuse a segment that is too small for its value, where Elixir never matches it. */
const SEGMENTS = [
  ...crossed("0 1 -1 127 128 -128 -129 255 256", "0 signed-1 unsigned signed 2*4"),
  ...crossed("0.1 -0.0 2047 2049 65504 65536 5.960464477539063e-8 3.0e-8", "float-16"),
  ...crossed("0.1 0.5 16777216 16777217 1.0e300", "float-32 float"),
];

function bindings(text: string, names: string[], terms: Term[], pins?: TermMap): Term[] {
  const schemas = Object.fromEntries(names.map((name) => [name, s.term]));
  const pattern = s.pattern(text, schemas, Object.fromEntries(pins ?? []));
  return terms.map((term) =>
    s
      .match(term)
      .on(pattern, (bound) => TermMap.from(Object.entries(bound)))
      .otherwise(() => null),
  );
}

const REFUSED = atom("refused");

function bindingsOrRefusal(...args: Parameters<typeof bindings>): Term {
  try {
    return bindings(...args);
  } catch (error) {
    if (error instanceof ParseError) return REFUSED;
    throw error;
  }
}

const compiles = (text: string) => bindingsOrRefusal(text, [], []) !== REFUSED;

/** A term with each of its binaries as bytes, which `decode` gives under `binaries: "bytes"`. */
const asBytes = (term: Term) => decode(encode(term), { binaries: "bytes" });

const cases = {
  runtime: "elixir",
  call: "PatternJudge.bindings",
  inputs: patternCases,
  // Before OTP 27, 0.0 matches -0.0.
  minOtp: 27,
} as const;

const compiled = {
  runtime: "elixir",
  call: "PatternJudge.compiled_bindings",
  ours: bindingsOrRefusal,
  minOtp: 27,
} as const;

const all = (inputs: Term[][]) => ({ inputs, runs: inputs.length, recorded: inputs.length });

export default [
  { ...cases, name: "patterns", ours: bindings, runs: 4000, recorded: 200 },
  {
    ...cases,
    name: "patterns-on-bytes",
    inputs: patternCases.filter(([text]) => /"|<</.test(text as string)),
    ours: (text: string, names: string[], terms: Term[]) =>
      bindings(text, names, terms.map(asBytes)),
    runs: 1000,
    recorded: 50,
  },
  {
    name: "patterns-compile",
    runtime: "elixir",
    call: "PatternJudge.compiles?",
    inputs: BORDERLINE.map((text) => [text]),
    ours: compiles,
    runs: BORDERLINE.length,
    recorded: BORDERLINE.length,
    minOtp: 27,
  },
  {
    name: "patterns-segments",
    runtime: "elixir",
    call: "PatternJudge.matches_itself?",
    inputs: SEGMENTS.map((text) => [text]),
    ours: compiles,
    runs: SEGMENTS.length,
    recorded: SEGMENTS.length,
    minOtp: 27,
  },
  { ...compiled, name: "patterns-bits", inputs: bitPatternCases, runs: 300, recorded: 200 },
  {
    ...compiled,
    name: "patterns-bits-on-bytes",
    inputs: bitPatternCases,
    ours: (text: string, names: string[], terms: Term[], pins: TermMap) =>
      bindingsOrRefusal(text, names, terms.map(asBytes), pins),
    runs: 50,
    recorded: 30,
  },
  {
    ...compiled,
    name: "patterns-bits-compile",
    ...all(BORDERLINE_SEGMENTS.map((text) => [text, [], [], TermMap.from([])])),
  },
  {
    ...compiled,
    name: "patterns-pins",
    ...all(
      PINNED.flatMap((text) =>
        PIN_VALUES.map((value) => [
          text,
          /[^^]pin/.test(text) ? ["pin"] : [],
          PIN_TERMS,
          TermMap.from([["pin", value]]),
        ]),
      ),
    ),
  },
] satisfies Check[];
