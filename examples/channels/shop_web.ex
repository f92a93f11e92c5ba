# The Phoenix side of the example: a struct that may be sent, one channel, and an endpoint's socket.

defmodule Shop.User do
  @derive {Beamterms.ETFEncoder, only: [:id, :email]}
  defstruct [:id, :email, :hashed_password]
end

defmodule ShopWeb.OrderChannel do
  use Phoenix.Channel

  def join("orders:" <> _id, _params, socket), do: {:ok, socket}

  def handle_in("ship", %{"carrier" => carrier}, socket) when carrier in [:dhl, :ups] do
    broadcast!(socket, "changed", %{status: {:shipped, carrier}, eta: ~D[2028-03-01]})
    {:reply, {:ok, %{id: 9_007_199_254_740_993, postage: 5.0}}, socket}
  end
end

defmodule ShopWeb.UserSocket do
  use Phoenix.Socket

  channel "orders:*", ShopWeb.OrderChannel

  def connect(_params, socket, _connect_info), do: {:ok, socket}
  def id(_socket), do: nil
end

defmodule ShopWeb.Endpoint do
  use Phoenix.Endpoint, otp_app: :shop

  @json [
    {Phoenix.Socket.V1.JSONSerializer, "~> 1.0.0"},
    {Phoenix.Socket.V2.JSONSerializer, "~> 2.0.0"}
  ]

  socket "/socket", ShopWeb.UserSocket,
    websocket: [serializer: [{Beamterms.ETFSerializer, "== 2.0.0-etf"} | @json]],
    longpoll: [serializer: [{Beamterms.ETFSerializer.LongPoll, "== 2.0.0-etf"} | @json]]
end
