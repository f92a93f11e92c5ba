# Calls a function of the standard library with arguments that stand for callbacks and streams.
# interop/stdlib.ts has the same ones.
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
  defp argument({:"$fun", name}), do: callback(name)

  defp argument({:"$stream", list}),
    do: Stream.each(list, fn _ -> Process.put(:reads, Process.get(:reads) + 1) end)

  defp argument(term), do: term

  defp callback(:often), do: &(rank(&1) > 0)
  defp callback(:seldom), do: &(rank(&1) == 0)
  defp callback(:itself), do: & &1
  defp callback(:rank), do: &rank/1
  defp callback(:tied), do: &elem({1, 1.0, 2, 0.5}, rank(&1))
  defp callback(:falsy), do: &elem({nil, false, nil, 0}, rank(&1))
  defp callback(:wrap), do: &[&1]
  defp callback(:entry), do: &{rank(&1), &1}
  defp callback(:several), do: &elem({[], [&1, [&1]], 1..2, %{&1 => 1}}, rank(&1))
  defp callback(:fallback), do: fn -> :fallback end
  defp callback(:pair), do: &{&1, &2}
  defp callback(:triple), do: &{&1, &2, &3}
  defp callback(:swap), do: &{&2, &1}
  defp callback(:until), do: &{if(rank(&1) == 0, do: :halt, else: :cont), [&1 | &2]}
  defp callback(:emit), do: &{elem({:halt, [], [&1, &2], 1..2}, rank(&1)), &1}
  defp callback(:flush), do: &if(&1 == [], do: {:cont, []}, else: {:cont, &1, []})

  defp callback(:gather) do
    fn element, acc ->
      longer = [element | acc]
      elem({{:halt, acc}, {:cont, longer, []}, {:cont, longer}, {:cont, longer}}, rank(element))
    end
  end
end
