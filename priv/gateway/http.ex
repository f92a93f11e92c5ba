defmodule Gateway.Http do
  @moduledoc false
  # The Plug. It checks the method, the headers and the context before it reads a byte of the body.

  alias Gateway.{Call, Failure}

  @compile {:no_warn_undefined, Plug.Conn}

  # A page of another origin cannot send this type without a CORS preflight, which gets a 405 here.
  # So a session's cookie needs no CSRF token.
  @media_type "application/x-erlang-binary"

  # The last two keep a proxy from holding a stream's frames back.
  @headers [
    {"content-type", @media_type},
    {"x-content-type-options", "nosniff"},
    {"cache-control", "no-store, no-transform"},
    {"x-accel-buffering", "no"}
  ]

  def init(options) do
    case Keyword.pop(options, :context) do
      {{module, function} = context, others} when is_atom(module) and is_atom(function) ->
        {context, Call.limits!(others)}

      _ ->
        raise ArgumentError,
              "a gateway needs the option context: {module, function}. " <>
                "That function takes the conn, and gives {:ok, context} or :error"
    end
  end

  def call(conn, {context, limits}) do
    case Failure.caught(fn -> admit(conn, context, limits) end) do
      {:ok, conn, name, context} -> answer(conn, name, context, limits)
      refusal -> respond(conn, refusal)
    end
  end

  defp admit(conn, context, limits) do
    if conn.method != "POST", do: Failure.refuse(405, "bad_argument", "the method must be POST")

    if Enum.map(header(conn, "content-type"), &media_type/1) != [@media_type] do
      Failure.refuse(415, "bad_argument", "the type must be #{@media_type}")
    end

    if header(conn, "content-encoding") not in [[], ["identity"]] do
      Failure.refuse(415, "bad_argument", "the body must not be compressed")
    end

    for text <- header(conn, "content-length"),
        {size, _} <- [Integer.parse(String.slice(text, 0, 20))] do
      Call.check_size(size, limits)
    end

    {:ok, conn, name(conn.path_info), context(conn, context)}
  end

  defp header(conn, name), do: Plug.Conn.get_req_header(conn, name)

  defp media_type(value),
    do: value |> String.split(";") |> hd() |> String.trim() |> String.downcase()

  defp name([name]), do: URI.decode(name)
  defp name(_), do: Failure.refuse(404, "not_found", "there is no such function")

  defp context(conn, {module, function}) do
    case Failure.run(module, function, [conn]) do
      {:ok, context} -> context
      :error -> Failure.refuse(401, "unauthorized", "the request is not authorized")
      _ -> Failure.fault(module, function, "gave neither {:ok, context} nor :error")
    end
  end

  defp answer(conn, name, context, %{max_body: limit} = limits) do
    case Plug.Conn.read_body(conn, length: limit + 1) do
      {state, body, conn} when state == :ok or byte_size(body) > limit ->
        respond(conn, Call.dispatch(name, body, context, limits))

      {:more, _, conn} ->
        respond(conn, Failure.response(408, "timeout", "the body came too slowly"))

      {:error, _} ->
        respond(conn, Failure.response(400, "network", "the body did not come whole"))
    end
  end

  defp respond(conn, {:stream, frames}) do
    conn = conn |> Plug.Conn.merge_resp_headers(@headers) |> Plug.Conn.send_chunked(200)
    frames |> Enum.reduce_while(conn, &send_frames/2) |> Plug.Conn.halt()
  end

  defp respond(conn, {status, body}) do
    headers = if status == 405, do: [{"allow", "POST"} | @headers], else: @headers

    conn
    |> Plug.Conn.merge_resp_headers(headers)
    |> Plug.Conn.send_resp(status, body)
    |> Plug.Conn.halt()
  end

  # A write that fails is how a server learns that its client has gone.
  defp send_frames(frames, conn) do
    case Plug.Conn.chunk(conn, frames) do
      {:ok, conn} -> {:cont, conn}
      {:error, _} -> {:halt, conn}
    end
  end
end
