// Erlang modules with random types. Their few names and many unions make members look alike.

const LEAVES = `integer() 0..9 float() number() binary() atom() boolean() nil ok error none pid()
  reference() term() string() map() [] #{} 'Elixir.String':t() 'Elixir.Date':t()
  'Elixir.Ecto.UUID':t() 'Elixir.DateTime':t() 'Elixir.Ecto.Changeset':t()`.split(/\s+/);
const KEYS = ["'Elixir.String':t()", "atom()", "ok | error", "binary()", "integer()", "float()"];
/** Some are the names of properties that a result, a variant or the copy of a pid has. */
const FIELDS = ["a", "b", "id", "ok", "value"];
const NOT_LOADED = "'Elixir.Ecto.Association.NotLoaded':t()";

const struct = (name: string, more = "") => `-module(${name}).
  -compile([export_all, nowarn_export_all]).
  '__struct__'() -> #{'__struct__' => ${name}, a => nil, b => nil}.
  ${more}`;

const STRUCTS = {
  "paid.erl": struct("paid"),
  "refunded.erl": struct("refunded"),
  "secret.erl": struct(
    "secret",
    "'__schema__'(redact_fields) -> [b]; '__schema__'(fields) -> []. '__schema__'(_, _) -> nil.",
  ),
};

/** Source files by name. `random(n)` is a whole number below `n`. */
export function randomModules(count: number, fresh: (below: number) => number) {
  let random = fresh;
  const pick = (items) => items[random(items.length)];

  /** The forms that hold other types, which `part` gives. */
  const containers = (part: () => string): (() => string)[] => {
    const field = (name: string) =>
      pick([
        `${name} := ${part()}`,
        `${name} => ${part()}`,
        `${name} := ${part()} | ${NOT_LOADED}`,
      ]);
    return [
      () => `[${part()}]`,
      () => `'Elixir.MapSet':t(${part()})`,
      () => `{${part()}, ${part()}}`,
      () => `{${pick(["ok", "error", "ok | none"])}, ${part()}}`,
      () => `#{${pick(KEYS)} => ${part()}}`,
      () => `#{${[...new Set([pick(FIELDS), pick(FIELDS)])].map(field).join(", ")}}`,
      () =>
        `#{'__struct__' := ${pick(["paid", "refunded", "secret"])}, a := ${part()}, b := ${part()}}`,
    ];
  };

  /** Two types that `make` gives from nearly the same numbers, and so differ in few places. */
  const twins = (make: () => string): string => {
    const outer = random;
    const numbers: number[] = [];
    random = (below) => numbers[numbers.push(outer(below)) - 1];
    const first = make();
    random = (below) => (numbers.shift() ?? outer(below)) % below;
    numbers[outer(numbers.length)] = outer(1000);
    const second = make();
    random = outer;
    return `${first} | ${second}`;
  };

  const type = (depth: number): string => {
    if (depth === 0) return random(12) === 0 ? `t${random(count)}()` : pick(LEAVES);
    const forms = containers(() => type(random(depth)));
    const usual = pick(forms);
    if (random(2) === 0) return twins(usual);
    const member = () => pick([usual, usual, pick(forms), () => pick(LEAVES)])();
    return Array.from({ length: 1 + random(3) }, member).join(" | ");
  };

  const names = Array.from({ length: count }, (_, i) => `t${i}`);
  const source = [
    "-module(drawn).",
    `-export_type([${names.map((name) => `${name}/0`).join(", ")}]).`,
    ...names.map((name) => `-type ${name}() :: ${type(2)}.`),
  ];
  return { ...STRUCTS, "drawn.erl": source.join("\n") };
}
