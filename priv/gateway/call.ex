defmodule Gateway.Call do
  @moduledoc false
  # From a request's body to its response. The function runs only once all of the body has passed.

  alias Gateway.{Arguments, Failure, Request, Subscription, Versions}

  @defaults %{max_body: 1_000_000, heartbeat: 15_000, lifetime: 600_000, max_backlog: 10_000}

  # The longest time that `receive` can wait is about twice this.
  @max_option 2 ** 31

  def limits!([]), do: @defaults

  def limits!(options) do
    for {name, value} <- Keyword.validate!(options, Map.to_list(@defaults)), into: %{} do
      if not (is_integer(value) and value > 0 and value <= @max_option) do
        raise ArgumentError, "the gateway's option #{name} must be an integer from 1 to 2 ** 31"
      end

      {name, value}
    end
  end

  def check_size(size, %{max_body: limit}) do
    if size > limit, do: Failure.refuse(413, "too_large", "the body has over #{limit} bytes")
  end

  def dispatch(name, body, context, options) when is_list(options),
    do: dispatch(name, body, context, limits!(options))

  def dispatch(name, body, context, limits) when is_binary(name) and is_binary(body) do
    Failure.caught(fn ->
      check_size(byte_size(body), limits)
      arities = Gateway.__exposed__(name)
      if arities == [], do: Failure.refuse(404, "not_found", "there is no such function")
      {args_digest, result_digest, signature, values} = Request.parse(body)
      function = arity(arities, length(values))
      convert = Versions.converter(function, result_digest, signature)
      answer(function, [context | arguments(function, args_digest, values)], convert, limits)
    end)
  end

  # Arguments cross under their names, so an older client's need no converting.
  defp arguments(%{args: types, digests: {own_digest, _}}, digest, values) do
    case Arguments.cast(values, types) do
      {:ok, args} ->
        args

      {:error, _, path} when digest != own_digest ->
        Versions.stale(path)

      {:error, expected, path} ->
        Failure.refuse(400, "bad_argument", "expected #{expected}", path)
    end
  end

  defp arity([%{args: types} = function | _], count) when length(types) == count, do: function
  defp arity([_ | others], count), do: arity(others, count)
  defp arity([], _), do: Versions.stale()

  defp answer(%{kind: "call", call: {module, name}, write: write}, args, convert, _) do
    result = Failure.run(module, name, args)

    try do
      {200, :erlang.term_to_binary(convert.(write.(result)), minor_version: 2)}
    catch
      _, _ ->
        Failure.fault(module, name, "gave a result that does not fit its type", __STACKTRACE__)
    end
  end

  defp answer(%{kind: "stream", call: {module, name}, write: write}, args, convert, limits) do
    subscribe = fn ->
      case Failure.run(module, name, args) do
        :ok -> :ok
        {:error, :unauthorized} -> Failure.refuse(403, "unauthorized", "the stream is refused")
        {:error, :not_found} -> Failure.refuse(404, "not_found", "the stream is not found")
        _ -> Failure.fault(module, name, "is a stream, and did not give :ok")
      end
    end

    Subscription.open(subscribe, &convert.(write.(&1)), limits)
  end
end
