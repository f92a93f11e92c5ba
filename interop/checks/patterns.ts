import { decode, encode, ParseError, type Term, TermMap } from "beamterms";
import * as s from "beamterms/schema";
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

const crossed = (values: string, specifiers: string) =>
  values.split(" ").flatMap((value) => specifiers.split(" ").map((how) => `<<${value}::${how}>>`));

/** We refuse a segment that is too small for its value, where Elixir never matches it. */
const SEGMENTS = [
  ...crossed("0 1 -1 127 128 -128 -129 255 256", "0 signed-1 unsigned signed 2*4"),
  ...crossed("0.1 -0.0 2047 2049 65504 65536 5.960464477539063e-8 3.0e-8", "float-16"),
  ...crossed("0.1 0.5 16777216 16777217 1.0e300", "float-32 float"),
];

function bindings(text: string, names: string[], terms: Term[]): Term[] {
  const pattern = s.pattern(text, Object.fromEntries(names.map((name) => [name, s.term])));
  return terms.map((term) =>
    s
      .match(term)
      .on(pattern, (bound) => TermMap.from(Object.entries(bound)))
      .otherwise(() => null),
  );
}

function compiles(text: string): boolean {
  try {
    s.pattern(text);
    return true;
  } catch (error) {
    if (error instanceof ParseError) return false;
    throw error;
  }
}

/** A term with each of its binaries as bytes, which `decode` gives under `binaries: "bytes"`. */
const asBytes = (term: Term) => decode(encode(term), { binaries: "bytes" });

const cases = {
  runtime: "elixir",
  call: "PatternJudge.bindings",
  inputs: patternCases,
  // Before OTP 27, 0.0 matches -0.0.
  minOtp: 27,
} as const;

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
] satisfies Check[];
