defmodule GatewayRunner do
  @moduledoc "Compiles a gateway, and calls its `dispatch` with no web server."

  @doc "Writes the `.beam` files of `source` to `folder`, and gives the compiler's warnings."
  def compile(source, folder) do
    {modules, diagnostics} = Code.with_diagnostics(fn -> Code.compile_string(source) end)
    for {name, code} <- modules, do: File.write!("#{folder}/#{name}.beam", code)
    for %{position: position, message: message} <- diagnostics, do: "#{inspect(position)}: #{message}"
  end

  def format(source), do: IO.iodata_to_binary([Code.format_string!(source), "\n"])

  @doc "Gives each function of `api` a body that hands its other arguments to the context."
  def stub(api) do
    context = Macro.var(:context, __MODULE__)

    functions =
      for {name, arity} <- api.__info__(:functions), arity > 0 do
        arguments = Macro.generate_arguments(arity - 1, __MODULE__)

        quote do
          def unquote(name)(unquote(context), unquote_splicing(arguments)),
            do: unquote(context).(unquote(arguments))
        end
      end

    Code.with_diagnostics(fn -> Module.create(api, {:__block__, [], functions}, __ENV__) end)
    :ok
  end

  @doc "The response if the function returns `result`, and the arguments of each time that it ran."
  def call(gateway, name, body, result) do
    Process.put(:runs, [])

    context = fn arguments ->
      Process.put(:runs, [arguments | Process.get(:runs)])
      result
    end

    {status, response} = gateway.dispatch(name, body, context)
    [status, IO.iodata_to_binary(response), Process.get(:runs)]
  end
end
