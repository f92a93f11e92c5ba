// Corners of Enum, Kernel, Range and Proplists that a fixture's few random cases would miss.
import { ex, Proplists, Range, tuple } from "beamterms";
import * as Enum from "beamterms/enum";
import * as Kernel from "beamterms/kernel";

const OURS = {
  sort: Enum.sort,
  sort_by: (list, _, sorter) => Enum.sortBy(list, (x) => x, sorter),
  slice: Enum.slice,
  slide: Enum.slide,
  "*": Kernel.multiply,
  round: Kernel.roundFloat,
  split: (range, count) => tuple(...Range.fromTerm(range).split(count)),
  expand: (rules, list) => Proplists.expand(list, rules),
};

const CALLS = ex`[
  [Enum, :sort, [[1, 1.0, 2], :desc]],
  [Enum, :sort, [MapSet.new([1, 1.0, 2]), :desc]],
  [Enum, :sort_by, [[1, 1.0, 2], &Function.identity/1, :desc]],
  [Enum, :slice, [[1, 2, 3], 1..-1//-1]],
  [Enum, :slice, [[1, 2, 3], 1..2//-1]],
  [Enum, :slide, [[1, 2, 3], 5..9, -1]],
  [Enum, :slide, [[1, 2, 3], 0..-6//1, -7]],
  [Kernel, :*, [27_670_116_110_564_329_473, 1.0]],
  [Kernel, :*, [-27_670_116_110_564_329_473, 1.0]],
  [Float, :round, [0, 0]],
  [Range, :split, [1..6//2, 3]],
  [Range, :split, [1..6//2, 4]],
  [:proplists, :expand, [[a: :a, a: [:b]], [:a]]],
  [:proplists, :expand, [[a: :a, c: [], a: [:b]], [:a]]]
]`;

export default [
  {
    name: "corners",
    runtime: "elixir",
    call: ":erlang.apply",
    inputs: CALLS,
    ours: (_module, name, args) => OURS[name.name](...args),
    runs: CALLS.length,
    recorded: CALLS.length,
  },
];
