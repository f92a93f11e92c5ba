defmodule Gateway.Data do
  @moduledoc false
  # What Ecto holds with no type of its own: a JSON column's data, and a changeset's errors.

  import Gateway.Decimals, only: [decimal: 1, positional: 1]
  import Gateway.Results, only: [atom: 1, boolean: 1, list: 2, record: 3, string: 1]

  ## JSON data, as a database would give it back. An object crosses as a tuple around its pairs.

  def json(value) when is_number(value) or is_boolean(value) or is_nil(value), do: value
  def json(value) when is_atom(value), do: atom(value)
  def json(value) when is_binary(value), do: string(value)
  def json(value) when is_list(value), do: list(value, &json/1)

  def json(%module{} = value) when module in [Date, Time, NaiveDateTime, DateTime, Duration],
    do: module.to_iso8601(value)

  def json(%{__struct__: Decimal} = value), do: positional(value)
  def json(value) when is_map(value), do: {json_object(value)}

  # A row that has just been written may still hold a struct. No field of that is listed.
  def json_object(%module{}), do: [{"__struct__", atom(module)}]
  def json_object(map), do: column(map, &json/1)

  def column(map, write), do: record(map, &text/1, write)

  ## A changeset crosses as its errors. Its params and changes can hold a password.

  def changeset(%{__struct__: Ecto.Changeset, valid?: valid} = changeset) do
    errors = changeset |> errors("") |> Enum.group_by(&elem(&1, 0), &elem(&1, 1))
    {boolean(valid), Map.to_list(errors)}
  end

  defp errors(%{errors: errors, changes: changes}, prefix) do
    own =
      list(errors, fn {field, {template, options}} ->
        {prefix <> text(field), message(template, options)}
      end)

    own ++
      Enum.flat_map(changes, fn {field, change} ->
        nested_errors(change, prefix <> text(field))
      end)
  end

  defp nested_errors(children, path) when is_list(children) do
    for {%{__struct__: Ecto.Changeset} = child, i} <- Enum.with_index(children),
        error <- errors(child, "#{path}.#{i}."),
        do: error
  end

  defp nested_errors(%{__struct__: Ecto.Changeset} = child, path), do: errors(child, path <> ".")
  defp nested_errors(_, _), do: []

  # Fills the blanks of a template such as "must be greater than %{number}".
  defp message(template, options) do
    blanks = Map.new(Enum.reverse(options), fn {name, value} -> {"%{#{name}}", value} end)
    template |> string() |> String.replace(Map.keys(blanks), &blank(Map.fetch!(blanks, &1)))
  end

  defp blank(nil), do: ""

  defp blank(%module{} = value) when module in [Decimal, Date, Time, NaiveDateTime, DateTime],
    do: text(value)

  defp blank(value) when is_atom(value) or is_number(value) or is_binary(value), do: text(value)
  defp blank(value), do: inspect(value, limit: :infinity, inspect_fun: &without_fields/2)

  defp without_fields(%{__struct__: Decimal} = value, _),
    do: "Decimal.new(#{inspect(decimal(value))})"

  defp without_fields(%module{}, _)
       when module not in [Date, Time, NaiveDateTime, DateTime, MapSet, Range],
       do: "%#{inspect(module)}{...}"

  defp without_fields(value, options), do: Inspect.inspect(value, options)

  defp text(value) when is_binary(value), do: string(value)
  defp text(value) when is_atom(value), do: atom(value)
  defp text(value) when is_number(value), do: to_string(value)
  defp text(%{__struct__: Decimal} = value), do: decimal(value)

  defp text(%module{} = value) when module in [Date, Time, NaiveDateTime, DateTime],
    do: to_string(value)
end
