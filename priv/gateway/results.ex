defmodule Gateway.Results do
  @moduledoc false
  # From the parts of a result to the terms that cross. Each function raises for a part that is not
  # of its type, so a term that the type does not describe never leaves the server.

  @max_safe 2 ** 53 - 1
  @max_year 200_000
  # Jason writes a decimal with no exponent, so a small struct could stand for gigabytes of zeros.
  @max_json_digits 6178

  def constant(value, value), do: value
  def boolean(value) when is_boolean(value), do: value
  def float(value) when is_float(value), do: value
  def number(value) when is_number(value), do: value
  def binary(value) when is_binary(value), do: value
  def atom(value) when is_atom(value), do: Atom.to_string(value)
  def integer(value) when is_integer(value) and value >= -@max_safe and value <= @max_safe, do: value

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

  ## Dates and times cross as their numbers.

  defguardp is_day(year, month, day)
            when is_integer(year) and year >= -@max_year and year <= @max_year and month in 1..12 and
                   day in 1..31

  defguardp is_clock(hour, minute, second, microsecond, precision)
            when hour in 0..23 and minute in 0..59 and second in 0..59 and
                   microsecond in 0..999_999 and precision in 0..6

  def date(%Date{calendar: Calendar.ISO, year: year, month: month, day: day})
      when is_day(year, month, day) do
    check_day(year, month, day)
    <<year::24, month, day, 0::56>>
  end

  def time(%Time{calendar: Calendar.ISO, hour: hour, minute: minute, second: second, microsecond: {microsecond, precision}})
      when is_clock(hour, minute, second, microsecond, precision) do
    check_digits(microsecond, precision)
    <<0::24, 1, 1, hour, minute, second, microsecond::24, precision>>
  end

  def naive_datetime(%NaiveDateTime{} = value), do: date_and_time(value)

  def datetime(%DateTime{time_zone: "Etc/UTC", zone_abbr: "UTC", utc_offset: 0, std_offset: 0} = value),
    do: date_and_time(value)

  defp date_and_time(%{calendar: Calendar.ISO, year: year, month: month, day: day, hour: hour, minute: minute, second: second, microsecond: {microsecond, precision}})
       when is_day(year, month, day) and is_clock(hour, minute, second, microsecond, precision) do
    check_day(year, month, day)
    check_digits(microsecond, precision)
    <<year::24, month, day, hour, minute, second, microsecond::24, precision>>
  end

  @compile {:inline, check_day: 3, check_digits: 2}

  defp check_day(_, _, day) when day <= 28, do: true
  defp check_day(year, month, day), do: true = day <= Calendar.ISO.days_in_month(year, month)

  # Text cannot hold the microseconds past the precision.
  defp check_digits(microsecond, precision) when precision == 6 or microsecond == 0, do: 0
  defp check_digits(microsecond, precision), do: 0 = rem(microsecond, 10 ** (6 - precision))

  def zoned_datetime(%DateTime{time_zone: "Etc/UTC", zone_abbr: "UTC", utc_offset: 0, std_offset: 0, year: year, microsecond: {microsecond, precision}} = value)
      when year in 0..9999 and (precision == 6 or microsecond == 0),
      do: date_and_time(value)

  def zoned_datetime(%DateTime{utc_offset: utc, std_offset: std, microsecond: {microsecond, precision}} = value)
      when abs(utc + std) < 86_400 and precision in 0..6 do
    hides_digits = rem(microsecond, 10 ** (6 - precision)) != 0
    shown = if hides_digits, do: %{value | microsecond: {microsecond, 6}}, else: value
    date_and_time(shown)

    {iso(shown, utc + std), string(value.time_zone), string(value.zone_abbr), integer(utc),
     integer(std), if(hides_digits, do: precision, else: :undefined)}
  end

  # ISO 8601 cannot write an offset that has seconds, so such a time is given in UTC.
  defp iso(value, offset) when rem(offset, 60) != 0 do
    value |> DateTime.to_naive() |> NaiveDateTime.add(-offset) |> DateTime.from_naive!("Etc/UTC") |> iso(0)
  end

  defp iso(%{year: year} = value, _) when year in 0..9999, do: DateTime.to_iso8601(value)

  # JavaScript takes any other year only with a sign and six digits.
  defp iso(%{year: year} = value, offset) do
    "2000" <> rest = iso(%{value | year: 2000}, offset)
    if(year < 0, do: "-", else: "+") <> String.pad_leading("#{abs(year)}", 6, "0") <> rest
  end

  ## Decimals cross as the text of `Decimal.to_string/1`.

  def decimal(%{__struct__: Decimal, sign: 1, coef: coef, exp: exp}), do: magnitude(coef, exp)
  def decimal(%{__struct__: Decimal, sign: -1, coef: coef, exp: exp}), do: "-" <> magnitude(coef, exp)

  # A decimal column also holds a number that it was given, as after `default: 0`.
  def column_decimal(integer) when is_integer(integer), do: Integer.to_string(integer)

  def column_decimal(float) when is_float(float) do
    [number | power] = float |> :io_lib_format.fwrite_g() |> to_string() |> String.replace(".0e", "e") |> String.split("e")
    [whole | fraction] = String.split(number, ".")
    {fraction, power} = {Enum.join(fraction), Enum.sum(Enum.map(power, &String.to_integer/1))}
    sign = if String.starts_with?(whole, "-"), do: "-", else: ""
    sign <> magnitude(abs(String.to_integer(whole <> fraction)), power - byte_size(fraction))
  end

  def column_decimal(value), do: decimal(value)

  defp magnitude(:NaN, 0), do: "NaN"
  defp magnitude(:inf, 0), do: "Infinity"

  defp magnitude(coef, exp) when is_integer(coef) and coef >= 0 and is_integer(exp) do
    digits = Integer.to_string(coef)
    place = exp + byte_size(digits) - 1

    if exp == 0 or (exp < 0 and place >= -6),
      do: plain(digits, exp),
      else: "#{plain(digits, 1 - byte_size(digits))}E#{if place >= 0, do: "+"}#{place}"
  end

  defp plain(digits, exp) when exp >= 0, do: digits <> :binary.copy("0", exp)

  defp plain(digits, exp) do
    filled = :binary.copy("0", max(0, 1 - exp - byte_size(digits))) <> digits
    point = byte_size(filled) + exp
    binary_part(filled, 0, point) <> "." <> binary_part(filled, point, -exp)
  end

  ## Parts that hold others. `write` is the function for those.

  def nullable(nil, _), do: nil
  def nullable(value, write), do: write.(value)

  def list([], _), do: []
  def list([value | rest], write), do: [write.(value) | list(rest, write)]

  def set(%{__struct__: MapSet, map: map}, write), do: pairs(map, fn {member, []} -> write.(member) end)
  def pairs(map, write) when is_map(map) and not is_struct(map), do: map |> Enum.sort() |> list(write)
  def record(map, write_key, write), do: pairs(map, fn {key, value} -> {write_key.(key), write.(value)} end)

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

  def loaded(%{__struct__: module}, placeholder, _) when module in [placeholder, Ecto.Association.NotLoaded],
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

  ## JSON data, as a database would give it back. An object crosses as a tuple around its pairs.

  def json(value) when is_number(value) or is_boolean(value) or is_nil(value), do: value
  def json(value) when is_atom(value), do: atom(value)
  def json(value) when is_binary(value), do: string(value)
  def json(value) when is_list(value), do: list(value, &json/1)
  def json(%module{} = value) when module in [Date, Time, NaiveDateTime, DateTime, Duration], do: module.to_iso8601(value)

  def json(%{__struct__: Decimal, sign: sign, coef: coef, exp: exp}) when is_integer(coef) and abs(exp) < @max_json_digits,
    do: if(sign < 0, do: "-", else: "") <> plain(Integer.to_string(coef), exp)

  def json(%{__struct__: Decimal, coef: coef} = value) when is_atom(coef), do: decimal(value)
  def json(value) when is_map(value) and not is_struct(value, Decimal), do: {json_object(value)}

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
    own = list(errors, fn {field, {template, options}} -> {prefix <> text(field), message(template, options)} end)
    own ++ Enum.flat_map(changes, fn {field, change} -> nested_errors(change, prefix <> text(field)) end)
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
  defp blank(%module{} = value) when module in [Decimal, Date, Time, NaiveDateTime, DateTime], do: text(value)
  defp blank(value) when is_atom(value) or is_number(value) or is_binary(value), do: text(value)
  defp blank(value), do: inspect(value, limit: :infinity, inspect_fun: &without_fields/2)

  defp without_fields(%{__struct__: Decimal} = value, _), do: "Decimal.new(#{inspect(decimal(value))})"

  defp without_fields(%module{}, _) when module not in [Date, Time, NaiveDateTime, DateTime, MapSet, Range],
    do: "%#{inspect(module)}{...}"

  defp without_fields(value, options), do: Inspect.inspect(value, options)

  defp text(value) when is_binary(value), do: string(value)
  defp text(value) when is_atom(value), do: atom(value)
  defp text(value) when is_number(value), do: to_string(value)
  defp text(%{__struct__: Decimal} = value), do: decimal(value)
  defp text(%module{} = value) when module in [Date, Time, NaiveDateTime, DateTime], do: to_string(value)
end
