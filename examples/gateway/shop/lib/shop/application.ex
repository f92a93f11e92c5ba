defmodule Shop.Application do
  @moduledoc false
  use Application

  @impl true
  def start(_type, _args) do
    children = [Shop.Catalog, {Registry, keys: :duplicate, name: Shop.PubSub}]
    started = Supervisor.start_link(children, strategy: :one_for_one)
    IO.puts("http://127.0.0.1:#{StandIn.Http.serve(ShopWeb.Router)}")
    started
  end
end
