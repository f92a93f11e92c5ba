// The operators and library calls that give each kind, as Elixir with holes.
//
//   $int, $[text]   an expression of that kind
//   T, E            the kind that is wanted, and one that is drawn for each use of the template
//   $fn(E,T>T)      a function of those arguments and that result
//   $small          a literal from 0 to 3, for a size or a count that must stay small
//   $field          the name of a field
import { elementOf, entries, isList, type Kind } from "./scope.js";

const OF_KIND: Record<Kind, string> = {
  int: `$int + $int ¦ $int - $int ¦ $int * $int ¦ -$int ¦ +$int ¦ div($int, 2) ¦ rem($int, 3)
    abs($int) ¦ round($num) ¦ trunc($num) ¦ ceil($num) ¦ floor($num) ¦ $int ** $small
    length($[E]) ¦ map_size($map) ¦ tuple_size($pair) ¦ byte_size($bits) ¦ bit_size($bits)
    Enum.count($[E]) ¦ Enum.count($[E], $fn(E>bool)) ¦ Enum.sum($[int]) ¦ Enum.product($[int])
    Enum.find_index($[E], $fn(E>bool)) ¦ String.length($text) ¦ String.to_integer("12")
    MapSet.size($set) ¦ Date.diff($date, $date) ¦ $date.year ¦ Date.day_of_week($date)
    DateTime.to_unix($time) ¦ DateTime.diff($time, $time) ¦ Bitwise.band($int, $int)`,
  float: `$num / 2 ¦ $float + $num ¦ $int * $float ¦ -$float ¦ abs($float) ¦ Float.round($float, 1)
    :math.sqrt(abs($num)) ¦ $int ** -1`,
  num: `$num + $num ¦ $num - $int ¦ $num * $num ¦ -$num ¦ abs($num) ¦ min($int, $float)
    max($num, $num) ¦ Enum.sum($[num]) ¦ Enum.sum($[float]) ¦ $num ** $small`,
  text: `$text <> $text ¦ $text <> $bits ¦ "#{$text}!" ¦ "#{$num} #{$atom}" ¦ "<#{$bits}>"
    "#{$[text]}" ¦ to_string($num) ¦ to_string($atom) ¦ to_string($text) ¦ to_string($date)
    inspect($any) ¦ String.upcase($text) ¦ String.downcase($text) ¦ String.capitalize($text)
    String.trim($text) ¦ String.reverse($text) ¦ String.slice($text, 0, $small) ¦ String.first($text)
    String.at($text, $small) ¦ String.replace($text, "a", $text) ¦ String.duplicate($text, $small)
    String.pad_leading($text, $small) ¦ Enum.join($[text], $text) ¦ Enum.join($[int])
    Enum.map_join($[E], ",", $fn(E>text)) ¦ Enum.into($[text], "") ¦ Integer.to_string($int)
    Atom.to_string($atom) ¦ Date.to_iso8601($date) ¦ DateTime.to_iso8601($time)
    binary_part($text <> "é", 0, 1) ¦ IO.iodata_to_binary([$text, 200]) ¦ Base.encode16($text)`,
  bits: `<<$int>> ¦ <<$int::16, $text::binary>> ¦ <<$int::size($small)>> ¦ <<$num::float>>
    <<$bits::bitstring, $int::4>> ¦ <<$small::utf8, "é">> ¦ <<233::utf16>> ¦ <<$bits::bits>>
    <<$int::4, $int::4>> ¦ <<"a", $text::binary>> ¦ <<Enum.join([$text, "é"])::binary-size(1)>>
    <<$int::little-signed-size(2)-unit(4)>> ¦ :erlang.term_to_binary($any)`,
  atom: `String.to_atom($text) ¦ Date.compare($date, $date) ¦ DateTime.compare($time, $time)
    $struct.__struct__ ¦ __MODULE__ ¦ Enum.each($[E], $fn(E>any))`,
  bool: `$E == $E ¦ $num === $num ¦ $any != $any ¦ $num < $num ¦ $any >= $any ¦ $bool and $bool
    $bool or $bool ¦ not $bool ¦ !$any ¦ !!$any ¦ $E in $[E] ¦ $atom in [:a, nil] ¦ $num in 1..3
    $atom not in [:ok, :error] ¦ is_nil($any) ¦ is_integer($any) ¦ is_binary($any) ¦ is_map($any)
    is_list($any) ¦ is_atom($any) ¦ is_struct($any) ¦ is_struct($struct, Gen.Point)
    match?({:ok, _}, $result) ¦ $text =~ "a" ¦ Enum.any?($[E], $fn(E>any)) ¦ Enum.all?($[E])
    Enum.empty?($[E]) ¦ Enum.member?($[E], $E) ¦ Map.has_key?($map, :$field)
    Keyword.has_key?($keyword, :$field) ¦ Keyword.keyword?($any) ¦ MapSet.member?($set, $any)
    String.contains?($text, "a") ¦ String.starts_with?($text, $text) ¦ String.valid?($text)`,
  map: `%{$map | a: $any} ¦ %{$struct | a: $any} ¦ %{$atom => $any, a: $any} ¦ %{:a => $any, $atom => $any}
    Map.put($map, :$field, $any) ¦ Map.put($map, $atom, $any) ¦ Map.put($map, $text, $any)
    Map.put($map, :__struct__, $atom) ¦ Map.put_new($map, :$field, $any) ¦ Map.delete($map, :b)
    Map.put_new_lazy($map, :$field, $fn(>any)) ¦ Map.delete($map, $atom) ¦ Map.merge($map, $map)
    Map.delete($struct, :__struct__) ¦ Map.merge($map, $dict) ¦ Map.merge($map, $struct)
    Map.merge($map, $map, $fn(atom,any,any>any)) ¦ Map.take($map, [:a, :name]) ¦ Map.take($map, $[atom])
    Map.take($struct, [:a, :__struct__]) ¦ Map.drop($map, [:b]) ¦ Map.drop($map, $[atom])
    Map.update($map, :$field, $any, $fn(any>any)) ¦ Map.update!($map, :a, $fn(any>any))
    Map.replace($map, :$field, $any) ¦ Map.replace!($map, :a, $any) ¦ Map.from_struct($struct)
    Map.new($keyword) ¦ Enum.into($keyword, $map) ¦ Map.filter($map, $fn(pair>bool))
    Map.reject($map, $fn(pair>bool)) ¦ put_in($map, [:$field], $any) ¦ put_in($map.a, $any)
    put_in($map[:$field], $any) ¦ update_in($map, [:$field], $fn(any>any)) ¦ update_in($map.a, $fn(any>any))
    put_in(%{a: $map}, [:a, :$field], $any) ¦ put_in(%{a: $keyword}[:a][:b], $any)`,
  dict: `%{$any => $any} ¦ Map.new() ¦ Map.new($[pair]) ¦ Map.new($[E], $fn(E>pair)) ¦ Map.new($map, $fn(pair>pair))
    Enum.into($[pair], %{}) ¦ Enum.into($[E], $dict, $fn(E>pair)) ¦ Map.put($dict, $text, $any)
    Map.merge($dict, $dict) ¦ Map.delete($dict, $text) ¦ Map.update($dict, $text, $any, $fn(any>any))
    Enum.group_by($[E], $fn(E>any)) ¦ Enum.group_by($[E], $fn(E>atom), $fn(E>any))
    Enum.frequencies($[E]) ¦ Enum.frequencies_by($[E], $fn(E>any)) ¦ Map.from_keys($[E], $any)`,
  keyword: `Keyword.put($keyword, :$field, $any) ¦ Keyword.put_new($keyword, $atom, $any)
    Keyword.merge($keyword, $keyword) ¦ Keyword.delete($keyword, :b) ¦ Keyword.take($keyword, [:a])
    Keyword.drop($keyword, $[atom]) ¦ Keyword.update($keyword, :$field, $any, $fn(any>any))
    Keyword.new($map) ¦ Map.to_list($map) ¦ Map.to_list($struct) ¦ Enum.to_list($map) ¦ Enum.sort($map)
    $keyword ++ $keyword ¦ [{$atom, $any} | $keyword] ¦ put_in($keyword, [:$field], $any)`,
  set: `MapSet.new() ¦ MapSet.new($[E]) ¦ MapSet.new($[E], $fn(E>any)) ¦ MapSet.put($set, $any)
    MapSet.delete($set, $any) ¦ MapSet.union($set, $set) ¦ MapSet.intersection($set, $set)
    MapSet.difference($set, $set) ¦ Enum.into($[E], $set)`,
  struct: `%{$struct | a: $any} ¦ %Gen.Point{$struct | b: $any} ¦ struct(Gen.Point, $keyword)
    struct(Gen.Box, $map) ¦ struct($struct, $keyword) ¦ struct($struct, a: $any, other: 1)
    struct!(Gen.Point, a: $any) ¦ struct(Gen.Point) ¦ Map.put($struct, :$field, $any)
    Map.merge($struct, $map) ¦ Map.delete($struct, :$field) ¦ Map.update!($struct, :a, $fn(any>any))
    put_in($struct.a, $any) ¦ %{$struct | __struct__: Gen.Box} ¦ %{__struct__: Gen.Point, a: $any}`,
  result: `Map.fetch($map, :$field) ¦ Map.fetch($dict, $text) ¦ Keyword.fetch($keyword, :$field)
    Enum.fetch($[E], $small) ¦ Date.from_iso8601($text) ¦ Date.new(2024, $small, 1) ¦ {$atom, $any}
    DateTime.from_unix($int) ¦ DateTime.from_iso8601("2024-02-29T01:02:03+01:00") ¦ Base.decode16($text)
    put_elem($result, 1, $any) ¦ put_elem($result, 0, $atom)`,
  pair: `put_elem($pair, 0, $any) ¦ put_elem($pair, rem($small, 2), $any) ¦ List.to_tuple([$any, $any])
    List.to_tuple($[E]) ¦ Tuple.insert_at({$any}, 0, $any) ¦ Tuple.delete_at({$any, $any, $any}, 1)
    Tuple.duplicate($any, 2) ¦ Enum.split($[E], $small) ¦ Enum.split_with($[E], $fn(E>bool))
    Enum.unzip($[pair]) ¦ Enum.min_max($[E]) ¦ Enum.map_reduce($[E], $any, $fn(E,any>pair))
    Map.pop($map, :$field) ¦ Map.pop($map, $atom, $any) ¦ Map.split($map, [:a]) ¦ pop_in($map, [:a])
    Map.get_and_update($map, :$field, $fn(any>pair)) ¦ Keyword.pop($keyword, :$field, $any)
    Keyword.split($keyword, [:a]) ¦ List.pop_at($[E], $small) ¦ Integer.parse($text) ¦ Float.parse($text)
    String.split_at($text, $small) ¦ $time.microsecond`,
  date: `Date.add($date, $small) ¦ Date.new!(2024, 2, 1 + $small) ¦ DateTime.to_date($time)
    Date.end_of_month($date) ¦ %{$date | day: 1} ¦ %{$date | year: $any} ¦ Enum.max([$date, $date], Date)`,
  time: `DateTime.add($time, $small, :day) ¦ DateTime.truncate($time, :second) ¦ DateTime.utc_now()
    DateTime.from_unix!($small) ¦ DateTime.new!($date, ~T[01:02:03]) ¦ %{$time | microsecond: {$small, 0}}`,
  fun: "$fn(any>any) ¦ $fn(any>E)",
  any: `$map.a ¦ $map.$field ¦ $struct.a ¦ $map[:$field] ¦ $map[$atom] ¦ $dict[$text] ¦ $keyword[:$field]
    $map[:b][:a] ¦ get_in($map, [:$field]) ¦ get_in(%{a: $map}, [:a, :$field]) ¦ get_in($map.a)
    get_in($[map], [Access.all(), :a]) ¦ Map.get($map, :$field) ¦ Map.get($map, $atom, $any)
    Map.get($struct, :$field, $any) ¦ Map.get($dict, $any) ¦ Map.fetch!($map, :a) ¦ elem($pair, 0)
    Keyword.get($keyword, :$field) ¦ Keyword.get($keyword, :$field, $any) ¦ Keyword.fetch!($keyword, :a)
    elem($result, 1) ¦ elem($pair, rem($small, 2)) ¦ $any && $any ¦ $any || $any ¦ $bool and $any
    $bool or $any ¦ min($any, $any) ¦ max($any, $any) ¦ $fun.($any) ¦ apply($fun, [$any])
    Enum.find_value($[E], $fn(E>any)) ¦ Enum.at($map, 0) ¦ List.keyfind($[pair], $atom, 0) ¦ $[E] ++ $any
    [$any | $any] ¦ tl([$any | $any]) ¦ {} ¦ {$any, $any, $any} ¦ $small..$small//1 ¦ self() ¦ make_ref()
    apply(Enum, Enum.at([:count, :reverse], rem($small, 2)), [$[E]]) ¦ Enum.at([Map, Keyword], rem($small, 2)).new($keyword)`,
  "[int]": `Enum.to_list(1..$small//1) ¦ String.to_charlist($text) ¦ Integer.digits($int) ¦ ~c"a#{$int}"`,
  "[text]": `String.split($text) ¦ String.split($text, "a") ¦ String.graphemes($text) ¦ ~w(a #{$text})
    String.codepoints($text) ¦ Regex.run(~r/a(.)?/, $text)`,
  "[atom]": "Map.keys($map) ¦ Map.keys($struct) ¦ Keyword.keys($keyword) ¦ ~w(a b)a",
  "[any]": `Map.values($map) ¦ Map.values($struct) ¦ Map.keys($dict) ¦ Keyword.values($keyword)
    Keyword.get_values($keyword, :a) ¦ MapSet.to_list($set) ¦ Tuple.to_list($pair) ¦ List.wrap($any)
    List.flatten([$any, $[E]]) ¦ Enum.intersperse($[E], $any) ¦ $[E] ++ $[any]`,
  "[pair]": `Enum.zip($[E], $[any]) ¦ Enum.with_index($[E]) ¦ Enum.with_index($[E], 1) ¦ Map.to_list($dict)
    Enum.filter($map, $fn(pair>bool)) ¦ Enum.take($dict, $small) ¦ Enum.reverse($map)`,
  "[[int]]": "Enum.chunk_every($[int], 2) ¦ Enum.chunk_by($[int], $fn(int>any))",
};

/** These give a list of T. */
const OF_LISTS = `[$T | $[T]] ¦ [$T, $T | $[T]] ¦ $[T] ++ $[T] ¦ $[T] -- $[T] ¦ tl($[T])
  Enum.map($[E], $fn(E>T)) ¦ Enum.map($[E], $fn(E>T)) ¦ $[E] |> Enum.map($fn(E>T)) |> Enum.reverse()
  Enum.map($map, $fn(pair>T)) ¦ Enum.map($set, $fn(any>T)) ¦ Enum.map(1..$small//1, $fn(int>T))
  Enum.flat_map($[E], $fn(E>[T])) ¦ Enum.filter($[T], $fn(T>bool)) ¦ Enum.filter([nil, false | $[T]], & &1)
  Enum.reject($[T], $fn(T>any)) ¦ Enum.reject([nil, false | $[T]], &is_nil/1) ¦ Enum.sort($[T])
  Enum.sort_by($[T], $fn(T>any), :desc) ¦ Enum.uniq($[T]) ¦ Enum.uniq_by($[T], $fn(T>any)) ¦ Enum.dedup($[T])
  Enum.reverse($[T]) ¦ Enum.reverse($[T], $[E]) ¦ Enum.take($[T], $small) ¦ Enum.drop($[T], $small)
  Enum.take_while($[T], $fn(T>bool)) ¦ Enum.slice($[T], 1, $small) ¦ Enum.concat($[T], $[T])
  Enum.concat($[[T]]) ¦ Enum.into($[T], []) ¦ Enum.to_list($[T]) ¦ Enum.with_index($[E], $fn(E,int>T))
  Enum.zip_with($[E], $[int], $fn(E,int>T)) ¦ Enum.scan($[E], $fn(E,T>T)) ¦ List.wrap($T) ¦ List.wrap($[T])
  List.flatten($[[T]]) ¦ List.duplicate($T, $small) ¦ List.delete($[T], $T) ¦ List.delete_at($[T], $small)
  List.insert_at($[T], $small, $T) ¦ List.replace_at($[T], $small, $E) ¦ List.update_at($[T], 0, $fn(T>E))
  Enum.to_list(Stream.map($[E], $fn(E>T))) ¦ :lists.reverse($[T])`;

/** These give a T, whatever T is. */
const OF_ALL = `hd($[T]) ¦ List.first($[T]) ¦ List.last($[T], $T) ¦ Enum.at($[T], $small, $T)
  Enum.at($[T], 0) ¦ Enum.find($[T], $fn(T>bool)) ¦ Enum.find($[T], $E, $fn(T>bool)) ¦ Enum.max($[T])
  Enum.min_by($[T], $fn(T>any), $fn(>E)) ¦ Enum.reduce($[E], $T, $fn(E,T>T)) ¦ Enum.reduce($[T], $fn(T,T>T))
  Enum.reduce($[E], $T, fn x, acc -> {x, acc} end) ¦ List.foldl($[E], $T, $fn(E,T>T))
  Enum.reduce_while($[E], $T, fn x, acc -> if $bool, do: {:cont, $T}, else: {:halt, {x, acc}} end)
  then($E, $fn(E>T)) ¦ tap($T, $fn(T>any)) ¦ $fn(E>T).($E) ¦ apply($fn(E,E>T), [$E, $E]) ¦ min($T, $T)
  $T || $T ¦ $E && $T ¦ elem({$E, $T}, 1) ¦ %{a: $T}.a ¦ Map.get($dict, :absent, $T)
  Map.get_lazy($map, :absent, $fn(>T)) ¦ Keyword.get([a: $T, a: $E], :a) ¦ Function.identity($T)`;

const OWN = new Map(Object.entries(OF_KIND).map(([kind, table]) => [kind, entries(table)]));
const [LISTS, ALL] = [OF_LISTS, OF_ALL].map(entries);

/** The tables that give `kind`, each with what T stands for in it. The likelier are repeated. */
export function templatesFor(kind: Kind): { templates: string[]; T: Kind }[] {
  const own = OWN.has(kind) ? [{ templates: OWN.get(kind)!, T: kind }] : [];
  const lists = isList(kind) ? [{ templates: LISTS, T: elementOf(kind) }] : [];
  const likely = isList(kind) ? [...own, ...lists, ...lists, ...lists] : [...own, ...own, ...own];
  return [...likely, { templates: ALL, T: kind }];
}
