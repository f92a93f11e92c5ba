// Values as Elixir source. They come from few words, so that patterns and lookups often succeed.
import { type Dice, elementOf, entries, isList, type Kind } from "./scope.js";

/** The modules that every program may use. They have no types. */
export const PRELUDE = `
defmodule Gen.Point do
  defstruct a: 0, b: nil, name: "origin"
end
defmodule Gen.Box do
  defstruct [:a, items: []]
end
defmodule Gen.Oops do
  defexception message: "oops", a: 1
end`;

export const FIELDS = ["a", "a", "a", "b", "name"];

const LEAVES: Record<Kind, string[]> = {
  int: entries("0 ¦ 1 ¦ 1 ¦ 2 ¦ 3 ¦ -1 ¦ 7 ¦ 255 ¦ 9007199254740993 ¦ -1180591620717411303424"),
  float: entries("1.0 ¦ 2.0 ¦ 0.5 ¦ -2.5 ¦ 1.0e20"),
  num: entries("0 ¦ 1 ¦ 2 ¦ 1.0 ¦ 2.5 ¦ -3"),
  text: entries('"" ¦ "a" ¦ "a" ¦ "b" ¦ "ab" ¦ "a b" ¦ "é" ¦ "12" ¦ "1.5" ¦ "ok"'),
  bits: entries('<<>> ¦ <<255>> ¦ <<1, 2, 200>> ¦ "ab" ¦ <<97, 195>> ¦ <<5::3>> ¦ <<1, 1::1>>'),
  atom: entries(":a ¦ :a ¦ :b ¦ :ok ¦ :error ¦ :name ¦ nil ¦ true ¦ Gen.Point"),
  bool: ["true", "false"],
  date: entries("~D[2024-02-29] ¦ ~D[1999-12-31] ¦ ~D[0000-01-01]"),
  time: entries("~U[2024-02-29 01:02:03Z] ¦ ~U[1999-12-31 23:59:59.120Z]"),
  fun: entries("(&Function.identity/1) ¦ (&List.wrap/1) ¦ (&is_atom/1) ¦ (&inspect/1)"),
};

/** What a careless rule would not expect in the place of each kind. */
const SURPRISES: Record<Kind, string[]> = {
  int: entries("1.0 ¦ 2.5 ¦ 18446744073709551616"),
  float: entries("1 ¦ -0.0"),
  text: entries('<<255>> ¦ <<97, 195>> ¦ <<1::3>> ¦ ~c"ab" ¦ :a'),
  bool: entries("nil ¦ 0"),
  map: entries(`%Gen.Point{} ¦ %{} ¦ %{a: 1, a: "twice"} ¦ %{__struct__: Gen.Point, a: 1} ¦ [a: 1]
    %{__struct__: :none, a: 1} ¦ %{__struct__: 1, a: 1} ¦ %{"a" => 1, :a => :b} ¦ ~D[2024-02-29]`),
  dict: entries('%{1 => :a, 1.0 => "b"} ¦ %{<<255>> => 1} ¦ %{"__proto__" => 1} ¦ %Gen.Box{}'),
  keyword: entries('[a: 1, a: "twice"] ¦ [{:a, 1}, :b] ¦ [{"a", 1}] ¦ [{:a, 1} | :b] ¦ %{a: 1}'),
  struct: entries(`%{__struct__: Gen.Point, a: 1} ¦ %{a: 1} ¦ %Gen.Oops{}
    Map.put(%Gen.Point{}, :more, 1) ¦ Map.delete(%Gen.Point{}, :b)`),
  result: entries(":ok ¦ :error ¦ {:ok, 1, 2} ¦ {:ok}"),
  pair: entries("{1, 2, 3} ¦ {:a}"),
  date: entries("~N[2024-02-29 01:02:03] ¦ ~U[2024-02-29 01:02:03Z]"),
  list: entries(`[] ¦ [1 | 2] ¦ [1, "a" | :b] ¦ [1, "a", nil, 2.0] ¦ [nil] ¦ [[1], 2] ¦ (1..3)
    %{a: 1} ¦ MapSet.new([1, :a]) ¦ [a: 1]`),
};

/** A value that is not quite of its kind. */
export function surprise(dice: Dice, kind: Kind): string {
  const near = SURPRISES[isList(kind) || kind === "set" ? "list" : kind];
  if (near !== undefined && !dice.oneIn(5)) return dice.pick(near);
  return dice.oneIn(2) ? "nil" : dice.pick(dice.pick(Object.values(SURPRISES)));
}

/** A term of the kind, of which `part` gives each term inside. */
export function construct(dice: Dice, kind: Kind, part: (kind: Kind) => string): string {
  const several = (make: () => string) => dice.some(0, 3, make).join(", ");
  const loose = () => part(dice.pick(["int", "text", "atom", "any"]));
  if (isList(kind))
    return `[${dice.some(dice.oneIn(6) ? 0 : 1, 3, () => part(elementOf(kind))).join(", ")}]`;
  switch (kind) {
    case "any":
      return construct(dice, dice.kind(), part);
    case "map":
      return `%{a: ${loose()}${dice.pick(["", `, b: ${loose()}`, `, b: ${loose()}, name: ${part("text")}`])}}`;
    case "dict":
      return `%{${several(() => `${part(dice.pick(["text", "text", "atom", "num"]))} => ${loose()}`)}}`;
    case "keyword":
      return `[${[`a: ${loose()}`, ...dice.some(0, 2, () => `${dice.pick(FIELDS)}: ${loose()}`)].join(", ")}]`;
    case "set":
      return `MapSet.new([${several(loose)}])`;
    case "struct":
      if (dice.oneIn(4)) return `%Gen.Box{items: ${part("[any]")}}`;
      return `%Gen.Point{${dice.pick(FIELDS)}: ${loose()}}`;
    case "result":
      return dice.oneIn(3) ? `{:error, ${part("atom")}}` : `{:ok, ${loose()}}`;
    case "pair":
      return `{${loose()}, ${loose()}}`;
    default:
      return dice.pick(LEAVES[kind]);
  }
}

/** A value that is of its kind throughout. It has no improper list and no forged struct. */
export function literal(dice: Dice, kind: Kind, depth = 2): string {
  const chosen = kind === "any" && depth <= 0 ? dice.pick(Object.keys(LEAVES)) : kind;
  return construct(dice, chosen, (inner) => literal(dice, inner, depth - 1));
}

/** A value that may be a surprise, or hold one. */
export function wildLiteral(dice: Dice, kind: Kind): string {
  if (dice.oneIn(3)) return surprise(dice, kind);
  return construct(dice, kind, (inner) => (dice.oneIn(4) ? surprise : literal)(dice, inner));
}
