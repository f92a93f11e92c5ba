# Finds every struct of Elixir's standard applications, and says how Elixir prints and builds each.
defmodule StructSurvey do
  @whole [limit: :infinity, printable_limit: :infinity]

  def modules do
    Path.join(:code.lib_dir(:elixir), "../*/ebin/Elixir.*.beam")
    |> Path.wildcard()
    |> Enum.map(&String.to_atom(Path.basename(&1, ".beam")))
    |> Enum.filter(&function_exported?(Code.ensure_loaded!(&1), :__struct__, 0))
    |> Enum.sort()
  end

  # The fields without which the struct cannot be built.
  def required(module) do
    fields = Map.from_struct(module.__struct__())
    for field <- fields(module), not builds?(module, Map.delete(fields, field)), do: field
  end

  # The shortest literal of a struct, what it stands for, and the fields that it must have.
  def shortest(module) do
    required = required(module)
    text = "%#{inspect(module)}{#{Enum.map_join(required, ", ", &"#{&1}: 0")}}"
    {text, eval(text), required}
  end

  # A struct with its defaults and one with none of them, each with its printed text.
  def samples(module) do
    if Inspect.impl_for(module.__struct__()) != Inspect.Any do
      raise "#{inspect(module)} prints in its own way, so it needs samples of its own"
    end

    filled = struct!(module, Enum.with_index(fields(module) -- [:__exception__]))
    for sample <- [module.__struct__(), filled], do: {inspect(sample, @whole), sample}
  end

  # What a piece of code gives, with its printed text.
  def sample(code), do: {printed(code), eval(code)}

  def printed(code), do: inspect(eval(code), @whole)

  defp eval(code) do
    {{value, _}, _warnings} = Code.with_diagnostics(fn -> Code.eval_string(code) end)
    value
  end

  defp fields(module), do: for(%{field: field} <- module.__info__(:struct), do: field)

  defp builds?(module, fields) do
    is_struct(struct!(module, Map.to_list(fields)))
  rescue
    ArgumentError -> false
  end
end

# A calendar other than ISO, with just enough to be printed.
defmodule StructSurvey.Calendar do
  def date_to_string(year, month, day), do: "#{day}.#{month}.#{year}"
  def time_to_string(hour, minute, _, _), do: "#{hour}h#{minute}"
  def naive_datetime_to_string(year, month, day, _, _, _, _), do: date_to_string(year, month, day)
end
