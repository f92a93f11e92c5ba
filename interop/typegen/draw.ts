// Draws terms of a type straight from its typespec. It shares nothing with the generator but the
// specs, so it can judge that a generated schema takes every term of its type and loses nothing.
import * as b from "beamterms";
import type { Reflection } from "../../src/typegen/reflection.js";

const { atom, ex, float, TermMap, tuple } = b;

const BIG = 2n ** 70n;
/** Past this depth, lists and maps are empty. Far past it, the term is given up. */
const SHALLOW = 5;
const TOO_DEEP = 14;

const PID = b.pid({ node: "a@b", id: 1, serial: 0, creation: 1 });
const REFERENCE = b.reference({ node: "a@b", creation: 1, id: [1, 2, 3] });
const PORT = b.port({ node: "a@b", id: 1, creation: 1 });
// Texts, atoms and charlists spell the same words, so that a schema that confuses them is caught.
const WORDS = ["ok", "error", "undefined", "infinity", "nil", "true", "none", "", "é"];
const ATOMS = WORDS.map((word) => atom(word));
const FLOATS = [1, 0, -0, 20, 0.5].map(float);
const BINARIES = [...WORDS, Uint8Array.of(255)];
const ANY = [
  ...ATOMS,
  ...BINARIES,
  ...FLOATS,
  0,
  1,
  20,
  BIG,
  [],
  [1],
  tuple(),
  ex`{:ok, 1}`,
  ex`%{}`,
];
const PARIS = ex`%DateTime{year: 2024, month: 7, day: 1, hour: 1, minute: 2, second: 3,
  microsecond: {4000, 3}, time_zone: "Europe/Paris", zone_abbr: "CEST", utc_offset: 3600,
  std_offset: 3600, calendar: Calendar.ISO}`;

/** The terms of each type that is not drawn from its parts. */
const CHOICES = {
  "erlang:term erlang:any erlang:dynamic": ANY,
  "erlang:atom erlang:module erlang:node": ATOMS,
  "erlang:boolean": [true, false],
  "erlang:integer": [0, 1, -1, 20, BIG, -BIG],
  "erlang:non_neg_integer": [0, 1, BIG],
  "erlang:pos_integer": [1, 20, BIG],
  "erlang:neg_integer": [-1, -BIG],
  "erlang:byte erlang:arity": [0, 255],
  "erlang:char": [0, 97, 0x10ffff],
  "erlang:float": FLOATS,
  "erlang:number": [...FLOATS, 1, 20, BIG],
  "erlang:timeout": [0, atom("infinity")],
  "erlang:binary erlang:iodata": BINARIES,
  "erlang:nonempty_binary": ["ok", Uint8Array.of(255)],
  "erlang:bitstring erlang:nonempty_bitstring": ["ok", ex`<<1::3>>`],
  "erlang:pid": [PID],
  "erlang:reference": [REFERENCE],
  "erlang:port": [PORT],
  "erlang:identifier": [PID, REFERENCE, PORT],
  "erlang:nil": [[]],
  "erlang:string elixir:charlist": WORDS.map(b.charlist),
  "erlang:nonempty_string elixir:nonempty_charlist": [b.charlist("ok")],
  "erlang:mfa": [ex`{:a, :b, 1}`],
  "erlang:map": [ex`%{}`, ex`%{1 => 2, 1.0 => :a, "a" => 1, a: 1}`],
  "erlang:tuple": [tuple(), ex`{:ok, 1}`],
  "erlang:function": [ex`&:lists.sort/1`],
  "erlang:iolist erlang:maybe_improper_list": [[]],
  "elixir:struct Elixir.Exception:t": [ex`%ArgumentError{message: "a"}`],
  "Elixir.String:t unicode:unicode_binary": WORDS,
  "Elixir.Ecto.UUID:t": ["6ba7b810-9dad-11d1-80b4-00c04fd430c8"],
  "Elixir.Ecto.Association.NotLoaded:t": [ex`%Ecto.Association.NotLoaded{__field__: :a}`],
  "Elixir.Ecto.Changeset:t": [
    ex`%Ecto.Changeset{valid?: false, errors: [a: {"is bad", []}], changes: %{}, data: %Sample.Login{}}`,
  ],
  "Elixir.Date:t": [ex`~D[2024-02-29]`],
  "Elixir.Time:t": [ex`~T[01:02:03]`, ex`~T[01:02:03.40]`],
  "Elixir.NaiveDateTime:t": [ex`~N[2024-02-29 01:02:03.000]`],
  "Elixir.DateTime:t": [ex`~U[2024-02-29 01:02:03Z]`, PARIS],
};
const choices = new Map(
  Object.entries(CHOICES).flatMap(([names, terms]) => names.split(" ").map((n) => [n, terms])),
);

/** Thrown where a type has no term, or none that is shallow enough. */
export const NO_TERM = Symbol("no term");

/** `random(n)` is a whole number below `n`. */
export function drawer(reflection: Reflection, random: (below: number) => number) {
  const pick = (items) => items[random(items.length)];

  async function each(specs, scope) {
    const terms = [];
    for (const spec of specs) terms.push(await draw(spec, scope));
    return terms;
  }

  const some = (spec, scope, least = 0) =>
    each(Array(scope.depth > SHALLOW ? least : least + random(3)).fill(spec), scope);

  async function draw(spec, outer) {
    if (outer.depth > TOO_DEEP) throw NO_TERM;
    const scope = { ...outer, depth: outer.depth + (spec.form === "union" ? 0 : 1) };
    switch (spec.form) {
      case "atom":
        return atom(spec.name);
      case "range":
        return pick([spec.min, spec.max]);
      case "binary":
        if (spec.bytes === 0 && spec.mayBeLonger) return pick(BINARIES);
        return pick(
          ["a".repeat(spec.bytes), new Uint8Array(spec.bytes).fill(255)].slice(0, spec.bytes + 1),
        );
      case "variable":
        return scope.variables.get(spec.name)?.(outer.depth) ?? pick(ANY);
      case "union":
        return draw(pick(spec.parts), scope);
      case "tuple":
        return tuple(...(await each(spec.parts, scope)));
      case "map":
        return drawMap(spec.pairs, scope);
      case "record": {
        const { fields } = scope.facts.records.find(({ name }) => name === spec.name) ?? {};
        if (fields === undefined) throw NO_TERM;
        const typeOf = (field) =>
          (spec.fields.find(({ name }) => name === field.name) ?? field).type;
        return tuple(atom(spec.name), ...(await each(fields.map(typeOf), scope)));
      }
      default:
        return drawNamed(spec, scope);
    }
  }

  async function drawMap(pairs, scope) {
    const module = pairs.find(({ key }) => key.name === "__struct__")?.value.name;
    if (choices.has(`${module}:t`)) return pick(choices.get(`${module}:t`));
    const named = pairs.filter(({ key }) => key.form === "atom").map(({ key }) => atom(key.name));
    let map = TermMap.from();
    for (const { key, value, isRequired } of pairs) {
      if (!isRequired && (scope.depth > SHALLOW || random(2) === 0)) continue;
      const drawn = await draw(key, scope);
      if (key.form === "atom" || !named.includes(drawn))
        map = map.put(drawn, await draw(value, scope));
    }
    return map;
  }

  async function drawNamed({ module, name, args }, scope) {
    const [first = { form: "variable", name: "_" }] = args;
    const id = `${module}:${name}`;
    if (choices.has(id)) return pick(choices.get(id));
    if (id === "erlang:list") return some(first, scope);
    if (id === "erlang:nonempty_list") return some(first, scope, 1);
    if (id === "Elixir.MapSet:t") return b.MapSet.from(await some(first, scope)).toTerm();

    const facts = await reflection.describe(module);
    const type = facts.types?.find((t) => t.name === name && t.parameters.length === args.length);
    if (type === undefined) throw NO_TERM;
    const variables = new Map(
      type.parameters.map((variable, i) => [
        variable,
        (depth) => draw(args[i], { ...scope, depth }),
      ]),
    );
    return draw(type.body, { facts, variables, depth: scope.depth });
  }

  return (module: string, name: string) =>
    drawNamed({ module, name, args: [] }, { variables: new Map(), depth: 0 });
}
