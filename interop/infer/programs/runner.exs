defmodule ProgramRunner do
  @moduledoc "Compiles generated programs, and calls their functions."

  @doc """
  Writes the modules' `.beam` files to `folder`. Each module is a name and its functions' sources.
  Returns each source that Elixir refuses, with the reason.
  """
  def compile(prelude, modules, folder) do
    Code.put_compiler_option(:ignore_module_conflict, true)
    :ok = save(prelude, folder)

    modules
    |> Task.async_stream(fn [name, sources] -> compile_module(name, sources, folder) end,
      timeout: :infinity
    )
    |> Enum.flat_map(fn {:ok, refused} -> refused end)
  end

  defp compile_module(name, sources, folder) do
    attempt = &save("defmodule #{name} do\n#{Enum.join(&1, "\n")}\nend", folder)
    if attempt.(sources) == :ok, do: [], else: add_one_by_one(sources, attempt)
  end

  # A function calls only those before it, so each longer attempt judges one more function.
  defp add_one_by_one(sources, attempt) do
    {refused, kept} =
      Enum.flat_map_reduce(sources, [], fn source, kept ->
        case attempt.(kept ++ [source]) do
          :ok -> {[], kept ++ [source]}
          {:error, reason} -> {[[source, reason]], kept}
        end
      end)

    :ok = attempt.(kept)
    refused
  end

  defp save(source, folder) do
    case apart(fn -> quietly(fn -> Code.compile_string(source) end) end) do
      {{:ok, modules}, _warnings} ->
        Enum.each(modules, fn {name, code} -> File.write!("#{folder}/#{name}.beam", code) end)

      {{:error, reason}, diagnostics} ->
        errors = for %{severity: :error, message: message} <- diagnostics, do: message
        {:error, List.first(errors, reason)}
    end
  end

  @doc "The value of each source."
  def evaluate(sources) do
    {values, _warnings} = Code.with_diagnostics(fn -> Enum.map(sources, &elem(Code.eval_string(&1), 0)) end)
    values
  end

  @doc "For each list of arguments, `[result]`, or `[]` if there is none, or only a huge one."
  def call(module, name, argument_lists) do
    for arguments <- argument_lists do
      try do
        result = apply(Module.concat([module]), String.to_atom(name), arguments)
        if fits?([result], 100_000), do: [result], else: []
      catch
        _kind, _reason -> []
      end
    end
  end

  # A term that shares its parts can be far too large to send, or even to measure.
  defp fits?([], _budget), do: true
  defp fits?(_terms, 0), do: false
  defp fits?([term | rest], budget), do: fits?(parts(term) ++ rest, budget - 1)

  defp parts([head | tail]), do: [head, tail]
  defp parts(tuple) when is_tuple(tuple), do: Tuple.to_list(tuple)
  defp parts(map) when is_map(map), do: Map.to_list(map)
  defp parts(_leaf), do: []

  # Elixir 1.20's type checker crashes on a few programs, and takes its caller with it.
  defp apart(fun) do
    {pid, monitor} = spawn_monitor(fn -> exit({:shutdown, fun.()}) end)

    receive do
      {:DOWN, ^monitor, _, ^pid, {:shutdown, result}} -> result
      {:DOWN, ^monitor, _, ^pid, reason} -> {{:error, Exception.format_exit(reason)}, []}
    end
  end

  defp quietly(fun) do
    Code.with_diagnostics(fn ->
      try do
        {:ok, fun.()}
      catch
        kind, reason -> {:error, Exception.format_banner(kind, reason)}
      end
    end)
  end
end
