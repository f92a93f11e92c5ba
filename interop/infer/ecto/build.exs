# Compiles the sample with no Ecto, into DIR/market/ebin, and its stand-ins into DIR/ecto/ebin.
# The stand-ins repeat what record.exs saw the real libraries do, so that the sample compiles to
# the same syntax trees. Their functions raise, since `gen` must call none.
#
#     elixir interop/infer/ecto/build.exs DIR

defmodule Build do
  def run(folder) do
    compile(["stand_ins.exs"], Path.join(folder, "ecto/ebin"))
    compile(["sample/schemas.ex", "sample/contexts.ex"], Path.join(folder, "market/ebin"))
  end

  defp compile(names, ebin) do
    File.mkdir_p!(ebin)
    files = Enum.map(names, &Path.join(__DIR__, &1))
    {:ok, _, _} = Kernel.ParallelCompiler.compile_to_path(files, ebin, return_diagnostics: true)
  end
end

Build.run(hd(System.argv()))
