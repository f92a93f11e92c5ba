# Bodies that would take for ever, or overflow the stack, if inference had no limits.
defmodule Hostile.Code do
  def nested(depth, inner, wrap), do: Enum.reduce(1..depth, inner, fn _, code -> wrap.(code) end)
end

defmodule Hostile do
  import Hostile.Code
  x = Macro.var(:x, nil)

  def deep, do: unquote(nested(3000, :core, &[&1]))
  def long, do: unquote(Enum.to_list(1..20_000))
  def wide, do: unquote(Macro.escape(Map.new(1..2000, &{&1, &1})))

  def doubling(unquote(x)) do
    unquote(nested(60, x, &quote(do: (fn y -> {y, y} end).(unquote(&1)))))
  end

  for i <- 1..300, do: def(clauses(unquote(i)), do: unquote("text #{i}"))

  def chain, do: step1(0)

  for i <- 1..70 do
    next = :"step#{i + 1}"
    defp unquote(:"step#{i}")(n), do: unquote(next)({n}) || unquote(next)([n])
  end

  defp step71(n), do: n

  def steps(unquote(x)) do
    with unquote_splicing(
           for i <- 1..100, do: quote(do: {:ok, _} <- Map.fetch(unquote(x), unquote(i)))
         ),
         do: :ok
  end

  def fallbacks(unquote(x)) do
    unquote(
      nested(20, :none, fn otherwise ->
        quote do
          with {:ok, _} <- Map.fetch(unquote(x), :a),
               {:ok, _} <- Map.fetch(unquote(x), :b),
               {:ok, _} <- Map.fetch(unquote(x), :c) do
            :ok
          else
            _ -> unquote(otherwise)
          end
        end
      end)
    )
  end

  def loops(unquote(x)) do
    unquote(
      nested(16, 0, &quote(do: for(_ <- unquote(x), reduce: 0, do: (sum -> {sum, unquote(&1)}))))
    )
  end

  def unwrapping(unquote(x)) do
    unquote(
      nested(30, x, fn inner ->
        quote do
          case Function.identity(unquote(inner)) do
            {part} -> part
            [part] -> part
            %{a: part} -> part
          end
        end
      end)
    )
  end

  def ping(n), do: if(n > 0, do: [pong(n - 1)], else: :ping)
  def pong(n), do: if(n > 0, do: {ping(n - 1), pong(n - 2)}, else: :pong)
end
