defmodule StructJudge do
  def from_iso8601(module, text) do
    case module.from_iso8601(text) do
      {:error, _} -> :refused
      found -> elem(found, 1)
    end
  end

  def eval(text), do: or_refused(fn -> elem(Code.eval_string(text), 0) end)

  def texts(%module{} = value) do
    [or_refused(fn -> module.to_iso8601(value) end), or_refused(fn -> to_string(value) end)]
  end

  def set?(%MapSet{map: map} = set), do: MapSet.equal?(set, MapSet.new(Map.keys(map)))

  defp or_refused(fun) do
    fun.()
  rescue
    _ -> :refused
  end
end
