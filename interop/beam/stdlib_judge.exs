# Calls a function of the standard library with arguments that stand for callbacks and streams.
# interop/stdlib.ts reads them in the same way.
defmodule StdlibJudge do
  # The result, and how many elements were read from streams.
  def call(module, name, args) do
    Process.put(:reads, 0)
    result = apply(module, name, Enum.map(args, &argument/1))
    {result, Process.get(:reads)}
  end

  # This makes the module a sorter, with many ties.
  def compare(a, b) do
    cond do
      rank(a) < rank(b) -> :lt
      rank(a) > rank(b) -> :gt
      true -> :eq
    end
  end

  def compare_calendar(%module{} = a, b), do: %{lt: -1, eq: 0, gt: 1}[module.compare(a, b)]

  def interpolate(term), do: "#{term}"

  defp rank(term), do: :erlang.phash2(term, 4)

  defp argument({:"$class", term}), do: term
  defp argument({:"$each", terms}), do: Enum.map(terms, &argument/1)
  defp argument({:"$fun", name}), do: :callback_judge.callback(name)

  defp argument({:"$stream", list}),
    do: Stream.each(list, fn _ -> Process.put(:reads, Process.get(:reads) + 1) end)

  defp argument(term), do: term
end
