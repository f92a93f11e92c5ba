# Code that is easy to type too narrowly. infer-elixir.test.ts calls each function.
defmodule Traps do
  def allowed?(:admin, _action), do: true
  def allowed?(:guest, :read), do: true

  def label(%{status: :active}), do: :active
  def label(%{id: id}) when is_integer(id), do: :other

  def spelled(%{"name" => name}), do: name
  def spelled(%{id: id}), do: id

  def numbered(%{"name" => name}), do: name
  def numbered(%{1 => name}), do: name

  def either_guard(x) when length(x) > 1 when x === x, do: :ok
  def successes(results), do: for({:ok, value} <- results, do: value)
  def by_option(id: id) when is_integer(id), do: id
  def by_option(name: name), do: String.length(name)
  def only_result([{:ok, value}]), do: value
  def code(name), do: Map.get(%{"one" => 1}, name, 0)
  def absent(key), do: Map.get(%{}, key)
  def unfilled(given), do: [:name, :email] -- given
  def wrapped(words), do: words |> List.wrap() |> Enum.map(&String.upcase/1)
  def flat(numbers), do: numbers |> List.flatten() |> Enum.sum()
  def price(amount), do: "#{amount} EUR"
  def nibbles(bytes), do: for(<<nibble::4 <- bytes>>, do: nibble)
  def cut(text), do: String.replace(text, ~r/\xA9/, "")
  def popped(container), do: pop_in(container, [:a])
  def dropped(bytes), do: bytes |> :erlang.binary_to_term() |> Enum.drop(1)
  def by_hand(day) when is_integer(day), do: %Date{year: 2030, month: 1, day: day}

  def not_boolean(x) when x in [nil, true, false] do
    if (case x do
          nil -> 1
          true -> true
          false -> error(x)
        end),
       do: {:truthy, x},
       else: :falsy
  end

  defp error(_), do: false
end
