# From beamterms, under the MIT licence. Copy this file into your application's lib/.

defprotocol Beamterms.ETFEncoder do
  @moduledoc """
  Lists the fields of a struct that `Beamterms.ETFSerializer` may send. Derive it as you would
  `Jason.Encoder`:

      @derive {Beamterms.ETFEncoder, only: [:id, :email]}
      schema "users" do

  For a struct that is defined elsewhere:

      require Protocol
      Protocol.derive(Beamterms.ETFEncoder, URI, only: [:host, :path])

  The client gets a map with `:__struct__` and those fields. `only` is required, so that a field
  which is added later stays private.
  """

  @fallback_to_any true

  @doc "The names of the fields that may be sent."
  @spec fields(struct) :: [atom]
  def fields(struct)
end

defimpl Beamterms.ETFEncoder, for: Any do
  defmacro __deriving__(module, struct, options) do
    fields = only!(options, module)

    with [_ | _] = unknown <- Enum.reject(fields, &is_map_key(struct, &1)) do
      raise ArgumentError, "#{inspect(module)} has no fields #{inspect(unknown)} to send"
    end

    quote do
      defimpl Beamterms.ETFEncoder, for: unquote(module) do
        def fields(_), do: unquote(fields)
      end
    end
  end

  defp only!([only: fields], _) when is_list(fields), do: fields

  defp only!(_, module) do
    raise ArgumentError, "#{inspect(module)} must derive Beamterms.ETFEncoder with only: [...]"
  end

  # These errors name the module alone. `Protocol.UndefinedError` would hold the whole struct.
  def fields(%{__struct__: Ecto.Association.NotLoaded}) do
    raise ArgumentError,
          "cannot send an association that is not loaded; preload it, or take it out of " <>
            "the fields that its struct lists for Beamterms.ETFEncoder"
  end

  def fields(%{__struct__: module}) do
    raise ArgumentError,
          "cannot send a %#{inspect(module)}{} until it lists the fields that a client may " <>
            "see, with @derive {Beamterms.ETFEncoder, only: [...]}"
  end
end

defmodule Beamterms.ETFSerializer do
  @moduledoc """
  A serializer that sends exact terms over Phoenix channels, in the External Term Format. Its other
  half is `etfSerializer` in `beamterms/phoenix`.

  List it beside the JSON serializers in your endpoint, so that their clients keep working:

      @json [
        {Phoenix.Socket.V1.JSONSerializer, "~> 1.0.0"},
        {Phoenix.Socket.V2.JSONSerializer, "~> 2.0.0"}
      ]

      socket "/socket", MyAppWeb.UserSocket,
        websocket: [serializer: [{Beamterms.ETFSerializer, "== 2.0.0-etf"} | @json]],
        longpoll: [serializer: [{Beamterms.ETFSerializer.LongPoll, "== 2.0.0-etf"} | @json]]

  A frame is `{join_ref, ref, topic, event, payload}`, and a reply's payload is
  `{status, response}`.

  Sending a struct raises unless it derives `Beamterms.ETFEncoder`, which lists the fields that
  may go. Calendar types, decimals, sets and ranges need no listing.

  Frames from the client are not trusted. One with a fun, a port, compression or an atom that does
  not exist yet raises, which closes the socket. `@rules` says what else does.
  """

  @behaviour Phoenix.Socket.Serializer

  alias Phoenix.Socket.{Broadcast, Message, Reply}

  # What a client may send. Change these here, or pass them to `decode!/2` from a module of yours.
  @rules [
    # The modules whose structs it may send, such as `[Date, Decimal]`. It chooses every field, so
    # it can put any module in a date's `calendar`: check a struct before you use it.
    structs: [],
    # Whether it may send pids and references. It can make up the pid of any process.
    pids: false,
    # Whether it may send lists such as `[1 | 2]`. Phoenix's logger fails on one, and stays off.
    improper_lists: false,
    # Text under a key that ends with one of these is a secret. Phoenix's log hides it only under a
    # string key that is outside every tuple and struct, so it is refused anywhere else.
    secret_keys: ["password", "token"],
    max_bytes: 8_000_000,
    # How many lists, tuples and maps may lie inside one another.
    max_depth: 128,
    # Printing an integer, as the logger does, takes quadratic time.
    max_integer_bits: 8192
  ]

  # The structs that are sent with all their fields. Any struct inside one is still checked.
  @values [Date, Time, NaiveDateTime, DateTime, Duration, Date.Range, Decimal, MapSet, Range]

  # The format's version byte, and the tags that can follow it.
  @version 131
  @compressed 80
  @small_tuple 104

  @impl true
  def fastlane!(%Broadcast{} = broadcast) do
    push({nil, nil, broadcast.topic, broadcast.event, broadcast.payload})
  end

  @impl true
  def encode!(%Reply{} = reply) do
    push({reply.join_ref, reply.ref, reply.topic, "phx_reply", {reply.status, reply.payload}})
  end

  def encode!(%Message{} = message) do
    push({message.join_ref, message.ref, message.topic, message.event, message.payload})
  end

  defp push(frame), do: {:socket_push, :binary, :erlang.term_to_binary(public!(frame))}

  # A term with only the listed fields of each struct in it, at any depth.
  defp public!(term) when is_atom(term) or is_number(term) or is_bitstring(term), do: term
  defp public!(term) when is_pid(term) or is_reference(term) or is_port(term), do: term
  defp public!([]), do: []
  defp public!([head | tail]), do: [public!(head) | public!(tail)]

  defp public!(tuple) when is_tuple(tuple),
    do: tuple |> Tuple.to_list() |> public!() |> List.to_tuple()

  defp public!(%module{} = struct) when module not in @values do
    struct |> Map.take([:__struct__ | Beamterms.ETFEncoder.fields(struct)]) |> public_map!()
  end

  defp public!(map) when is_map(map), do: public_map!(map)

  # A fun is sent with the variables that it captured, and nothing can be taken out of those.
  defp public!(fun) when is_function(fun) do
    {:env, captured} = Function.info(fun, :env)
    if public!(captured) !== captured, do: withhold!("a fun that captured unlisted fields")
    fun
  end

  defp public!(_), do: withhold!("a native record, or another term that it cannot look into")

  defp public_map!(map) do
    public = Map.new(Map.to_list(map), fn {key, value} -> {public!(key), public!(value)} end)

    if map_size(public) < map_size(map) do
      withhold!("two keys of a map, or members of a set, that differ only in unlisted fields")
    end

    public
  end

  defp withhold!(what), do: raise(ArgumentError, "#{inspect(__MODULE__)} cannot send #{what}")

  @impl true
  def decode!(frame, options) do
    rules = Map.new(@rules ++ options)
    if options[:opcode] == :text, do: refuse!("it is text, so the client does not speak ETF")
    if IO.iodata_length(frame) > rules.max_bytes, do: refuse!("it is larger than max_bytes")

    {join_ref, ref, topic, event, payload} = frame |> IO.iodata_to_binary() |> read!()
    if not (ref?(join_ref) and ref?(ref)), do: refuse!("a ref is neither a string nor nil")
    if not (string?(topic) and string?(event)), do: refuse!("its topic or event is not a string")
    check!(payload, 0, rules)
    check_secrets!(payload, true, rules.secret_keys)

    %Message{join_ref: join_ref, ref: ref, topic: topic, event: event, payload: payload}
  end

  # The first bytes are matched before anything is decoded, since a compressed term can be a
  # thousand times the size of its frame.
  defp read!(<<@version, @small_tuple, 5, _::binary>> = bytes) do
    :erlang.binary_to_term(bytes, [:safe, :used])
  rescue
    # The VM's own error would put the whole frame in the log.
    ArgumentError -> refuse!("it is malformed, or has an atom that does not exist here")
  else
    {frame, used} when used == byte_size(bytes) -> frame
    _ -> refuse!("bytes follow its term")
  end

  defp read!(<<@version, @compressed, _::binary>>), do: refuse!("it is compressed")
  defp read!(_), do: refuse!("it is not {join_ref, ref, topic, event, payload}")

  defp ref?(term), do: is_nil(term) or string?(term)
  defp string?(term), do: is_binary(term) and String.valid?(term)

  # Only the kinds of term that a clause names can pass. `depth` counts the containers around it.
  defp check!(term, _, _) when is_atom(term) or is_float(term) or is_bitstring(term), do: :ok

  defp check!(term, _, rules) when is_integer(term) do
    if Bitwise.bsr(abs(term), rules.max_integer_bits) != 0 do
      refuse!("an integer is larger than max_integer_bits")
    end
  end

  defp check!(term, _, rules) when is_pid(term) or is_reference(term) do
    if not rules.pids, do: refuse!("it has a pid or a reference")
  end

  defp check!(term, depth, rules) when is_list(term) or is_tuple(term) or is_map(term) do
    if depth >= rules.max_depth, do: refuse!("it is nested deeper than max_depth")
    check_each!(parts!(term, rules), depth + 1, rules)
  end

  defp check!(_, _, _), do: refuse!("it has a fun, a port or another term that is not data")

  defp parts!(list, _) when is_list(list), do: list
  defp parts!(tuple, _) when is_tuple(tuple), do: Tuple.to_list(tuple)

  defp parts!(map, rules) do
    if is_map_key(map, :__struct__) and map.__struct__ not in rules.structs do
      refuse!("it has a struct whose module is not among structs")
    end

    Map.keys(map) ++ Map.values(map)
  end

  defp check_each!([], _, _), do: :ok

  defp check_each!([head | tail], depth, rules) do
    check!(head, depth, rules)
    check_each!(tail, depth, rules)
  end

  defp check_each!(tail, depth, %{improper_lists: true} = rules), do: check!(tail, depth, rules)
  defp check_each!(_, _, _), do: refuse!("it has an improper list")

  # Follows the filter of `Phoenix.Logger`, which enters only lists and plain maps. `filtered?` says
  # whether it gets as far as this term.
  defp check_secrets!([head | tail], filtered?, words) do
    check_secrets!(head, filtered?, words)
    check_secrets!(tail, filtered?, words)
  end

  defp check_secrets!(map, filtered?, words) when is_map(map) do
    filtered? = filtered? and not is_struct(map)

    for {key, value} <- Map.to_list(map),
        not (filtered? and is_binary(key) and secret_key?(key, words)) do
      check_pair!(key, value, words)
      check_secrets!(key, false, words)
      check_secrets!(value, filtered?, words)
    end
  end

  defp check_secrets!(tuple, _, words) when is_tuple(tuple) do
    with {key, value} <- tuple, do: check_pair!(key, value, words)
    check_secrets!(Tuple.to_list(tuple), false, words)
  end

  defp check_secrets!(_, _, _), do: :ok

  defp check_pair!(key, value, words) do
    if is_binary(value) and secret_key?(key, words) do
      refuse!("the log would show a secret; put it under a string key, outside any tuple")
    end
  end

  defp secret_key?(key, words) when is_atom(key), do: secret_key?(Atom.to_string(key), words)
  defp secret_key?(key, words), do: is_binary(key) and String.ends_with?(key, words)

  # The reason never quotes the frame, which may hold a password.
  defp refuse!(reason),
    do: raise(ArgumentError, "#{inspect(__MODULE__)} refused a frame: #{reason}")
end

defmodule Beamterms.ETFSerializer.LongPoll do
  @moduledoc """
  `Beamterms.ETFSerializer` for long polling. A poll's response is JSON, so each frame in it is
  base64. Frames from the client arrive as bytes, and are checked in the same way.
  """

  @behaviour Phoenix.Socket.Serializer

  alias Beamterms.ETFSerializer
  alias Phoenix.Socket.{Message, Reply, V2}

  @dropped "the client dropped etfSerializer's functions, as it does when it starts with long " <>
             "polling; give it a WebSocket as its transport, or assign them after it is made"

  @impl true
  def fastlane!(broadcast), do: broadcast |> ETFSerializer.fastlane!() |> in_base64()

  @impl true
  def encode!(%Reply{ref: {:json, %Message{} = message}}) do
    V2.JSONSerializer.encode!(%Reply{
      join_ref: message.join_ref,
      ref: message.ref,
      topic: message.topic,
      status: :error,
      payload: %{reason: @dropped}
    })
  end

  def encode!(message), do: message |> ETFSerializer.encode!() |> in_base64()

  defp in_base64({:socket_push, :binary, bytes}), do: {:socket_push, :text, Base.encode64(bytes)}

  # A client that starts with long polling keeps our `vsn`, but sends and reads JSON. Raising would
  # leave it to time out with no cause. So its message becomes a heartbeat, which reaches no
  # channel, and whose ref comes back to `encode!/1` to be answered with the cause, in JSON.
  @impl true
  def decode!(frame, options) do
    if options[:opcode] == :text do
      message = V2.JSONSerializer.decode!(frame, options)
      %Message{topic: "phoenix", event: "heartbeat", payload: %{}, ref: {:json, message}}
    else
      ETFSerializer.decode!(frame, options)
    end
  end
end
