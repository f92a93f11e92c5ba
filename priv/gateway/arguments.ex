defmodule Gateway.Arguments do
  @moduledoc false
  # Checks each argument against its type, and builds its term. Every atom and every struct's module
  # in that term comes from the type, and none from the request.

  alias Gateway.Failure

  @max_safe 2 ** 53 - 1
  @max_year 200_000
  @max_decimal_digits 150

  def cast(values, types), do: elements(Tuple.to_list(values), types, [])

  # `path` is the way to the value, backwards.
  defp cast(value, {:named, name}, path),
    do: cast(value, Map.fetch!(Gateway.__types__(), name), path)

  defp cast(nil, {:nullable, _}, _), do: nil
  defp cast(value, {:nullable, type}, path), do: cast(value, type, path)
  defp cast(value, {:constant, value}, _), do: value
  defp cast(value, :boolean, _) when is_boolean(value), do: value
  defp cast(value, :float, _) when is_float(value), do: value
  defp cast(value, :number, _) when is_number(value), do: value
  defp cast(value, :binary, _) when is_binary(value), do: value
  defp cast(value, :integer, _) when is_integer(value) and abs(value) <= @max_safe, do: value

  defp cast(value, {:integer, min, max}, _)
       when is_integer(value) and (min == nil or value >= min) and (max == nil or value <= max),
       do: value

  defp cast(position, {:enum, values}, _)
       when is_integer(position) and position >= 0 and position < tuple_size(values),
       do: elem(values, position)

  defp cast(text, :string, path) when is_binary(text) do
    if :unicode.characters_to_binary(text) == text, do: text, else: refuse("UTF-8", path)
  end

  defp cast(text, :charlist, path), do: text |> cast(:string, path) |> String.to_charlist()

  defp cast(text, :uuid, path) do
    cast(text, :raw_uuid, path)
    String.downcase(text)
  end

  defp cast(
         <<a::8-bytes, ?-, b::4-bytes, ?-, c::4-bytes, ?-, d::4-bytes, ?-, e::12-bytes>>,
         :raw_uuid,
         path
       ) do
    case Base.decode16(a <> b <> c <> d <> e, case: :mixed) do
      {:ok, bytes} -> bytes
      :error -> refuse("a UUID", path)
    end
  end

  defp cast(text, :decimal, path) when is_binary(text) do
    decimal(text) || refuse("a decimal of at most #{@max_decimal_digits} digits", path)
  end

  defp cast(<<year::signed-24, month, day>>, :date, path) when abs(year) <= @max_year do
    if Calendar.ISO.valid_date?(year, month, day),
      do: %Date{year: year, month: month, day: day},
      else: refuse("a day that exists", path)
  end

  # Ecto's types have a fixed number of digits, and refuse a time with any other.
  defp cast(<<hour, minute, second, microsecond::24, given>>, {:time, digits}, _)
       when hour < 24 and minute < 60 and second < 60 and microsecond < 1_000_000 and given <= 6 do
    precision = digits || given
    microsecond = microsecond - rem(microsecond, 10 ** (6 - precision))
    %Time{hour: hour, minute: minute, second: second, microsecond: {microsecond, precision}}
  end

  defp cast(<<date::5-bytes, time::7-bytes>>, {:naive_datetime, digits}, path) do
    NaiveDateTime.new!(cast(date, :date, path), cast(time, {:time, digits}, path))
  end

  defp cast(bytes, {:datetime, digits}, path) do
    bytes |> cast({:naive_datetime, digits}, path) |> DateTime.from_naive!("Etc/UTC")
  end

  defp cast({iso, zone, abbreviation, utc, std, digits}, :zoned_datetime, path)
       when is_binary(iso) and is_integer(utc) and is_integer(std) and abs(utc + std) < 86_400 and
              abs(utc) <= @max_safe and (digits == :undefined or digits in 0..6) do
    wall = wall_time(iso, utc + std) || refuse("a time with the zone's offset", ["iso" | path])
    {microsecond, precision} = wall.microsecond

    %{
      DateTime.from_naive!(wall, "Etc/UTC")
      | time_zone: cast(zone, :string, ["timeZone" | path]),
        zone_abbr: cast(abbreviation, :string, ["zoneAbbr" | path]),
        utc_offset: utc,
        std_offset: std,
        microsecond: {microsecond, if(digits == :undefined, do: precision, else: digits)}
    }
  end

  defp cast(value, :json, _) when is_number(value) or is_boolean(value) or is_nil(value),
    do: value

  defp cast(text, :json, path) when is_binary(text), do: cast(text, :string, path)
  defp cast(list, :json, path) when is_list(list), do: cast(list, {:list, :json}, path)
  defp cast({pairs}, :json, path), do: cast(pairs, {:record, :string, :json}, path)

  defp cast(value, {:sized, type, min, max}, path) do
    term = cast(value, type, path)
    size = if is_list(term), do: length(term), else: byte_size(term)
    if size < min, do: refuse("a size of at least #{min}", path)
    if max != nil and size > max, do: refuse("a size of at most #{max}", path)
    term
  end

  defp cast(list, {:list, type}, path) when is_list(list),
    do: Enum.with_index(list, &cast(&1, type, [&2 | path]))

  defp cast(list, {:set, type}, path), do: list |> cast({:list, type}, path) |> MapSet.new()
  defp cast(list, {:pairs, type}, path), do: list |> cast({:list, type}, path) |> map(path)

  defp cast(pairs, {:record, key_type, type}, path) when is_list(pairs) do
    pairs
    |> Enum.map(fn
      {key, value} ->
        key = cast(key, key_type, path)
        {key, cast(value, type, [to_string(key) | path])}

      _ ->
        refuse("an object", path)
    end)
    |> map(path)
  end

  defp cast(tuple, {:tuple, types}, path) when tuple_size(tuple) == length(types),
    do: tuple |> Tuple.to_list() |> elements(types, path) |> List.to_tuple()

  defp cast(row, {:keyword, fields}, path) when tuple_size(row) == length(fields),
    do: fields(Tuple.to_list(row), fields, path)

  defp cast(row, {:map, fields}, path), do: row |> cast({:keyword, fields}, path) |> Map.new()

  defp cast(row, {:struct, module, fields}, path),
    do: struct(module, cast(row, {:keyword, fields}, path))

  defp cast(row, {:tagged, fields}, path),
    do: row |> cast({:keyword, fields}, path) |> Enum.map(&elem(&1, 1)) |> List.to_tuple()

  defp cast({0, value}, {:result, type, _}, path), do: {:ok, cast(value, type, ["value" | path])}

  defp cast({1, value}, {:result, _, type}, path),
    do: {:error, cast(value, type, ["error" | path])}

  defp cast({position, value}, {kind, members}, path)
       when kind in [:union, :variant] and is_integer(position) and position >= 0 and
              position < tuple_size(members) do
    cast(value, elem(members, position), if(kind == :variant, do: ["value" | path], else: path))
  end

  defp cast(_, type, path), do: refuse(expected(type), path)

  defp elements(values, types, path) do
    values
    |> Enum.zip(types)
    |> Enum.with_index(fn {value, type}, i -> cast(value, type, [i | path]) end)
  end

  defp fields([], [], _), do: []

  defp fields([:undefined | values], [{_, {:optional, _}} | rest], path),
    do: fields(values, rest, path)

  defp fields(values, [{key, {:optional, type}} | rest], path),
    do: fields(values, [{key, type} | rest], path)

  defp fields([value | values], [{key, type} | rest], path),
    do: [{key, cast(value, type, [to_string(key) | path])} | fields(values, rest, path)]

  defp map(pairs, path) do
    map = Map.new(pairs)
    if map_size(map) == length(pairs), do: map, else: refuse("each key only once", path)
  end

  # The spellings that `Decimal.new/1` takes. An exponent has at most four digits, since arithmetic
  # on a decimal may write out that many zeros.
  defp decimal("-" <> text), do: magnitude(text, -1)
  defp decimal("+" <> text), do: magnitude(text, 1)
  defp decimal(text), do: magnitude(text, 1)

  defp magnitude(text, _) when byte_size(text) > 2 * @max_decimal_digits, do: nil

  defp magnitude(text, sign) do
    text = String.downcase(text, :ascii)

    case Regex.run(~r/\A(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:e([+-]?[0-9]{1,4}))?()\z/, text) do
      [_, whole, fraction, power, _]
      when byte_size(whole) + byte_size(fraction) <= @max_decimal_digits ->
        power = if power == "", do: 0, else: String.to_integer(power)
        decimal(sign, String.to_integer(whole <> fraction), power - byte_size(fraction))

      _ when text == "nan" ->
        decimal(sign, :NaN, 0)

      _ when text in ["inf", "infinity"] ->
        decimal(sign, :inf, 0)

      _ ->
        nil
    end
  end

  defp decimal(sign, coef, exp), do: %{__struct__: Decimal, sign: sign, coef: coef, exp: exp}

  # ISO 8601 cannot write an offset that has seconds, so such a time comes in UTC. JavaScript writes
  # a year before 0 with six digits, where Elixir reads four.
  defp wall_time(<<sign, "00", rest::binary>>, offset)
       when sign in ~c"+-" and binary_part(rest, 4, 1) == "-",
       do: wall_time(<<sign, rest::binary>>, offset)

  defp wall_time(iso, offset) when byte_size(iso) <= 40 do
    given = if rem(offset, 60) == 0, do: offset, else: 0

    case DateTime.from_iso8601(iso) do
      {:ok, utc, ^given} -> utc |> DateTime.to_naive() |> NaiveDateTime.add(offset)
      _ -> nil
    end
  rescue
    # The offset took the time past the calendar's last year.
    _ -> nil
  end

  defp wall_time(_, _), do: nil

  defp expected({:integer, min, max}), do: "an integer in #{min}..#{max}"
  defp expected(:raw_uuid), do: "a UUID"
  defp expected(type) when is_tuple(type), do: expected(elem(type, 0))
  defp expected(kind), do: "a value of the kind #{kind}"

  defp refuse(expected, path),
    do: Failure.refuse(400, "bad_argument", "expected #{expected}", Enum.reverse(path))
end
