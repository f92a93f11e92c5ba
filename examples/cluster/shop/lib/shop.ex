defmodule Shop.Application do
  use Application

  def start(_type, _args) do
    children = [{Phoenix.PubSub, name: Shop.PubSub}, Shop.Stock]
    Supervisor.start_link(children, strategy: :one_for_one)
  end
end

defmodule Shop.Stock do
  use GenServer

  def start_link(_), do: GenServer.start_link(__MODULE__, %{"tea" => 100}, name: __MODULE__)

  def init(stock), do: {:ok, stock}

  def handle_call({:count, sku}, _from, stock), do: {:reply, Map.get(stock, sku, 0), stock}

  def handle_call({:take, sku, quantity}, _from, stock) do
    if Map.get(stock, sku, 0) >= quantity,
      do: {:reply, :ok, Map.update!(stock, sku, &(&1 - quantity))},
      else: {:reply, {:error, :sold_out}, stock}
  end
end

defmodule Shop.Order do
  defstruct [:sku, :quantity]

  @type t :: %__MODULE__{sku: String.t(), quantity: 1..99}
end

defmodule Shop.Orders do
  @typedoc ~s(What is broadcast on the topic "orders".)
  @type event :: {:placed, Shop.Order.t()}

  @spec place(String.t(), 1..99) :: {:ok, Shop.Order.t()} | {:error, :sold_out}
  def place(sku, quantity) do
    with :ok <- GenServer.call(Shop.Stock, {:take, sku, quantity}) do
      order = %Shop.Order{sku: sku, quantity: quantity}
      Phoenix.PubSub.broadcast(Shop.PubSub, "orders", {:placed, order})
      {:ok, order}
    end
  end

  def subscribe, do: Phoenix.PubSub.subscribe(Shop.PubSub, "orders")

  # With Ecto, this would be `Repo.stream(Order)`.
  def stream_all, do: Stream.map([3, 5], &%Shop.Order{sku: "tea", quantity: &1})
end
