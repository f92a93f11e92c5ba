import { Atom, ExternalFun, inspect, parse, strictEqual, type Term } from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { PREPENDED } from "../../src/terms/print/quoting.js";
import { elixirTerm, TEXT_TYPES } from "../arbitraries.js";
import type { Check } from "../check.js";
import { withReadableEscapes } from "../elixir-version.js";
import { hasUnsettledKeys, holds } from "../vm-dependent.js";

type Width = number | null;

const columns = fc.oneof(fc.constant(80), fc.integer({ min: 1, max: 120 }));
const width = fc.option(columns, { freq: 3 });
const erlangTerm = arbitraryTerm({ types: TEXT_TYPES });

// The places where the BEAM cannot read its own output, which `inspect`'s doc comment lists.
const isTextual = (term: Term) => term instanceof Atom || typeof term === "string";
const withoutAtom = (isOdd: (name: string) => boolean) => (term: Term) =>
  !holds(term, (part) => part instanceof Atom && isOdd(part.name));
const elixirPrintsReadably = (term: Term) =>
  withoutAtom((name) => /[\x80-\x9f]/.test(name))(term) &&
  !holds(term, (part) => isTextual(part) && String(part).search(PREPENDED) >= 0);
const elixirCanRead = withoutAtom((name) => Buffer.byteLength(name) > 255);
const erlangCanRead = withoutAtom((name) => /[\ufffe\uffff]/.test(name));
const erlangPrintsReadably = (term: Term) =>
  !holds(term, (part) => part instanceof ExternalFun && /\P{ASCII}/u.test(part.name));

const SIZE = { runs: 100_000, recorded: 250 };

/** The BEAM reads what we print as the same term. A replay shows that we still print that. */
function readByBeam(syntax: "elixir" | "erlang", terms: fc.Arbitrary<Term>) {
  const print = (term: Term, at: Width) => inspect(term, { syntax, width: at ?? undefined });
  return {
    ...SIZE,
    name: `text-read-by-${syntax}`,
    runtime: syntax,
    call: syntax === "elixir" ? "ElixirJudge.read" : ":text_judge.read",
    inputs: fc.tuple(terms, width).map(([term, at]) => [term, at, print(term, at)]),
    ours: (term: Term, at: Width, text: string) => print(term, at) === text,
    // The judge answers whether it read the term back, which it always should.
    allowConstant: true,
  };
}

export default [
  {
    ...SIZE,
    name: "text-inspect",
    runtime: "elixir",
    call: "ElixirJudge.print",
    inputs: fc.tuple(
      elixirTerm.filter((term) => !hasUnsettledKeys(term) && elixirPrintsReadably(term)),
      width,
    ),
    ours: (term: Term, at: Width) => inspect(term, { width: at ?? undefined }),
    equal: (ours: string, theirs: string) => ours === withReadableEscapes(theirs),
  },
  {
    ...SIZE,
    name: "text-parse-elixir",
    runtime: "elixir",
    call: "ElixirJudge.print",
    inputs: fc.tuple(elixirTerm, width),
    ours: (term: Term) => term,
    equal: (term: Term, text: string) => strictEqual(parse(text), term),
  },
  {
    ...SIZE,
    name: "text-parse-erlang",
    runtime: "erlang",
    call: ":text_judge.print",
    inputs: fc.tuple(erlangTerm.filter(erlangPrintsReadably), columns),
    ours: (term: Term) => term,
    equal: (term: Term, texts: string[]) =>
      texts.every((text) => strictEqual(parse(text, { syntax: "erlang" }), term)),
  },
  readByBeam("elixir", elixirTerm.filter(elixirCanRead)),
  readByBeam("erlang", erlangTerm.filter(erlangCanRead)),
] satisfies Check[];
