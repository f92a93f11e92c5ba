defmodule Workshop do
  @moduledoc "Compiles many small modules in one VM, and calls their gateways with no web server."

  @doc "Writes the `.beam` files of `source` to `folder`, and gives the compiler's warnings."
  def compile(source, folder) do
    {modules, warnings} = Code.with_diagnostics(fn -> Code.compile_string(source) end)
    for {name, code} <- modules, do: File.write!("#{folder}/#{name}.beam", code)
    Enum.map(warnings, & &1.message)
  end

  @doc "Runs a script that writes `.beam` files to the folder in its first argument."
  def run(script, folder) do
    System.argv([folder])
    Code.eval_file(script)
    :ok
  end

  def formatted?(source), do: IO.iodata_to_binary([Code.format_string!(source), "\n"]) == source

  def dispatch(gateway, name, body, context) do
    {status, response} = gateway.dispatch(name, body, context)
    [status, IO.iodata_to_binary(response)]
  end
end

# Many results are meant not to fit their types, and each of those is logged.
Logger.configure(level: :none)
