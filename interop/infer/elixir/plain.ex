# Functions with no specs, whose signatures infer-elixir.test.ts pins.
defmodule Plain do
  def by_pattern({:circle, radius}) when is_float(radius), do: :round
  def by_pattern(:point), do: :small
  def by_guard(size) when size in [:s, :m], do: size
  def by_call(text), do: shout(text)
  def by_spec(date), do: Date.leap_year?(date) and Date.before?(date, ~D[2030-01-01])
  def by_operator(count), do: div(count, 2)
  def by_elements(words), do: Enum.map(words, &String.length/1)

  def options(opts),
    do: {shout(Keyword.fetch!(opts, :text)), div(Keyword.get(opts, :times, 2), 2)}

  def one_option(text: text), do: shout(text)
  def option_or_none(text: text), do: shout(text)
  def option_or_none(_options), do: "none"
  def changed_options(opts),
    do: opts |> Keyword.put(:text, "fixed") |> Keyword.delete(:debug) |> options()

  def merged_options(opts), do: opts |> Keyword.merge(times: 4) |> options()
  def taken_options(opts), do: for({_, text} <- Keyword.take(opts, [:text]), do: shout(text))
  def structural(%{id: id}) when is_integer(id), do: id
  def flag(loud), do: if(loud, do: :loud, else: :quiet)
  def or_default(name), do: String.upcase(name || "anyone")
  def without_nils(words), do: words |> Enum.map(&String.first/1) |> Enum.filter(& &1)
  def fallback(name), do: Map.get(%{"a" => :found}, name, :missing)
  def atom_or_nil(name), do: name && String.to_atom(name)
  def defaults(count, step \\ 1), do: rem(count, step)

  def tagged(text),
    do: with({number, ""} <- Integer.parse(text), do: {:ok, number}, else: (_ -> :error))

  def count_down(0), do: :done
  def count_down(n) when is_integer(n), do: count_down(n - 1)
  def nest(0), do: :leaf
  def nest(n) when is_integer(n), do: {nest(n - 1)}
  def dynamic(module), do: module.run()
  def call_as_field, do: then(:math, & &1.pi)
  def applied(name), do: apply(__MODULE__, name, [])
  def missing, do: Plain.Missing.run()
  def stripped, do: Stripped.run()
  def native, do: Native.answer()

  def touch do
    File.write!(unquote(System.fetch_env!("TOUCHED")), "")
    :touched
  end

  defp shout(text), do: String.upcase(text)
end

defmodule Stripped do
  @compile {:debug_info, false}
  def run, do: :hidden
end

defmodule Native do
  def load(path), do: :erlang.load_nif(path, 0)
  def answer, do: :not_loaded
  def stub, do: :erlang.nif_error(:not_loaded)
end
