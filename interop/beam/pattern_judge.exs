defmodule PatternJudge do
  defmodule User, do: defstruct(id: 0, name: "", ok?: true)

  # For each term, a map from the names to what `case` binds them to, or nil if it does not match.
  def bindings(pattern, names, terms, pins \\ %{}) do
    pairs = Enum.map_join(names, ", ", &~s("#{&1}" => #{&1}))
    code = "fn term -> case term do\n#{pattern} -> %{#{pairs}}\n_ -> nil\nend end"
    binding = for {name, value} <- pins, do: {String.to_atom(name), value}
    {{matcher, _}, _warnings} = Code.with_diagnostics(fn -> Code.eval_string(code, binding) end)
    Enum.map(terms, matcher)
  end

  # The same, or :refused. The pattern is compiled in a module, as it is in a program: the
  # interpreter takes a few patterns that the compiler refuses.
  def compiled_bindings(pattern, names, terms, pins) do
    pairs = Enum.map_join(names, ", ", &~s("#{&1}" => #{&1}))
    pinned = Enum.map_join(pins, ", ", fn {name, _} -> ~s("#{name}" => #{name}) end)
    module = "PatternJudge.Compiled#{:erlang.phash2(self())}"

    code = """
    defmodule #{module} do
      def match(term, %{#{pinned}}) do
        case term do
          #{pattern} -> %{#{pairs}}
          _ -> nil
        end
      end
    end
    """

    case Code.with_diagnostics(fn -> compile(code) end) do
      {[{module, _}], _warnings} ->
        results = Enum.map(terms, &module.match(&1, pins))
        :code.delete(module)
        :code.purge(module)
        results

      {:refused, _errors} ->
        :refused
    end
  end

  defp compile(code) do
    Code.compile_string(code)
  rescue
    _ -> :refused
  end

  # Whether a literal, as a pattern, matches what it builds as an expression.
  def matches_itself?(literal) do
    {term, _} = Code.eval_string(literal)
    bindings(literal, [], [term]) == [%{}]
  end

  def compiles?(pattern) do
    bindings(pattern, [], [])
    true
  rescue
    _ -> false
  end
end
