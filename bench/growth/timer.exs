defmodule GrowthTimer do
  @nanoseconds_a_turn 10_000_000

  # The nanoseconds of one call, as sections/growth.ts measures ours: the best of the turns' means.
  # Without the function, as when Decimal is not on the code path, it gives nil.
  def time(original, args, turns) do
    {{:., _, [module, name]}, _, _} = Code.string_to_quoted!(original)
    module = Macro.expand(module, __ENV__)
    args = Enum.map(args, &argument/1)

    if Code.ensure_loaded?(module) and function_exported?(module, name, length(args)) do
      Enum.min(for _ <- 1..turns, do: turn(fn -> apply(module, name, args) end, now(), 0))
    end
  end

  defp argument({:"$callback", source}), do: elem(Code.eval_string(source), 0)
  defp argument(term), do: term

  defp turn(work, start, calls) do
    work.()
    spent = now() - start
    if spent < @nanoseconds_a_turn, do: turn(work, start, calls + 1), else: spent / (calls + 1)
  end

  defp now, do: System.monotonic_time(:nanosecond)
end
