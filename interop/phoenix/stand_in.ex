# Just enough of Phoenix's modules to compile the serializer and examples/channels, and to pass a
# frame through them. server.ts is the transport.

defmodule Phoenix.Socket.Message, do: defstruct([:topic, :event, :payload, :ref, :join_ref])
defmodule Phoenix.Socket.Reply, do: defstruct([:topic, :status, :payload, :ref, :join_ref])
defmodule Phoenix.Socket.Broadcast, do: defstruct([:topic, :event, :payload])

defmodule Phoenix.Socket.Serializer do
  @callback decode!(iodata, keyword) :: struct
  @callback encode!(struct) :: tuple
  @callback fastlane!(struct) :: tuple
end

defmodule Phoenix.Socket.V2.JSONSerializer do
  def decode!(text, _options) do
    fields = Enum.zip([:join_ref, :ref, :topic, :event, :payload], JSON.decode!(text))
    struct!(Phoenix.Socket.Message, fields)
  end

  def encode!(%Phoenix.Socket.Reply{status: status, payload: response} = reply) do
    head = [reply.join_ref, reply.ref, reply.topic, "phx_reply"]
    {:socket_push, :text, JSON.encode!(head ++ [%{status: status, response: response}])}
  end
end

defmodule Phoenix.Endpoint do
  defmacro __using__(_), do: quote(do: import(Phoenix.Endpoint))

  defmacro socket(_path, handler, transports) do
    quote do
      def handler, do: unquote(handler)
      def transports, do: unquote(transports)
    end
  end
end

defmodule Phoenix.Socket do
  defmacro __using__(_), do: quote(do: import(Phoenix.Socket))
  defmacro channel(_topics, module), do: quote(do: def(channel_module, do: unquote(module)))
end

defmodule Phoenix.Channel do
  defmacro __using__(_), do: quote(do: import(Phoenix.Channel))

  def broadcast!(socket, event, payload) do
    broadcast = %Phoenix.Socket.Broadcast{topic: socket.topic, event: event, payload: payload}
    Process.put(:broadcasts, Process.get(:broadcasts, []) ++ [broadcast])
  end
end

defmodule StandIn do
  # The serializer for a client's version, or nil.
  def negotiate(endpoint, transport, vsn) do
    Enum.find_value(endpoint.transports()[transport][:serializer], fn {module, requirement} ->
      Version.match?(vsn, requirement) && module
    end)
  end

  # What goes back to the sender of a frame, each as {opcode, bytes}.
  def answer(endpoint, serializer, frame, opcode) do
    message = serializer.decode!(frame, opcode: opcode)
    {status, payload} = dispatch(endpoint.handler().channel_module(), message)
    address = Map.take(message, [:topic, :ref, :join_ref])
    reply = struct!(%Phoenix.Socket.Reply{status: status, payload: payload}, address)
    broadcasts = Enum.map(Process.delete(:broadcasts) || [], &serializer.fastlane!/1)
    for {:socket_push, opcode, data} <- broadcasts ++ [serializer.encode!(reply)] do
      {opcode, data}
    end
  end

  # A compiled fun whose environment is the term.
  def capture(term), do: fn -> term end

  defp dispatch(_, %{event: event}) when event in ["heartbeat", "phx_leave"], do: {:ok, %{}}

  defp dispatch(channel, %{event: "phx_join", topic: topic, payload: params}) do
    {:ok, _socket} = channel.join(topic, params, %{topic: topic})
    {:ok, %{}}
  end

  defp dispatch(channel, %{event: event, topic: topic, payload: payload}) do
    {:reply, reply, _socket} = channel.handle_in(event, payload, %{topic: topic})
    reply
  end
end
