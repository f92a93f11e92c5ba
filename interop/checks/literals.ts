// The forms of literal that people write and the BEAM's printers do not.
import { parse } from "beamterms";
import type { Check } from "../check.js";

const lines = (text: TemplateStringsArray) => text.raw[0].trim().split("\n");

export const ELIXIR_LITERALS = [
  ...lines`
[1_000, 0xFF_ff, 0o17, 0b101, -0x10, +3, - 4, 007, 123456789012345678901234567890]
[1.0e3, 1.0E-3, 1_0.0_1e+1_0, -0.0, 0.1, 1.0e-400]
[?a, ?\n, ?\s, ?\0, ?é, ?😀, ?\\, ?#]
"\a\b\d\e\f\n\r\s\t\v\0\\\"\#{}\q"
["\x41\xFF", "\u00e9\u{1F600}\u{9}", "\xC3\xA9"]
[:a?, :a!, :a@b, :_, :"a b", :"\n", :+, :<<>>, :%{}, :..., :nil, :é, :日本, :Foo]
[Foo.Bar, Elixir, Elixir.Foo, Elixir.Elixir.Foo, :"Elixir.foo"]
[a: 1, "b c": 2, Foo: 3, +: 4, nil: 5]
[[1, 2, a: 1], {1, a: 1, b: 2}, [1 | 2], [1 | [2 | [3]]], [[] | []]]
%{1 => 2, 1.0 => 3, "a" => %{}, b: 1, b: 2}
[1..2, 2..1//-1, -1..-5//-2, (1)..(3), ..]
[MapSet.new(), MapSet.new([1, 1, 1.0]), MapSet.new([a: 1])]
[~D[2024-02-29], ~D[-0001-01-01], ~T[01:02:03], ~T[01:02:03.010], ~N[2024-02-29T01:02:03.1]]
[~U[2024-02-29 01:02:03Z], ~U[2024-02-29T01:02:03.123456789+00:00]]
[~s(a"b\n), ~S|a\n#{b}|, ~s/a\/b/, ~c"aé", ~C[a\n], ~s'a', ~s{a}, ~s<a>]
[~w(a b  c), ~w(a b)a, ~w[a b]c, ~W(a\n b)]
[<<>>, <<1, 256, -1>>, <<1::1, 5::size(3)>>, <<258::16>>, <<258::little-16>>, <<-2::signed-size(12)>>]
[<<1::size(2)-unit(8)>>, <<1::2*8>>, <<1.5>>, <<1.5::float-32>>, <<1.5::float-16-little>>]
[<<"é", 1>>, <<233::utf8>>, <<"é😀"::utf16>>, <<?a::utf32-little>>, <<"abc"::binary>>, << <<1::1>>::bits, 1>>]
[<<-1::70>>, <<1::3, -2::little-70>>, <<1::1, 0::40, 1::1>>, <<-9007199254740991::little-61>>, <<5::0>>]
[<<1::5, 0x1234567890ABCDEF012::100>>, <<-0x1234567890ABCDEF012::little-99>>, <<0x1234567890ABCDEF012::37>>]
[<<1::3, "aé€😀", 0x10FFFF::utf8>>, <<1::7, "é, and a text of over thirty-two characters">>]
[<<255, 255, 255>>, <<0::1>>, <<0::9>>, << << <<255>>::binary, 0::4>>::bits, <<0::4>>::bits>>, "\xFF😀\xC3"]
[%{%{a: 1} => 1, %{a: 1.0} => 2, [%{}] => 3, %{a: 1} => 4}, MapSet.new([%{b: 1}, %{a: 1}, %{b: 1}])]
[&Enum.map/2, &:lists.sort/1, &:erlang.+/2, &:"a b"."c d"/0]
`,
  '"""\n  a "quoted"\n    b\\n\\\n  c\n  """',
  '~S"""\n a\\n#{b}\n """',
  "~c'''\n  a\n  '''",
  "# comment\n[\n  1, # one\n  2,\n]",
];

export const ERLANG_LITERALS = [
  ...lines`
[1_000, 16#fF, 2#1_01, 36#zz, -8#17, +3, 007, 123456789012345678901234567890]
[1.0e3, 1.0E-3, 1_0.0_1e+1_0, -0.0, 0.1]
[$a, $\n, $\s, $\101, $\x41, $\x{1F600}, $\^A, $é, $%]
"\b\d\e\f\n\r\s\t\v\0\12\\\"\x41\x{1F600}\^a"
["a" "b", "", "日本"]
[a@b, aB_1, 'a b', 'A', '\n', '', é, 'fun', nil]
[[1 | 2], [1 | [2 | "a"]], {}, {{}}, (1)]
#{1 => 2, 1.0 => 3, a => #{}, a => 2}
[<<>>, <<1, 256, -1>>, <<1:1, 5:3>>, <<258:16/little>>, <<1:2/unit:8>>, <<-2:12/signed>>]
[<<"é">>, <<"é"/utf8>>, <<"é😀"/utf16-little>>, <<1.5/float>>, <<1.5:32/float>>, <<<<1:1>>/bits, <<"ab">>/binary>>]
[<<1:1, <<"abc">>:11/bits>>, <<<<"abc">>:2/binary>>, <<<<"abcd">>/binary-unit:16>>, <<"ab":9/little>>]
[3#2101201210210210120120120121021021, 32#vvvvvvvvvvvv0123456789abcdef, 36#000zyxwvutsrqponmlkjihgfedcba]
[<<3.0e-8:16/float, 6.1e-5:16/float, 2049:16/float, 2051:16/float, -65519:16/float, 65520:16/float, 1.0e300:16/float>>]
[fun lists:sort/1, fun 'a b':'C'/0]
[~"é\n", ~b[a], ~B(a\n), ~s"é", ~S/a\n/]
[2#0.101, 16#a.8#e1]
`,
  '"""\n  a "quoted"\n    b\\n\n  """',
  "% comment\n[1, % one\n 2].",
];

function literals(syntax: "elixir" | "erlang", texts: string[]): Check {
  return {
    name: `literals-${syntax}`,
    runtime: syntax,
    call: `:beamterms_server.eval_${syntax}`,
    inputs: texts.map((text) => [text, []]),
    ours: (text: string) => parse(text, { syntax }),
    runs: texts.length,
    recorded: texts.length,
    minOtp: 28,
  };
}

export default [literals("elixir", ELIXIR_LITERALS), literals("erlang", ERLANG_LITERALS)];
