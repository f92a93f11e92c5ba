defmodule Billing.Money do
  @moduledoc "Amounts are whole cents. A negative one is a credit."

  @doc "Shares an amount out. The first shares get a cent each of what is left over."
  @spec split(integer(), 1..12) :: [integer()]
  def split(cents, parts) do
    share = div(cents, parts)
    left = rem(cents, parts)
    odd_cent = if left < 0, do: -1, else: 1

    Enum.map(1..parts, fn part -> if part <= abs(left), do: share + odd_cent, else: share end)
  end

  @doc "A percentage of an amount, to the nearest cent."
  @spec percent(integer(), 0..100) :: integer()
  def percent(cents, rate), do: round(cents * rate / 100)

  @doc "An amount in another currency, in whole units with two decimal places."
  @spec convert(integer(), float()) :: float()
  def convert(cents, rate), do: Float.round(cents * rate / 100, 2)

  @spec format(integer()) :: String.t()
  def format(cents) do
    units =
      abs(cents)
      |> div(100)
      |> Integer.to_string()
      |> String.graphemes()
      |> Enum.reverse()
      |> Enum.chunk_every(3)
      |> Enum.map(&Enum.reverse/1)
      |> Enum.reverse()
      |> Enum.map_join(",", &Enum.join/1)

    fraction = abs(cents) |> rem(100) |> Integer.to_string() |> String.pad_leading(2, "0")
    "#{if cents < 0, do: "-"}#{units}.#{fraction}"
  end
end

defmodule Billing.Line do
  @moduledoc "One product on an invoice."
  defstruct [:sku, :quantity, :cents, :kilos]

  @type t :: %__MODULE__{
          sku: String.t(),
          quantity: 1..99,
          cents: integer(),
          kilos: number()
        }
end

defmodule Billing.Invoice do
  @moduledoc "What a customer owes, and by when."
  defstruct [:number, :due_on, :paid_on, :discount, :lines]

  @type t :: %__MODULE__{
          number: pos_integer(),
          due_on: Date.t(),
          paid_on: Date.t() | nil,
          discount: {:percent, 1..100} | {:off, pos_integer()} | nil,
          lines: [Billing.Line.t(), ...]
        }
end

defmodule Billing.Invoices do
  @moduledoc "What invoices add up to."
  alias Billing.{Invoice, Line, Money}

  @doc "The amount to pay. A discount never makes it a credit."
  @spec total(Invoice.t()) :: integer()
  def total(%Invoice{lines: lines, discount: discount}) do
    subtotal = Enum.sum_by(lines, &amount/1)

    case discount do
      _ when subtotal <= 0 -> subtotal
      nil -> subtotal
      {:percent, rate} -> subtotal - Money.percent(subtotal, rate)
      {:off, cents} -> max(subtotal - cents, 0)
    end
  end

  @doc "The weight of the parcel."
  @spec kilos(Invoice.t()) :: number()
  def kilos(%Invoice{lines: lines}), do: Enum.sum_by(lines, &(&1.kilos * &1.quantity))

  @doc "The products of which most were ordered."
  @spec best_sellers(Invoice.t(), 1..5) :: [String.t()]
  def best_sellers(%Invoice{lines: lines}, count) do
    lines
    |> Enum.sort_by(& &1.quantity, :desc)
    |> Enum.map(& &1.sku)
    |> Enum.uniq()
    |> Enum.take(count)
  end

  @spec dearest(Invoice.t()) :: Line.t()
  def dearest(%Invoice{lines: lines}), do: Enum.max_by(lines, & &1.cents)

  @doc "Each product with its amount, in the order of a map."
  @spec by_sku(Invoice.t()) :: [{String.t(), integer()}]
  def by_sku(%Invoice{lines: lines}) do
    lines
    |> Enum.group_by(& &1.sku, &amount/1)
    |> Enum.map(fn {sku, amounts} -> {sku, Enum.sum(amounts)} end)
  end

  @doc "The number of each invoice that is late, with the days that it is late by. Oldest first."
  @spec overdue([Invoice.t()], Date.t()) :: [{pos_integer(), pos_integer()}]
  def overdue(invoices, today) do
    invoices
    |> Enum.filter(&(&1.paid_on == nil and Date.before?(&1.due_on, today)))
    |> Enum.sort_by(& &1.due_on, Date)
    |> Enum.map(&{&1.number, Date.diff(today, &1.due_on)})
  end

  defp amount(%Line{cents: cents, quantity: quantity}), do: cents * quantity
end

defmodule Billing.Till do
  @moduledoc "Takes card payments, up to a daily limit for each card, and settles them in order."
  use GenServer

  @spec start_link(pos_integer()) :: {:ok, pid()}
  def start_link(limit), do: GenServer.start_link(__MODULE__, limit)

  @spec charge(pid(), String.t(), 1..500) :: :ok | {:over_limit, pos_integer()}
  def charge(till, card, cents), do: GenServer.call(till, {:charge, card, cents})

  @doc "Settles the oldest payment. It is a fault to call this when none is pending."
  @spec settle(pid()) :: {String.t(), pos_integer()}
  def settle(till), do: GenServer.call(till, :settle)

  @spec pending(pid()) :: non_neg_integer()
  def pending(till), do: GenServer.call(till, :pending)

  @doc "Starts a new day, on which each card has its whole limit again."
  @spec close_day(pid()) :: :ok
  def close_day(till), do: GenServer.cast(till, :close_day)

  @impl true
  def init(limit), do: {:ok, %{limit: limit, spent: %{}, pending: :queue.new()}}

  @impl true
  def handle_call({:charge, card, cents}, _from, state) do
    spent = Map.get(state.spent, card, 0) + cents

    if spent > state.limit do
      {:reply, {:over_limit, spent - state.limit}, state}
    else
      pending = :queue.in({card, cents}, state.pending)
      {:reply, :ok, %{state | spent: Map.put(state.spent, card, spent), pending: pending}}
    end
  end

  def handle_call(:settle, _from, state) do
    {{:value, payment}, pending} = :queue.out(state.pending)
    {:reply, payment, %{state | pending: pending}}
  end

  def handle_call(:pending, _from, state), do: {:reply, :queue.len(state.pending), state}

  @impl true
  def handle_cast(:close_day, state), do: {:noreply, %{state | spent: %{}}}
end
