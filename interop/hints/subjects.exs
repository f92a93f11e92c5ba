# Code for the testing kit to read, in interop/hints.test.ts.

defmodule Subject.Tariffs do
  def surcharge("Réunion"), do: 7319
  def surcharge(_), do: 0
end

defmodule Subject do
  defstruct size: 3, label: nil

  def fare(place, weight) when weight > 48_611, do: {:freight, place}
  def fare(place, _weight), do: Subject.Tariffs.surcharge(place)

  def plate?(text), do: text =~ ~r/\A[A-Z]{2}-\d{3}-(?:north|south)\z/

  def colour?(<<?#, digits::binary-size(6)>>), do: match?({:ok, _}, Base.decode16(digits))
  def colour?(_), do: false

  @doc """
  The doctest's second line must never run.

      iex> known = %Subject{label: "quartz"}
      iex> Subject.shown(:persistent_term.put(:doctest_ran, true), 1)
      iex> known |> Subject.shown({-41, ~D[1987-06-05], 2..4, ~w(tin zinc)a})
      :ok
  """
  def shown(first, second), do: :erlang.phash2({first, second})

  def styled(options) do
    width = Keyword.get(options, :width, 8)
    {marker, options} = Keyword.pop(options, :marker)
    loud = if options[:loud], do: :loud, else: :quiet
    {aligned(options[:align]), loud, width, marker && String.upcase(marker), options[:suffix] || "."}
  end

  defp aligned(:centre), do: 1
  defp aligned(side) when side in [:east, :west], do: 2
  defp aligned(_), do: 0

  def opaque_use(options), do: options |> Keyword.get(:digits, nil) |> then(&(&1 && Enum.sum(&1)))

  def strict(n, options), do: if(options[:strict] && n < 0, do: raise(ArgumentError), else: n)

  @doc """
      iex> Subject.limited(limit: 7)
      7
  """
  def limited(options), do: case([1, do: options[:limit]], do: ([_, {_, limit}] -> limit))

  def params(%{"kind" => "refund", "cents" => cents}) when is_integer(cents), do: cents
  def params(_), do: nil
end

defmodule Subject.Ledger do
  defstruct entries: %{}, total: 0
  @opaque t :: %__MODULE__{entries: %{String.t() => integer()}, total: integer()}

  @spec new() :: t()
  def new, do: %__MODULE__{}

  @spec add(t(), String.t(), integer()) :: {:ok, t()} | {:error, :taken}
  def add(%{entries: entries}, name, _) when is_map_key(entries, name), do: {:error, :taken}

  def add(ledger, name, cents),
    do: {:ok, %{ledger | entries: Map.put(ledger.entries, name, cents), total: ledger.total + cents}}

  @spec saved(t()) :: t()
  def saved(ledger), do: tap(ledger, &save/1)

  @spec checked(t(), integer()) :: t()
  def checked(ledger, n), do: if(n < 0, do: raise(ArgumentError, inspect(save(n))), else: ledger)

  defp save(_), do: :persistent_term.put(:constructor_had_effect, true)

  @spec fetch([t()], String.t()) :: [integer() | nil]
  def fetch(ledgers, name), do: Enum.map(ledgers, & &1.entries[name])
end
