# Writes order.etf, as a service would for a cache or a queue: elixir examples/data/order.exs
defmodule Shop.Item do
  defstruct [:sku, :quantity, :price]
end

defmodule Shop.Order do
  defstruct [:id, :status, :customer, :items, :tags, :placed_at, :coupon]

  def example do
    %__MODULE__{
      id: 9_007_199_254_740_993,
      status: {:shipped, carrier: :dhl, eta: ~D[2025-03-17]},
      customer: %{"name" => "Zoë Müller", "vip" => true},
      items: [
        %Shop.Item{sku: "TEA-01", quantity: 2, price: 4.5},
        %Shop.Item{sku: "POT-07", quantity: 1, price: 20.0}
      ],
      tags: MapSet.new([:gift, :fragile]),
      placed_at: ~U[2025-03-14 09:26:53.589793Z]
    }
  end
end

File.write!(Path.join(__DIR__, "order.etf"), :erlang.term_to_binary(Shop.Order.example()))
