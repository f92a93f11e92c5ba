# Stand-ins for Ecto schemas, which answer as the real ones did. ecto-reflection.exs has each
# module's struct, its answers to `__schema__`, and the types that it declared.

{schemas, _} = Code.eval_file("ecto-reflection.exs", __DIR__)

for %{module: module, fields: fields, answers: answers, type: type} <- schemas do
  clauses =
    for {args, answer} <- Enum.sort_by(answers, &length(elem(&1, 0))) do
      quote do: def(__schema__(unquote_splicing(args)), do: unquote(Macro.escape(answer)))
    end

  definition = quote do: defstruct(unquote(Macro.escape(fields)))
  body = [definition, Code.string_to_quoted!(type) | clauses]
  {:module, _, code, _} = Module.create(module, body, __ENV__)
  File.write!(Path.join(hd(System.argv()), "#{module}.beam"), code)
end
