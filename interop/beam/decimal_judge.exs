# Calls the Decimal package, which is no dependency. See interop/checks/decimal.ts.
defmodule DecimalJudge do
  @compile {:no_warn_undefined, [Decimal, Decimal.Context]}

  @struct_makers [:new, :parse, :cast, :from_float]

  # One call. Where the operands are text, or text and integers, the result is text too.
  def call(name, args, context) do
    within(context, fn ->
      result = invoke(name, args)
      as_text? = Enum.any?(args, &is_binary/1) and not Enum.any?(args, &is_struct/1)
      if as_text? and name not in @struct_makers, do: text(result), else: result
    end)
  end

  # Many calls on the structs that two texts stand for, with the results as text.
  def survey(a, b, context, places, mode) do
    [a, b] = for text <- [a, b], do: Decimal.new(text, max_digits: :infinity, max_exponent: :infinity)

    calls =
      for(name <- ~w(add sub mult div div_int rem div_rem max min compare)a, do: {name, [a, b]}) ++
        for(name <- ~w(sqrt normalize apply_context)a, do: {name, [a]}) ++
        [round: [a, places, mode], round: [b, places, mode], gte?: [a, b]]

    Enum.map_join(calls, " ", fn {name, args} ->
      try do
        within(context, fn -> Decimal |> apply(name, args) |> text() end) |> flat()
      rescue
        ArgumentError -> "raises"
      end
    end)
  end

  def exports do
    functions = ElixirJudge.exports(Decimal) ++ Decimal.__info__(:macros)
    Enum.sort(for {name, arity} <- functions, do: "#{name}/#{arity}")
  end

  defp invoke(:is_decimal, [term]) do
    {result, _} = Code.eval_string("require Decimal; Decimal.is_decimal(term)", term: term)
    result
  end

  defp invoke(name, args), do: apply(Decimal, name, args)

  # A trapped signal is a result, so that its name is compared too.
  defp within(context, fun) do
    context = if is_list(context), do: struct!(Decimal.Context, context), else: context
    Decimal.Context.with(context, fun)
  rescue
    error -> Map.get(error, :signal) || reraise(error, __STACKTRACE__)
  end

  defp text({a, b}), do: {text(a), text(b)}
  defp text(%_{} = decimal), do: to_string(decimal)
  defp text(other), do: other

  defp flat({a, b}), do: "#{a},#{b}"
  defp flat(other), do: to_string(other)
end
