defmodule Gateway.Times do
  @moduledoc false
  # A result's dates and times cross as twelve bytes of their numbers, of which the client makes text.

  import Gateway.Results, only: [integer: 1, string: 1]

  @max_year 200_000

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

  def time(%Time{
        calendar: Calendar.ISO,
        hour: hour,
        minute: minute,
        second: second,
        microsecond: {microsecond, precision}
      })
      when is_clock(hour, minute, second, microsecond, precision) do
    check_digits(microsecond, precision)
    <<0::24, 1, 1, hour, minute, second, microsecond::24, precision>>
  end

  def naive_datetime(%NaiveDateTime{} = value), do: date_and_time(value)

  def datetime(
        %DateTime{time_zone: "Etc/UTC", zone_abbr: "UTC", utc_offset: 0, std_offset: 0} = value
      ),
      do: date_and_time(value)

  defp date_and_time(%{
         calendar: Calendar.ISO,
         year: year,
         month: month,
         day: day,
         hour: hour,
         minute: minute,
         second: second,
         microsecond: {microsecond, precision}
       })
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

  def zoned_datetime(
        %DateTime{
          time_zone: "Etc/UTC",
          zone_abbr: "UTC",
          utc_offset: 0,
          std_offset: 0,
          year: year,
          microsecond: {microsecond, precision}
        } = value
      )
      when year in 0..9999 and (precision == 6 or microsecond == 0),
      do: date_and_time(value)

  def zoned_datetime(
        %DateTime{utc_offset: utc, std_offset: std, microsecond: {microsecond, precision}} = value
      )
      when abs(utc + std) < 86_400 and precision in 0..6 do
    hides_digits = rem(microsecond, 10 ** (6 - precision)) != 0
    shown = if hides_digits, do: %{value | microsecond: {microsecond, 6}}, else: value
    date_and_time(shown)

    {iso(shown, utc + std), string(value.time_zone), string(value.zone_abbr), integer(utc),
     integer(std), if(hides_digits, do: precision, else: :undefined)}
  end

  # ISO 8601 cannot write an offset that has seconds, so such a time is given in UTC.
  defp iso(value, offset) when rem(offset, 60) != 0 do
    value
    |> DateTime.to_naive()
    |> NaiveDateTime.add(-offset)
    |> DateTime.from_naive!("Etc/UTC")
    |> iso(0)
  end

  defp iso(%{year: year} = value, _) when year in 0..9999, do: DateTime.to_iso8601(value)

  # JavaScript takes any other year only with a sign and six digits.
  defp iso(%{year: year} = value, offset) do
    "2000" <> rest = iso(%{value | year: 2000}, offset)
    if(year < 0, do: "-", else: "+") <> String.pad_leading("#{abs(year)}", 6, "0") <> rest
  end
end
