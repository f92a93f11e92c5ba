defmodule Gateway.Texts do
  @moduledoc false
  # Parses the arguments that JavaScript holds as text. Each function gives `nil` for other text.

  @max_year 200_000
  @max_decimal_digits 150
  # No text of these kinds is longer, so no other needs to be looked at.
  @max_bytes 2 * @max_decimal_digits

  def example(:decimal), do: "a decimal such as 19.90, of at most #{@max_decimal_digits} digits"
  def example(:date), do: "a date such as 2024-02-29"
  def example({:time, _}), do: "a time such as 13:45:07"
  def example({:naive_datetime, _}), do: "a time such as 2024-02-29T13:45:07"
  def example({:datetime, _}), do: "a time such as 2024-02-29T13:45:07Z"
  def example(uuid) when uuid in [:uuid, :raw_uuid], do: "a UUID"

  def parse(text, _) when not is_binary(text) or byte_size(text) > @max_bytes, do: nil
  def parse(text, :uuid), do: parse(text, :raw_uuid) && String.downcase(text, :ascii)

  def parse(
        <<a::8-bytes, ?-, b::4-bytes, ?-, c::4-bytes, ?-, d::4-bytes, ?-, e::12-bytes>>,
        :raw_uuid
      ) do
    case Base.decode16(a <> b <> c <> d <> e, case: :mixed) do
      {:ok, bytes} -> bytes
      :error -> nil
    end
  end

  def parse("-" <> text, :decimal), do: decimal(String.downcase(text, :ascii), -1)
  def parse("+" <> text, :decimal), do: decimal(String.downcase(text, :ascii), 1)
  def parse(text, :decimal), do: decimal(String.downcase(text, :ascii), 1)

  def parse(text, :date), do: whole(date(text))
  def parse(text, {:time, digits}), do: whole(time(String.replace_prefix(text, "T", ""), digits))
  def parse(text, {:naive_datetime, digits}), do: whole(naive(text, digits))

  def parse(text, {:datetime, digits}) do
    with {given, rest} <- naive(text, digits),
         offset when offset != nil <- offset(rest),
         %NaiveDateTime{} = utc <- shifted(given, -offset),
         do: DateTime.from_naive!(utc, "Etc/UTC")
  end

  def parse(_, _), do: nil

  @doc "ISO 8601 cannot write an offset that has seconds, so a time in such a zone comes in UTC."
  def zoned(%{iso: iso, utcOffset: utc, stdOffset: std} = fields)
      when abs(utc + std) < 86_400 and byte_size(iso) <= @max_bytes do
    written = if rem(utc + std, 60) == 0, do: utc + std, else: 0

    with {given, rest} <- naive(iso, nil),
         true <- offset(rest) == written || nil,
         %{microsecond: {microsecond, precision}} = wall <- shifted(given, utc + std - written) do
      %{
        DateTime.from_naive!(wall, "Etc/UTC")
        | time_zone: fields.timeZone,
          zone_abbr: fields.zoneAbbr,
          utc_offset: utc,
          std_offset: std,
          microsecond: {microsecond, Map.get(fields, :precision, precision)}
      }
    end
  end

  def zoned(_), do: nil

  ## Each of the next three gives a value and the rest of the text. Elixir's own parsers take only
  ## years of four digits, and silently drop an offset or a seventh digit.

  defp whole({value, ""}), do: value
  defp whole(_), do: nil

  defp date(text) do
    with [_, year, month, day, rest] <-
           Regex.run(~r/\A([-+]?[0-9]{4,6})-([0-9]{2})-([0-9]{2})(.*)\z/s, text),
         [year, month, day] = Enum.map([year, month, day], &String.to_integer/1),
         true <- abs(year) <= @max_year and month in 1..12,
         true <- day in 1..Calendar.ISO.days_in_month(year, month) do
      {%Date{year: year, month: month, day: day}, rest}
    else
      _ -> nil
    end
  end

  # Ecto's types have a fixed number of `digits`, and refuse a time with any other.
  defp time(text, digits) do
    with [_, hour, minute, second, fraction, rest] <-
           Regex.run(
             ~r/\A([01][0-9]|2[0-3]):([0-5][0-9]):([0-5][0-9])(?:[.,]([0-9]+))?(.*)\z/s,
             text
           ),
         precision when precision <= 6 <- digits || byte_size(fraction) do
      shown = fraction |> String.slice(0, precision) |> String.pad_trailing(6, "0")

      [hour, minute, second, microsecond] =
        Enum.map([hour, minute, second, shown], &String.to_integer/1)

      {Time.new!(hour, minute, second, {microsecond, precision}), rest}
    else
      _ -> nil
    end
  end

  defp naive(text, digits) do
    with {date, <<separator, rest::binary>>} when separator in ~c"T " <- date(text),
         {time, rest} <- time(rest, digits) do
      {NaiveDateTime.new!(date, time), rest}
    else
      _ -> nil
    end
  end

  # The seconds ahead of UTC.
  defp offset("Z"), do: 0

  defp offset(text) do
    with [_, sign, hours, minutes, _] <-
           Regex.run(~r/\A([-+])([01][0-9]|2[0-3])(?::?([0-5][0-9]))?()\z/, text) do
      String.to_integer(sign <> hours) * 3600 + String.to_integer(sign <> "0" <> minutes) * 60
    end
  end

  # The calendar repeats every 400 years, and older releases of Elixir count only to 9999.
  defp shifted(%{year: year} = naive, seconds) do
    base = year - Integer.mod(year, 400) - 2000
    moved = NaiveDateTime.add(%{naive | year: year - base}, seconds)
    if abs(moved.year + base) <= @max_year, do: %{moved | year: moved.year + base}
  end

  ## The spellings that `Decimal.new/1` takes. An exponent has at most four digits, since arithmetic
  ## on a decimal may write out that many zeros.

  defp decimal("nan", sign), do: decimal(sign, :NaN, 0)
  defp decimal(text, sign) when text in ["inf", "infinity"], do: decimal(sign, :inf, 0)

  defp decimal(text, sign) do
    case Regex.run(~r/\A(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:e([+-]?[0-9]{1,4}))?()\z/, text) do
      [_, whole, fraction, power, _]
      when byte_size(whole) + byte_size(fraction) <= @max_decimal_digits ->
        power = if power == "", do: 0, else: String.to_integer(power)
        decimal(sign, String.to_integer(whole <> fraction), power - byte_size(fraction))

      _ ->
        nil
    end
  end

  defp decimal(sign, coef, exp), do: %{__struct__: Decimal, sign: sign, coef: coef, exp: exp}
end
