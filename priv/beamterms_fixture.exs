# Writes the fixture files that `replay` of beamterms/testing reads. It has no dependencies:
#
#     Code.require_file("node_modules/beamterms/priv/beamterms_fixture.exs")
#     Beamterms.Fixture.record("fixtures/div.jsonl", &Kernel.div/2, [[7, 2], [-7, 2], [1, 0]])
defmodule Beamterms.Fixture do
  @moduledoc "Records what a function does, for a TypeScript port of it to replay."

  @version 1
  @note_characters 60

  @doc """
  Calls `fun` on each list of arguments and writes the outcomes to `path`, which is replaced only
  once the new file is complete. `argument_lists` is any finite enumerable, such as
  `Enum.take(generator, 100)` of StreamData. Returns the number of cases.

  Options: `:call` names the function, and is needed if `fun` is not a capture such as
  `&Module.name/1`; `:seed` is an integer to note in the header.
  """
  def record(path, fun, argument_lists, options \\ []) when is_function(fun) do
    call = Keyword.get_lazy(options, :call, fn -> name_of(fun) end)
    lines = Enum.map(argument_lists, &case_line(&1, outcome(fun, &1)))
    if lines == [], do: raise(ArgumentError, "there are no argument lists to record")
    replace_file(path, [header_line(call, length(lines), options[:seed]) | lines])
    length(lines)
  end

  defp name_of(fun) do
    case Map.new(Function.info(fun)) do
      %{type: :external, module: module, name: name} -> "#{inspect(module)}.#{name}"
      _ -> raise ArgumentError, "give the option :call, or a capture such as &Module.name/1"
    end
  end

  defp outcome(fun, args) when is_list(args) and is_function(fun, length(args)) do
    {:return, apply(fun, args)}
  catch
    kind, reason -> {kind, Exception.normalize(kind, reason, __STACKTRACE__)}
  end

  defp outcome(fun, args) do
    {:arity, arity} = Function.info(fun, :arity)
    raise ArgumentError, "expected a list of #{arity} argument(s), got #{inspect(args)}"
  end

  defp header_line(call, cases, seed) when is_binary(call) and (is_integer(seed) or seed == nil) do
    otp = String.to_integer(System.otp_release())

    [format: "beamterms-fixture", version: @version, call: call, cases: cases, seed: seed]
    |> Enum.reject(&match?({_, nil}, &1))
    |> Enum.concat(otp: otp, elixir: System.version())
    |> json_line()
  end

  defp case_line(args, {kind, value}) do
    given = clip(Enum.map_join(args, ", ", &describe/1))
    label = if kind == :return, do: "", else: "#{kind} "
    note = "(#{given}) -> #{label}#{clip(describe(value))}"
    json_line([{:note, note}, {:args, encode(args)}, {kind, encode(value)}])
  end

  defp describe(term), do: inspect(term, custom_options: [sort_maps: true])

  defp clip(text) do
    if String.length(text) > @note_characters,
      do: String.slice(text, 0, @note_characters - 1) <> "…",
      else: text
  end

  defp encode(term),
    do: Base.encode64(:erlang.term_to_binary(term, [:deterministic, minor_version: 2]))

  defp json_line(fields),
    do: ["{", Enum.map_join(fields, ",", fn {key, value} -> ~s("#{key}":#{json(value)}) end), "}\n"]

  defp json(integer) when is_integer(integer), do: Integer.to_string(integer)
  defp json(text), do: ~s("#{for <<byte <- text>>, into: "", do: escape(byte)}")

  defp escape(byte) when byte in [?", ?\\], do: <<?\\, byte>>
  defp escape(byte) when byte < 0x20, do: "\\u00" <> Base.encode16(<<byte>>)
  defp escape(byte), do: <<byte>>

  # A rename within a folder is atomic, so readers see the old file or the whole new one.
  defp replace_file(path, content) do
    draft = "#{path}.#{System.pid()}-#{System.unique_integer([:positive])}.tmp"
    File.mkdir_p!(Path.dirname(path))

    try do
      File.write!(draft, content, [:sync])
      File.rename!(draft, path)
    after
      File.rm(draft)
    end
  end
end
