# Rewrites the two tables of Elixir's structs from the Elixir on PATH:
#
#     elixir interop/elixir-structs.exs && npm run format

Code.require_file("beam/struct_survey.exs", __DIR__)

defmodule Script do
  def value(nil), do: "null"
  def value(term) when is_boolean(term) or is_integer(term), do: to_string(term)
  def value(term) when is_binary(term), do: JSON.encode!(term)
  def value(term) when is_atom(term), do: "atom(#{name(term)})"
  def value(term) when is_list(term), do: "[#{Enum.map_join(term, ", ", &value/1)}]"
  def value(term) when is_tuple(term), do: "new Tuple(#{value(Tuple.to_list(term))})"
  def value(term) when term == %{}, do: "TermMap.from([])"

  def value(term) when is_function(term) do
    info = Function.info(term)
    "new ExternalFun(#{name(info[:module])}, #{name(info[:name])}, #{info[:arity]})"
  end

  def name(atom), do: JSON.encode!(Atom.to_string(atom))

  def lines(words) do
    words
    |> Enum.reduce([], fn
      word, [line | rest] when byte_size(line <> word) < 80 -> ["#{line} #{word}" | rest]
      word, lines -> [word | lines]
    end)
    |> Enum.reverse()
  end
end

modules = StructSurvey.modules()
header = "// Written by interop/elixir-structs.exs from Elixir #{System.version()}."

rows =
  for {size, group} <- Enum.sort(Enum.group_by(modules, &map_size(&1.__struct__()))),
      line <- Script.lines(Enum.map(group, &inspect/1)) do
    ~s(  [#{size}, "#{line}"],\n)
  end

File.write!(Path.expand("../src/terms/structs/size-table.ts", __DIR__), """
#{header}

/** Elixir's own structs, by how many keys each has, `__struct__` included. */
export const STRUCT_SIZES: readonly (readonly [size: number, names: string])[] = [
#{rows}];
""")

cases =
  for module <- modules do
    required = StructSurvey.required(module)

    fields =
      Enum.map_join(module.__info__(:struct), ", ", fn %{field: field} ->
        default = Map.fetch!(module.__struct__(), field)
        value = if field in required, do: "REQUIRED", else: Script.value(default)
        "#{Script.name(field)}: #{value}"
      end)

    ~s(    case "#{inspect(module)}": return { #{fields} };\n)
  end

File.write!(Path.expand("../src/elixir-structs/default-table.ts", __DIR__), """
#{header}

import { atom } from "../terms/atom.js";
import { ExternalFun } from "../terms/funs.js";
import { TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";

/** Stands for the default of a field that has none, because it is among the `@enforce_keys`. */
export const REQUIRED = undefined;

/** The fields of one of Elixir's own structs, with their defaults, made anew for each caller. */
export function defaultsOf(name: string): Record<string, Term | typeof REQUIRED> {
  switch (name) {
#{cases}    default: return {};
  }
}
""")
