defmodule PatternJudge do
  defmodule User, do: defstruct(id: 0, name: "", ok?: true)

  # For each term, a map from the names to what `case` binds them to, or nil if it does not match.
  def bindings(pattern, names, terms) do
    pairs = Enum.map_join(names, ", ", &~s("#{&1}" => #{&1}))
    code = "fn term -> case term do\n#{pattern} -> %{#{pairs}}\n_ -> nil\nend end"
    {{matcher, _}, _warnings} = Code.with_diagnostics(fn -> Code.eval_string(code) end)
    Enum.map(terms, matcher)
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
