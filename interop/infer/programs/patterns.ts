// Patterns and guards.
import { literal } from "./literals.js";
import {
  elementOf,
  entries,
  isList,
  type Kind,
  nameToBind,
  type Scope,
  type Variable,
} from "./scope.js";

export interface Pattern {
  readonly source: string;
  /** Gives a value that has the pattern's shape. A guard, a pin or a repeated variable may refuse it. */
  readonly example: () => string;
}

/**
 * Each entry is a pattern, and after `for` its example if that is written differently. `$int` is a
 * pattern of that kind, and `@int` is a variable.
 */
const SHAPES: Record<Kind, string> = {
  int: "0 ¦ 1 ¦ -1 ¦ 9007199254740993",
  float: "1.0 ¦ 0.5",
  num: "1 ¦ 1.0 ¦ 2",
  text: `"a" ¦ "" ¦ "a" <> @text ¦ <<@int::utf8, @text::binary>> for "é" <> $2
    <<@text::binary-size(1), _::binary>> for "éa"`,
  bits: `<<>> ¦ <<@int, @bits::bits>> ¦ <<@int::3>> ¦ <<@int::signed-8, _::binary>> for <<200, 255>>
    <<@float::float>> ¦ <<@int::4, @bits::bitstring>> ¦ <<n, @text::binary-size(n), _::bits>> for <<1, 195, 169>>`,
  atom: ":a ¦ :b ¦ :ok ¦ nil ¦ Gen.Point",
  bool: "true ¦ false",
  map: `%{a: $any} ¦ %{a: $int} for %{a: $1, more: 1} ¦ %{a: $any, b: $any} ¦ %{name: $text}
    %{} for %{"a" => 1, b: 2} ¦ %{} for %Gen.Box{} ¦ %{a: $any} for %Gen.Point{a: $1}`,
  dict: `%{"a" => $any} ¦ %{"a" => $any} for %{"a" => $1, "more" => 2} ¦ %{1 => $any} ¦ %{}
    %{"a" => $any, :a => $any}`,
  keyword: "[a: $any] ¦ [{:a, $any} | @keyword] ¦ [{@atom, $any} | _] for [{$1, $2}, 3] ¦ []",
  set: "%MapSet{} for MapSet.new([1, :a])",
  struct: `%Gen.Point{} ¦ %Gen.Point{a: $any} ¦ %Gen.Point{name: $text} ¦ %Gen.Box{items: $[any]}
    %@atom{} for %Gen.Box{} ¦ %_{a: $any} for %Gen.Point{a: $1} ¦ %{__struct__: @atom} for %Gen.Point{}`,
  result: "{:ok, $any} ¦ {:ok, $any} ¦ {:error, $atom} ¦ {@atom, $any} ¦ :error",
  pair: "{$any, $any} ¦ {$any, $any} ¦ {$int, $text} ¦ {$atom, $any} ¦ {$any, $any, $any}",
  date: "%Date{} for ~D[2024-02-29] ¦ %Date{year: @int} for ~D[1999-12-31] ¦ ~D[2024-02-29]",
  time: "%DateTime{} for ~U[2024-02-29 01:02:03Z] ¦ %{hour: @int} for ~U[2024-02-29 01:02:03.4Z]",
  fun: "@fun",
  list: `[] ¦ [$T] ¦ [$T, $T] ¦ [$T | @[T]] ¦ [$T | @[T]] ¦ [$T | _] for [$1, :other, "kinds"]
    [$T, $T | @[T]] ¦ [1] ++ @[T]`,
};

/** Tests that a value of each kind may pass. Some raise for a value of another kind. */
const TESTS: Record<Kind, string> = {
  int: "is_integer(X) ¦ is_number(X) ¦ X > 0 ¦ X in 0..3 ¦ X in [1, 2] ¦ rem(X, 2) == 1 ¦ X === 1 ¦ X + 1 > 1",
  float: "is_float(X) ¦ is_number(X) ¦ X == 1 ¦ X >= 0.5",
  num: "is_number(X) ¦ is_integer(X) ¦ is_float(X) ¦ X == 1 ¦ X != 1 ¦ X !== 1 ¦ abs(X) < 3",
  text: 'is_binary(X) ¦ is_binary(X) ¦ byte_size(X) > 0 ¦ X in ["a", "b"] ¦ X != "" ¦ X > 0',
  bits: "is_bitstring(X) ¦ is_binary(X) ¦ bit_size(X) > 2 ¦ byte_size(X) == 1",
  atom: "is_atom(X) ¦ is_nil(X) ¦ X in [:a, :b, nil] ¦ X not in [:a, nil] ¦ X == :a ¦ X != nil",
  bool: "is_boolean(X) ¦ is_atom(X) ¦ X ¦ X == false",
  map: "is_map(X) ¦ is_map_key(X, :b) ¦ map_size(X) > 1 ¦ is_integer(X.a) ¦ X.a != nil ¦ is_non_struct_map(X)",
  dict: 'is_map(X) ¦ is_map_key(X, "a") ¦ map_size(X) == 0 ¦ X == %{}',
  keyword: "is_list(X) ¦ length(X) > 1",
  set: "is_struct(X, MapSet) ¦ is_map(X)",
  struct:
    "is_struct(X) ¦ is_struct(X, Gen.Point) ¦ is_map(X) ¦ is_map_key(X, :items) ¦ is_exception(X)",
  result: "is_tuple(X) ¦ elem(X, 0) == :ok",
  pair: "is_tuple(X) ¦ tuple_size(X) == 2 ¦ is_integer(elem(X, 1))",
  date: "is_struct(X, Date) ¦ X.year > 2000",
  time: "is_struct(X, DateTime) ¦ is_struct(X)",
  fun: "is_function(X) ¦ is_function(X, 1)",
  list: "is_list(X) ¦ is_list(X) ¦ length(X) > 1 ¦ X != [] ¦ X == [] ¦ is_integer(hd(X))",
};

/** A test that is meant for any term. */
const TYPE_TEST = /^is_(?!map_key)\w+\(X[,)]/;

/** The tests of `TESTS` that are meant for another kind. */
const STRAY_TESTS: Record<Kind, string> = { text: "X > 0", bits: "byte_size(X) == 1" };

const HOLE = /([$@])([a-z]+|T|\[\w+\])/g;

const entryFor = (table: Record<Kind, string>, kind: Kind, { dice }: Scope): string =>
  dice.pick(entries(table[isList(kind) ? "list" : kind]));

/** A pattern for values of `kind`. It adds its variables to `bound`, which a clause's patterns share. */
export function pattern(scope: Scope, kind: Kind, bound: Variable[], depth = 2): Pattern {
  const { dice } = scope;
  if (depth === 0 || dice.oneIn(depth === 2 ? 5 : 2)) return wholePattern(scope, kind, bound);
  const chosen = kind === "any" ? dice.kind() : kind;
  const [shape, example] = entryFor(SHAPES, chosen, scope).split(" for ");
  const parts: Pattern[] = [];
  const source = shape.replace(HOLE, (_, sigil, written) => {
    const inner = written.replace("T", elementOf(chosen));
    parts.push(
      sigil === "@" ? variable(scope, inner, bound) : pattern(scope, inner, bound, depth - 1),
    );
    return parts.at(-1)!.source;
  });
  let holes = 0;
  const numbered = example ?? shape.replace(HOLE, () => `$${++holes}`);
  return {
    source: dice.oneIn(5) ? `${source} = ${variable(scope, chosen, bound).source}` : source,
    example: () => numbered.replace(/\$(\d)/g, (_, n) => `(${parts[n - 1].example()})`),
  };
}

/** A pattern that does not look inside its value. */
function wholePattern(scope: Scope, kind: Kind, bound: Variable[]): Pattern {
  const { dice, variables } = scope;
  const example = () => literal(dice, kind);
  if (dice.oneIn(8)) return { source: "_", example };
  if (variables.length > 0 && dice.oneIn(10))
    return { source: `^${dice.pick(variables).name}`, example };
  if (bound.length > 0 && dice.oneIn(10)) return { source: dice.pick(bound).name, example };
  return variable(scope, kind, bound);
}

export function variable(scope: Scope, kind: Kind, bound: Variable[]): Pattern {
  const wanted = nameToBind(scope);
  const name = bound.some((one) => one.name === wanted) ? scope.dice.name("v") : wanted;
  bound.push({ name, kind });
  return { source: name, example: () => literal(scope.dice, kind) };
}

/** A condition on some of `variables`, which is valid both in a guard and in a body. */
export function test(scope: Scope, variables: readonly Variable[], depth = 2): string {
  const { dice } = scope;
  const inner = () => test(scope, variables, depth - 1);
  if (depth > 0 && dice.oneIn(3)) {
    return dice.oneIn(3)
      ? `not (${inner()})`
      : `(${inner()} ${dice.pick(["and", "or"])} ${inner()})`;
  }
  const { name, kind } = dice.pick(variables);
  if (!scope.isTidy && dice.oneIn(12))
    return `${name} ${dice.pick(["==", "===", "<"])} ${dice.pick(variables).name}`;
  const tested = kind === "any" || dice.oneIn(6) ? dice.kind() : kind;
  const entry = entryFor(TESTS, tested, scope);
  const isMeant = TYPE_TEST.test(entry) || (tested === kind && STRAY_TESTS[kind] !== entry);
  return scope.isTidy && !isMeant ? test(scope, variables, 0) : entry.replaceAll("X", name);
}

/** What follows a clause's patterns: nothing, or one or two `when`. */
export function guards(scope: Scope, variables: readonly Variable[]): string {
  const { dice } = scope;
  if (variables.length === 0 || dice.oneIn(2)) return "";
  return dice.some(1, dice.oneIn(4) ? 2 : 1, () => ` when ${test(scope, variables)}`).join("");
}
