# The application that a reader of docs/gateway.md has before the first step. Tests cannot fetch
# Phoenix, so these modules and examples/gateway/shop/lib/stand_ins/ stand in for it.

defmodule StandIn.Router do
  @moduledoc "Phoenix's `forward`, for a router that has one route."

  defmacro forward("/" <> segment, plug, options) do
    quote do
      def init(_), do: unquote(plug).init(unquote(options))

      def call(%{path_info: [unquote(segment) | rest]} = conn, options) do
        unquote(plug).call(%{conn | path_info: rest}, options)
      end
    end
  end
end

defmodule Mix.Tasks.Phx.Server do
  @moduledoc "Serves the router on the port in `PORT`, until the VM ends."
  use Mix.Task

  @impl true
  def run(_args) do
    Mix.Task.run("app.start")
    StandIn.Http.serve(ShopWeb.Router, [], String.to_integer(System.fetch_env!("PORT")))
    Process.sleep(:infinity)
  end
end
