# Stand-ins for Ecto schemas, which answer as the real ones did. ecto-reflection.exs has each
# module's struct, its answers to `__schema__`, and what it declared.

{schemas, _} = Code.eval_file("ecto-reflection.exs", __DIR__)

definitions =
  for %{module: module, fields: fields, answers: answers, declared: declared} <- schemas do
    clauses =
      for {args, answer} <- Enum.sort_by(answers, &length(elem(&1, 0))) do
        quote do: def(__schema__(unquote_splicing(args)), do: unquote(Macro.escape(answer)))
      end

    quote do
      defmodule unquote(module) do
        unquote(Code.string_to_quoted!(declared))
        defstruct unquote(Macro.escape(fields))
        unquote_splicing(clauses)
      end
    end
  end

for {module, code} <- Code.compile_quoted({:__block__, [], definitions}) do
  File.write!(Path.join(hd(System.argv()), "#{module}.beam"), code)
end
