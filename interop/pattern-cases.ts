// Elixir patterns, each with terms that match it or nearly do.
import { atom, isBinary, isMap, parse, type Term, TermMap, toBytes, tuple } from "beamterms";
import fc from "fast-check";
import { cons } from "../src/terms/improper-list.js";
import { chooser, nearby } from "./nearby.js";

const words = (text: TemplateStringsArray) => text.raw[0].trim().split(/ {2}|\n/);

const LITERALS = words`
0  1  -1  +2  -(3)  0xFF  1_000  ?a  -?a  9007199254740993  -18446744073709551616
1.0  -1.0  0.0  +0.0  -0.0  1.5  1.0e20  :ok  :error  :"a b"  :+  nil  true  false  Foo.Bar
""  "a"  "é😀"  "\xFF"  ~s(a)  ~c""  ~c"aé"  ~w(a b)a  ~w(a b)  []  {}
~D[2024-02-29]  ~T[01:02:03.010]  ~N[2024-02-29 01:02:03]  ~U[2024-02-29 01:02:03Z]
1..5  5..1//-2  (..)  <<>>  <<97>>  <<1::3>>  <<258::little-16, -1::signed>>  <<"é"::utf16>>
<<0.5::float-16, 1.5::float-32>>  <<-0.0>>  <<"a", 233::utf8, 1::1>>`;
/** No two are equal. */
const KEYS = words`
:a  :b  "a"  1  1.0  0.0  -0.0  nil  {1, :a}  [1 | 2]  ~c"a"  %{}  %{a: 1}  <<255>>  ~D[2024-02-29]`;
const PREFIXES = words`""  "a"  "ab"  "é"  "😀"  ~s(a)  <<195>>  <<240, 159>>  <<255>>`;
const RESTS = words`""  "a"  "b"  "é"  <<169>>  <<152, 128, 97>>  <<255>>  <<1::3>>`;
const VALUES = words`0  1  1.0  0.0  -0.0  :a  nil  "a"  <<255>>  []  [1]  [1.0]  [1 | 2]  {1}  %{a: 1}`;
const NAMES = words`x  x  y  ok?  constructor  é  _seen  _seen  __proto__`;
const MODULES = ["PatternJudge.User", "Date"];
const TERMS_PER_PATTERN = 6;

const STRUCT = atom("__struct__");

/** A pattern's text, and a function that draws a term for it. */
interface Sample {
  readonly text: string;
  readonly draw: () => Term;
}

/** `[text, names, terms]`, where `names` are the variables to report. */
function patternCase(numbers: number[]): Term[] {
  const choose = chooser(numbers);
  const oneIn = (count: number) => choose(...Array(count).keys()) === count - 1;
  const few = <T>(make: () => T) => Array.from({ length: choose(0, 1, 2, 2, 3) }, make);
  const some = <T>(items: T[]) => [...new Set(few(() => choose(...items)))];
  const value = () => parse(choose(...VALUES));
  const texts = (samples: Sample[]) => samples.map(({ text }) => text).join(", ");
  const draws = (samples: Sample[]) => samples.map(({ draw }) => draw());

  const names = new Set<string>();
  /** What each variable stands for in the term that is being drawn. */
  const bound = new Map<string, Term>();
  let aliases = 0;
  let strays = false;

  const variable = (fresh: () => Term = value, name = choose("_", ...NAMES)): Sample => {
    if (name !== "_" && name !== "_seen") names.add(name);
    const draw = () => {
      if (name === "_" || !bound.has(name)) bound.set(name, fresh());
      return bound.get(name)!;
    };
    return { text: name, draw };
  };

  const literal = (): Sample => {
    const text = choose(...LITERALS);
    const term = parse(text);
    return { text, draw: () => (isMap(term) && oneIn(3) ? term.put(atom("z"), 1) : term) };
  };

  const prefixed = (): Sample => {
    const prefixes = [choose(...PREFIXES), ...(oneIn(4) ? [choose(...PREFIXES)] : [])];
    const rest = variable(() => parse(choose(...RESTS)));
    const draw = () => {
      const end = rest.draw();
      const bytes = [...prefixes.map((text) => parse(text)), end].flatMap((part) =>
        isBinary(part) ? [...toBytes(part)] : [],
      );
      return isBinary(end) ? Uint8Array.from(bytes) : end;
    };
    return { text: [...prefixes, rest.text].join(" <> "), draw };
  };

  const range = (): Sample => {
    const end = () => (oneIn(3) ? { text: "2", draw: () => 2 } : variable());
    const parts = [variable(), end(), ...(oneIn(2) ? [end()] : [])];
    const [first, last, step] = parts.map(({ text }) => text);
    const draw = () => {
      const [from, to, by = 7] = draws(parts);
      const fields = { __struct__: atom("Elixir.Range"), first: from, last: to, step: by };
      return TermMap.from(Object.entries(fields).map(([name, term]) => [atom(name), term]));
    };
    return { text: `${first}..${last}${step ? `//${step}` : ""}`, draw };
  };

  const pairs = (depth: number): Sample[] =>
    few(() => {
      const [key, inner] = [choose("a", "b", "ok?"), sample(depth)];
      return { text: `${key}: ${inner.text}`, draw: () => tuple(atom(key), inner.draw()) };
    });

  const tupleOf = (depth: number): Sample => {
    const elements = few(() => sample(depth));
    const options = elements.length > 0 && oneIn(5) ? pairs(depth) : [];
    const draw = () => tuple(...draws(elements), ...(options.length > 0 ? [draws(options)] : []));
    return { text: `{${texts([...elements, ...options])}}`, draw };
  };

  const list = (depth: number): Sample => {
    const elements = [...few(() => sample(depth)), ...(oneIn(2) ? pairs(depth) : [])];
    return { text: `[${texts(elements)}]`, draw: () => draws(elements) };
  };

  const withTail = (depth: number): Sample => {
    const heads = [sample(depth), ...(oneIn(2) ? [sample(depth)] : [])];
    const tail = oneIn(2) ? variable() : sample(depth);
    const text = oneIn(4)
      ? `[${texts(heads)}] ++ (${tail.text})`
      : `[${texts(heads)} | ${tail.text}]`;
    return { text, draw: () => cons(draws(heads), tail.draw()) };
  };

  /** Each entry is `[text before the value, key, value]`. A term often has other keys too. */
  const mapOf = (name: string, entries: [string, Term, Sample][], module?: Sample): Sample => {
    const text = entries.map(([label, , inner]) => `${label} ${inner.text}`).join(", ");
    const draw = () =>
      TermMap.from([
        ...Array.from({ length: choose(0, 0, 0, 0, 1, 1, 2, 33) }, (_, i) => [10 + i, i]),
        ...(module ? [[STRUCT, module.draw()]] : []),
        ...entries.map(([, key, inner]) => [key, inner.draw()]),
      ]);
    return { text: `%${name}{${text}}`, draw };
  };

  const map = (depth: number) =>
    mapOf(
      "",
      some(KEYS).map((key) => [`${key} =>`, parse(key), sample(depth)]),
    );

  const struct = (depth: number) => {
    const module = () => (strays && oneIn(4) ? value() : parse(choose(...MODULES)));
    const user = { text: MODULES[0], draw: () => (strays ? module() : parse(MODULES[0])) };
    const name = oneIn(2) ? user : variable(module);
    const fields = some(["id", "name", "ok?"]);
    return mapOf(
      name.text,
      fields.map((field) => [`${field}:`, atom(field), sample(depth)]),
      name,
    );
  };

  const aliased = (depth: number): Sample => {
    const [inner, name] = [sample(depth), variable(value, `whole${aliases++}`).text];
    const text = choose(`${inner.text} = ${name}`, `${name} = (${inner.text})`);
    return { text, draw: inner.draw };
  };

  function sample(depth: number, isRoot = false): Sample {
    const leaves = [literal, literal, () => variable(), () => variable(), prefixed];
    const containers = [tupleOf, tupleOf, list, withTail, withTail, map, struct, aliased];
    const kinds = isRoot ? containers : [...leaves, ...leaves, ...(depth > 0 ? containers : [])];
    const { text, draw } = choose(...kinds, range, prefixed, literal)(depth - 1);
    return { text, draw: () => (strays && oneIn(5) ? nearby(draw(), value(), choose) : draw()) };
  }

  const root = sample(3, true);
  const terms = Array.from({ length: TERMS_PER_PATTERN }, (_, i) => {
    bound.clear();
    strays = i > 0;
    return root.draw();
  });
  return [root.text, [...names], terms];
}

export const patternCases: fc.Arbitrary<Term[]> = fc
  .array(fc.noBias(fc.nat(99_999)), { minLength: 211, maxLength: 211 })
  .map(patternCase);
