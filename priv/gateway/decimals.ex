defmodule Gateway.Decimals do
  @moduledoc false
  # A result's decimals cross as the text of `Decimal.to_string/1`, and need no such package.

  # With no exponent, a small struct could stand for gigabytes of zeros.
  @max_zeros 6178

  def decimal(%{__struct__: Decimal, sign: 1, coef: coef, exp: exp}), do: magnitude(coef, exp)

  def decimal(%{__struct__: Decimal, sign: -1, coef: coef, exp: exp}),
    do: "-" <> magnitude(coef, exp)

  # A decimal column also holds a number that it was given, as after `default: 0`.
  def column_decimal(integer) when is_integer(integer), do: Integer.to_string(integer)

  def column_decimal(float) when is_float(float) do
    [number | power] =
      float
      |> :io_lib_format.fwrite_g()
      |> to_string()
      |> String.replace(".0e", "e")
      |> String.split("e")

    [whole | fraction] = String.split(number, ".")
    {fraction, power} = {Enum.join(fraction), Enum.sum(Enum.map(power, &String.to_integer/1))}
    sign = if String.starts_with?(whole, "-"), do: "-", else: ""
    sign <> magnitude(abs(String.to_integer(whole <> fraction)), power - byte_size(fraction))
  end

  def column_decimal(value), do: decimal(value)

  @doc "The text with no exponent, as Jason writes it."
  def positional(%{coef: coef} = value) when is_atom(coef), do: decimal(value)

  def positional(%{sign: sign, coef: coef, exp: exp}) when abs(exp) < @max_zeros,
    do: if(sign < 0, do: "-", else: "") <> plain(Integer.to_string(coef), exp)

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
end
