# Stands in for the package phoenix_pubsub, so that the example has no dependencies.
defmodule Phoenix.PubSub do
  def child_spec(name: name), do: Registry.child_spec(keys: :duplicate, name: name)

  @doc false
  def subscribe(pubsub, topic) do
    with {:ok, _} <- Registry.register(pubsub, topic, nil), do: :ok
  end

  @doc false
  def broadcast(pubsub, topic, message) do
    for {pid, _} <- Registry.lookup(pubsub, topic), do: send(pid, message)
    :ok
  end
end
