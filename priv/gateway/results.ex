defmodule Gateway.Results do
  @moduledoc false
  # From the parts of a result to the terms that cross. Each function raises for a part that is not
  # of its type, so a term that the type does not describe never leaves the server.

  alias Gateway.{Data, Decimals, Times}

  @max_safe 2 ** 53 - 1

  def constant(value, value), do: value
  def boolean(false), do: 0
  def boolean(true), do: 1
  def float(value) when is_float(value), do: value
  def number(value) when is_number(value), do: value
  def binary(value) when is_binary(value), do: value
  def atom(value) when is_atom(value), do: Atom.to_string(value)

  def integer(value) when is_integer(value) and value >= -@max_safe and value <= @max_safe,
    do: value

  def integer(value, min, max)
      when is_integer(value) and (min == nil or value >= min) and (max == nil or value <= max),
      do: value

  # For valid UTF-8 this gives the same binary, several times as fast as `String.valid?/1` says so.
  def string(text) when is_binary(text), do: binary(:unicode.characters_to_binary(text, :utf8))

  def charlist(codes) when is_list(codes), do: for(code <- codes, into: "", do: <<code::utf8>>)

  def uuid(<<a::8-bytes, ?-, b::4-bytes, ?-, c::4-bytes, ?-, d::4-bytes, ?-, e::12-bytes>> = text) do
    Base.decode16!(a <> b <> c <> d <> e, case: :lower)
    text
  end

  def raw_uuid(<<a::4-bytes, b::2-bytes, c::2-bytes, d::2-bytes, e::6-bytes>>),
    do: Enum.map_join([a, b, c, d, e], "-", &Base.encode16(&1, case: :lower))

  # A row that has just been written holds what it was given, which may be any binary.
  def column_uuid(text) when is_binary(text) do
    if String.valid?(text), do: uuid(String.downcase(text, :ascii)), else: raw_uuid(text)
  rescue
    _ in [FunctionClauseError, ArgumentError] -> string(text)
  end

  defdelegate date(value), to: Times
  defdelegate time(value), to: Times
  defdelegate naive_datetime(value), to: Times
  defdelegate datetime(value), to: Times
  defdelegate zoned_datetime(value), to: Times
  defdelegate decimal(value), to: Decimals
  defdelegate column_decimal(value), to: Decimals
  defdelegate json(value), to: Data
  defdelegate json_object(value), to: Data
  defdelegate column(value, write), to: Data
  defdelegate changeset(value), to: Data

  ## Parts that hold others. `write` is the function for those.

  # Each error that `member` catches scans the stack, so this loop must not grow the stack.
  def list(values, write, done \\ [])
  def list([], _, done), do: :lists.reverse(done)
  def list([value | rest], write, done), do: list(rest, write, [write.(value) | done])

  def set(%{__struct__: MapSet, map: map}, write),
    do: pairs(map, fn {member, []} -> write.(member) end)

  def pairs(map, write) when is_map(map) and not is_struct(map),
    do: map |> Enum.sort() |> list(write)

  def record(map, write_key, write),
    do: pairs(map, fn {key, value} -> {write_key.(key), write.(value)} end)

  def sized(value, min, max) do
    size = if is_list(value), do: length(value), else: byte_size(value)
    true = size >= min and (max == nil or size <= max)
    value
  end

  @doc "Gives `:undefined` for a key that is missing, which the client leaves out."
  def optional(map, key, write) do
    case map do
      %{^key => value} -> write.(value)
      %{} -> :undefined
    end
  end

  def loaded(%{__struct__: module}, placeholder, _)
      when module in [placeholder, Ecto.Association.NotLoaded],
      do: :undefined

  def loaded(value, _, write), do: write.(value)

  @doc "Gives the position of the first member of a union that takes the value, and what it makes of it."
  def member(value, writers, position \\ 0)
  def member(value, [write], position), do: {position, write.(value)}

  def member(value, [write | others], position) do
    {position, write.(value)}
  catch
    :error, _ -> member(value, others, position + 1)
  end

  @doc "Stands for a type that has no value."
  def never(_), do: raise(ArgumentError)
end
