# Enumerables that note how far they were read, and whether they were cleaned up.
defmodule Rows do
  def counted(last, fail_at \\ nil) do
    Stream.resource(
      fn -> 1 end,
      fn
        ^fail_at -> raise "no row #{fail_at}"
        id when id > last -> {:halt, id}
        id -> {[%{id: id, name: "row #{id}"}], id + 1}
      end,
      &:shop.note({:closed_at, &1})
    )
  end

  def counted_within(last), do: if(Process.get(:transaction), do: counted(last))

  def then_blocked(rows), do: Stream.concat(rows, Stream.repeatedly(fn -> Process.sleep(:infinity) end))

  def wide(count, bytes), do: Stream.map(1..count, fn _ -> :binary.copy("x", bytes) end)

  def failing(how), do: Stream.map([1, 2, 3], fn 3 -> fail(how); n -> n end)

  defp fail(:throw), do: throw(:halt)
  defp fail(:exit), do: exit(:normal)
  defp fail(:kill), do: Process.exit(self(), :kill)
  defp fail(:rollback), do: throw({Rows.Repo, :changed_my_mind})
end

# Ends as a real repo's transaction was seen to: it rolls back on a raise or a throw, and passes that on.
defmodule Rows.Repo do
  def transaction(fun, timeout: :infinity) do
    Process.put(:transaction, true)
    result = fun.()
    :shop.note(:commit)
    {:ok, result}
  catch
    kind, reason ->
      :shop.note(:rollback)

      case reason do
        {Rows.Repo, value} -> {:error, value}
        _ -> :erlang.raise(kind, reason, __STACKTRACE__)
      end
  end
end
