defmodule Shop.Line do
  @moduledoc "One product in an order."
  defstruct [:sku, :quantity, :cents]

  @type t :: %__MODULE__{sku: String.t(), quantity: 1..99, cents: non_neg_integer()}
end

defmodule Shop.Order do
  defstruct [:id, :status, :ships_on, lines: []]

  @typedoc "An order. It has no date until it is paid."
  @type t :: %__MODULE__{
          id: pos_integer(),
          status: :open | :paid,
          ships_on: Date.t() | nil,
          lines: [Shop.Line.t()]
        }
end

defmodule Shop.Orders do
  alias Shop.{Line, Order}

  @doc "Finds an order by its id."
  @spec get(pos_integer()) :: {:ok, Order.t()} | {:error, :not_found}
  def get(42) do
    {:ok, %Order{id: 42, status: :open, lines: [%Line{sku: "tea", quantity: 2, cents: 450}]}}
  end

  def get(_id), do: {:error, :not_found}

  @doc "The price of an order, in cents."
  @spec total(Order.t()) :: non_neg_integer()
  def total(order), do: order.lines |> Enum.map(&(&1.quantity * &1.cents)) |> Enum.sum()

  @spec pay!(Order.t(), Date.t()) :: Order.t()
  def pay!(%Order{status: :open} = order, today) do
    %{order | status: :paid, ships_on: Date.add(today, 2)}
  end
end
