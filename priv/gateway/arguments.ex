defmodule Gateway.Arguments do
  @moduledoc false
  # Checks each argument against its type, and builds its term. A request holds only JavaScript's
  # data, so every atom and every struct's module in that term comes from the type.

  alias Gateway.{Failure, Texts}

  @max_safe 2 ** 53 - 1
  # How often one part of a request may be tried, where several members of a union may take it.
  @max_tries 32

  @zoned_fields [
    iso: :string,
    timeZone: :string,
    zoneAbbr: :string,
    utcOffset: :integer,
    stdOffset: :integer,
    precision: {:optional, {:integer, 0, 6}}
  ]

  @doc "Gives `{:ok, terms}`, or `{:error, expected, path}`."
  def cast(values, types) do
    with {:error, what, path} <- attempt(fn -> elements(values, types, 0, {[], 1}) end),
         do: {:error, expected(what), Enum.reverse(path)}
  end

  # A union may make many attempts for each part of a request, so a refusal is not yet put in words.
  defp attempt(work) do
    {:ok, work.()}
  catch
    {__MODULE__, what, path} -> {:error, what, path}
  end

  # `at` is `{path, tries}`: the way to the value, backwards, and how often the value may be reached.
  # `tries` is `:glance` while a union looks for its member, which enters no named list or map.
  defp refuse(what, {path, _}), do: throw({__MODULE__, what, path})
  defp into({path, tries}, step), do: {[step | path], tries}

  defp cast(value, {:named, _}, {_, :glance}) when is_list(value) or is_map(value), do: value
  defp cast(value, {:named, _} = type, at), do: cast(value, body(type), at)
  defp cast(nil, {:nullable, _}, _), do: nil
  defp cast(value, {:nullable, type}, at), do: cast(value, type, at)
  defp cast(value, {:constant, value}, _), do: value
  defp cast(value, :boolean, _) when is_boolean(value), do: value
  defp cast(value, :number, _) when is_number(value) and value != 0, do: value
  defp cast(value, :binary, _) when is_binary(value), do: value
  defp cast(value, :integer, _) when is_integer(value) and abs(value) <= @max_safe, do: value
  defp cast(value, :float, _) when is_float(value), do: value
  defp cast(text, {:enum, values}, _) when is_map_key(values, text), do: Map.fetch!(values, text)

  # JavaScript cannot tell 2 from 2.0, and its -0 crosses as a float.
  defp cast(value, :float, _) when is_integer(value) and abs(value) <= @max_safe, do: value / 1
  defp cast(zero, type, _) when type in [:integer, :number] and zero == 0, do: 0

  defp cast(value, {:integer, min, max}, _)
       when (is_integer(value) or value == 0) and (min == nil or value >= min) and
              (max == nil or value <= max),
       do: trunc(value)

  defp cast(text, :string, at) when is_binary(text) do
    if is_binary(:unicode.characters_to_binary(text, :utf8)), do: text, else: refuse("UTF-8", at)
  end

  defp cast(text, :charlist, at), do: text |> cast(:string, at) |> String.to_charlist()

  defp cast(text, {:text, kind}, at),
    do: Texts.parse(text, kind) || refuse({:text, kind}, at)

  defp cast(object, :zoned_datetime, at) do
    fields = cast(object, {:map, @zoned_fields}, at)
    Texts.zoned(fields) || refuse("a time with its zone's offset", into(at, "iso"))
  end

  defp cast(value, :json, _) when is_number(value) or is_atom(value), do: value
  defp cast(text, :json, at) when is_binary(text), do: cast(text, :string, at)
  defp cast(list, :json, at) when is_list(list), do: cast(list, {:list, :json}, at)
  defp cast(object, :json, at), do: cast(object, {:record, :string, :json}, at)

  defp cast(value, {:sized, type, min, max}, at) do
    term = cast(value, type, at)
    size = if is_list(term), do: length(term), else: byte_size(term)
    if size < min, do: refuse("a size of at least #{min}", at)
    if max != nil and size > max, do: refuse("a size of at most #{max}", at)
    term
  end

  defp cast(list, {:list, type}, at) when is_list(list), do: list(list, type, 0, at, [])

  defp cast(list, {:set, type}, at), do: list |> cast({:list, type}, at) |> MapSet.new()
  defp cast(list, {:pairs, type}, at), do: list |> cast({:list, type}, at) |> map(at)

  defp cast(list, {:tuple, types}, at) when length(list) == length(types),
    do: list |> elements(types, 0, at) |> List.to_tuple()

  defp cast(%{} = object, {:record, key_type, type}, at) do
    object
    |> Enum.map(fn {key, value} ->
      {cast(key, key_type, into(at, key)), cast(value, type, into(at, key))}
    end)
    |> map(at)
  end

  defp cast(%{} = object, {:keyword, fields}, at) do
    pairs = fields(fields, object, at)
    if length(pairs) == map_size(object), do: pairs, else: refuse_other(object, fields, at)
  end

  defp cast(%{} = object, {:pick, fields}, at), do: fields |> fields(object, at) |> Map.new()
  defp cast(object, {:map, fields}, at), do: object |> cast({:keyword, fields}, at) |> Map.new()

  defp cast(object, {:struct, module, fields}, at),
    do: struct(module, cast(object, {:keyword, fields}, at))

  defp cast(object, {:tagged, fields}, at),
    do: object |> cast({:keyword, fields}, at) |> Keyword.values() |> List.to_tuple()

  defp cast(%{"ok" => true} = object, {:result, type, _}, at),
    do: {:ok, cast(object, {:map, ok: :boolean, value: type}, at).value}

  defp cast(%{"ok" => false} = object, {:result, _, type}, at),
    do: {:error, cast(object, {:map, ok: :boolean, error: type}, at).error}

  defp cast(%{"tag" => tag} = object, {:variant, members}, at) when is_map_key(members, tag),
    do: cast(object, {:map, tag: :string, value: members[tag]}, at).value

  defp cast(value, {:union, _}, {_, :glance}), do: value

  # Trying each member in full would take exponential time in a recursive type. A glance at each
  # nearly always leaves one.
  defp cast(value, {:union, members}, {path, tries} = at) do
    glance = fn type -> attempt(fn -> cast(value, body(type), {path, :glance}) end) end
    glances = Enum.map(members, glance)

    case for {type, {:ok, _}} <- Enum.zip(members, glances), do: type do
      [] ->
        refuse_deepest(glances, at)

      likely when length(likely) * tries <= @max_tries ->
        first(value, likely, {path, length(likely) * tries}, [])

      _ ->
        Failure.refuse(413, "too_large", "too many members of a union may take an argument")
    end
  end

  defp cast(_, type, at), do: refuse(type, at)

  # Elixir 1.20 would warn of `Map.fetch!` where no argument has a named type.
  defp body({:named, name}), do: body(Gateway.__types__()[name])
  defp body(type), do: type

  # A throw reads the whole of a stack that repeats one frame, so this loop must not grow the stack.
  defp list([], _, _, _, done), do: Enum.reverse(done)

  defp list([value | values], type, i, at, done),
    do: list(values, type, i + 1, at, [cast(value, type, into(at, i)) | done])

  defp elements([], [], _, _), do: []

  defp elements([value | values], [type | types], i, at),
    do: [cast(value, type, into(at, i)) | elements(values, types, i + 1, at)]

  defp fields([], _, _), do: []

  defp fields([{key, type} | others], object, at) do
    name = if is_atom(key), do: Atom.to_string(key), else: key

    case {object, type} do
      {%{^name => value}, {:optional, type}} ->
        [{key, cast(value, type, into(at, name))} | fields(others, object, at)]

      {%{^name => value}, _} ->
        [{key, cast(value, type, into(at, name))} | fields(others, object, at)]

      {_, {:optional, _}} ->
        fields(others, object, at)

      _ ->
        refuse("a value for this field", into(at, name))
    end
  end

  defp refuse_other(object, fields, at) do
    names = for {key, _} <- fields, do: if(is_atom(key), do: Atom.to_string(key), else: key)
    refuse("no field of this name", into(at, object |> Map.drop(names) |> Map.keys() |> hd()))
  end

  defp map(pairs, {_, :glance}), do: pairs

  defp map(pairs, at) do
    map = Map.new(pairs)
    if map_size(map) == length(pairs), do: map, else: refuse("each key only once", at)
  end

  defp first(_, [], at, errors), do: refuse_deepest(Enum.reverse(errors), at)

  defp first(value, [type | others], at, errors) do
    case attempt(fn -> cast(value, type, at) end) do
      {:ok, term} -> term
      error -> first(value, others, at, [error | errors])
    end
  end

  # The member that got furthest into the value is most likely the one that was meant.
  defp refuse_deepest(errors, {path, _} = at) do
    case Enum.max_by(errors, &length(elem(&1, 2)), fn -> nil end) do
      {:error, what, deeper} when length(deeper) > length(path) -> refuse(what, {deeper, 0})
      _ -> refuse("a member of a union", at)
    end
  end

  defp expected(words) when is_binary(words), do: words
  defp expected({:text, kind}), do: Texts.example(kind)
  defp expected({:integer, min, max}), do: "an integer in #{min}..#{max}"
  defp expected({:constant, value}), do: if(value == nil, do: "null", else: "#{value}")

  defp expected({:enum, values}),
    do: "one of #{Enum.map_join(Enum.sort(Map.keys(values)), ", ", &inspect/1)}"

  defp expected({:variant, members}), do: "an object whose tag is #{expected({:enum, members})}"
  defp expected({:result, _, _}), do: "an object whose ok is a boolean"
  defp expected({:tuple, types}), do: "an array of #{length(types)}"
  defp expected({:list, _}), do: "an array"
  defp expected(:integer), do: "a safe integer"
  defp expected(:float), do: "a number"
  defp expected(leaf) when is_atom(leaf), do: "a #{leaf}"
  defp expected(_), do: "an object"
end
