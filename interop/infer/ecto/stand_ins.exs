# Stand-ins for Ecto and Phoenix.PubSub, made from the files in recorded/. They are enough for the
# sample to compile, and none of their functions can be called.

defmodule StandIn do
  # Inference must not learn from this body that the functions which call it never return.
  @compile {:debug_info, false}

  def refuse(module, name), do: apply(:erlang, :error, [{:stand_in_was_called, module, name}])

  def recorded(name) do
    with nil <- :persistent_term.get({__MODULE__, name}, nil) do
      file = Path.join([__DIR__, "recorded", name])
      content = file |> File.read!() |> Code.string_to_quoted!(file: file) |> read(name)
      tap(content, &:persistent_term.put({__MODULE__, name}, &1))
    end
  end

  defp read({:__block__, _, replays}, "queries.exs") do
    Map.new(replays, fn {:replay, _, [call, [do: expansion]]} -> {bare(call), expansion} end)
  end

  defp read(tree, _), do: elem(Code.eval_quoted(tree), 0)

  defp bare(tree), do: Macro.prewalk(tree, &Macro.update_meta(&1, fn _ -> [] end))

  def expansion(call) do
    recorded("queries.exs")[bare(call)] || raise "run record.exs for #{Macro.to_string(call)}"
  end

  @doc "The definitions of what the real module exported, but for the functions in `except`."
  def exports(module, except \\ []) do
    %{functions: functions, macros: macros, fields: fields} = recorded("libraries.exs")[module]

    functions =
      for {name, args} <- heads(functions), name not in except do
        quote do
          def unquote(name)(unquote_splicing(Enum.map(args, fn _ -> quote(do: _) end))),
            do: StandIn.refuse(__MODULE__, unquote(name))
        end
      end

    macros =
      for {name, args} <- heads(macros) do
        quote do
          defmacro unquote(name)(unquote_splicing(args)),
            do: StandIn.expansion({unquote(name), [], unquote(args)})
        end
      end

    [fields && quote(do: defstruct(unquote(Macro.escape(fields)))) | functions ++ macros]
  end

  defp heads(signatures) do
    for signature <- String.split(signatures) do
      [name, arity] = String.split(signature, "/")
      {String.to_atom(name), Macro.generate_arguments(String.to_integer(arity), __MODULE__)}
    end
  end
end

for {module, _} <- StandIn.recorded("libraries.exs"), module != Market.Repo do
  Module.create(module, StandIn.exports(module), __ENV__)
end

defmodule Ecto.Repo do
  @callback __adapter__() :: module()

  defmacro __using__(options) do
    quote do
      @behaviour Ecto.Repo
      def __adapter__, do: unquote(options[:adapter])
      def prepare_query(_operation, query, options), do: {query, options}
      def default_options(_operation), do: []
      defoverridable prepare_query: 3, default_options: 1

      unquote_splicing(
        StandIn.exports(Market.Repo, [:__adapter__, :prepare_query, :default_options])
      )
    end
  end
end

defmodule Ecto.Schema do
  defmacro __using__(_) do
    quote do
      import Ecto.Schema
      Module.register_attribute(__MODULE__, :primary_key, persist: true)
    end
  end

  defmacro schema(_source, _block), do: reflection(__CALLER__.module)
  defmacro embedded_schema(_block), do: reflection(__CALLER__.module)

  defp reflection(module) do
    %{fields: fields, answers: answers, changeset: types} = StandIn.recorded("schemas.exs")[module]
    {_, redacted} = List.keyfind(answers, [:redact_fields], 0)

    clauses =
      for {args, answer} <- answers do
        quote do: def(__schema__(unquote_splicing(args)), do: unquote(Macro.escape(answer)))
      end

    quote do
      if unquote(redacted != []), do: @derive({Inspect, except: unquote(redacted)})
      defstruct unquote(Macro.escape(fields))
      def __changeset__, do: unquote(Macro.escape(types))
      unquote_splicing(clauses)
      def __schema__(_, _), do: nil
    end
  end
end
