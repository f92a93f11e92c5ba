// Files, and what `file:consult` gives for each: `undefined` is an error. The live suite holds this
// table to the BEAM.
import { atom, charlist, ex, float, tuple } from "beamterms";
import { bytes } from "../support/bytes.js";

const latin1 = (text) => Buffer.from(text, "latin1");

export const CONSULTED = [
  ["an empty file", bytes(), []],
  ["comments alone", bytes("%% a\n% b"), []],
  [
    "terms on one line and on several",
    bytes("a. {b,\n 1}.\n1.5.\t2."),
    [atom("a"), ex`{:b, 1}`, float(1.5), 2],
  ],
  ["a comment straight after the full stop", bytes("1.% one\n2.%"), [1, 2]],
  [
    "full stops in strings and characters",
    bytes("\"a. b\". $.. 'c. '."),
    [charlist("a. b"), 46, atom("c. ")],
  ],
  ["CRLF", bytes("{a,\r\n1}.\r\nb.\r\n"), [ex`{:a, 1}`, atom("b")]],
  ["no-break spaces", bytes("{a,\u00a01}.\u00a0b."), [ex`{:a, 1}`, atom("b")]],
  [
    "a rebar.lock",
    bytes(
      '{"1.2.0",\n[{<<"jsx">>,{pkg,<<"jsx">>,<<"3.1.0">>},0}]}.\n[\n{pkg_hash,[\n {<<"jsx">>, <<"D1">>}]}\n].\n',
    ),
    [
      tuple(charlist("1.2.0"), ex`[{"jsx", {:pkg, "jsx", "3.1.0"}, 0}]`),
      ex`[pkg_hash: [{"jsx", "D1"}]]`,
    ],
  ],
  ["UTF-8", bytes('"é語". <<"é">>. <<"é"/utf8>>.'), [[233, 35_486], bytes(233), "é"]],
  ["Latin-1 that says so", latin1('%% -*- coding: latin-1 -*-\n"é\x80".'), [[233, 128]]],
  ["Latin-1 that does not say so", latin1('"é".\n'), undefined],
  ["Latin-1 that says so too late", latin1('\n\n%% coding: latin-1\n"é".\n'), undefined],
  ["a last term with no full stop", bytes("1.\n12"), undefined],
  ["a file that ends inside a term", bytes("1.\n{a,"), undefined],
  ["two terms with no full stop between them", bytes("{a}\n{b}."), undefined],
  ["a full stop with no blank after it", bytes("{a}.{b}."), undefined],
  ["a full stop alone", bytes("1.\n.\n"), undefined],
  ["a variable", bytes("{a, B}."), undefined],
  ["an expression", bytes("1 + 2."), undefined],
  ["a call", bytes('os:getenv("A").'), undefined],
] as const;
