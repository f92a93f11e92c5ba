defmodule StandIn.Http do
  @moduledoc """
  Stands in for a web server such as Bandit: HTTP/1.1 on 127.0.0.1, with one process for each
  connection. It is for the example and the tests, and has none of a real server's defences.
  """

  require Logger

  @socket [:binary, ip: {127, 0, 0, 1}, active: false, nodelay: true, backlog: 1024]

  @doc "Serves a plug until the VM ends, and gives the port's number."
  def serve(plug, options \\ [], port \\ 0) do
    plug = {plug, plug.init(options)}
    {:ok, listener} = :gen_tcp.listen(port, [reuseaddr: true] ++ @socket)
    :ok = :gen_tcp.controlling_process(listener, spawn(fn -> accept(listener, plug) end))
    {:ok, port} = :inet.port(listener)
    port
  end

  defp accept(listener, plug) do
    {:ok, socket} = :gen_tcp.accept(listener)
    connection = spawn(fn -> receive(do: (:owner -> converse(socket, plug))) end)
    :gen_tcp.controlling_process(socket, connection)
    send(connection, :owner)
    accept(listener, plug)
  end

  defp converse(socket, plug) do
    answer_each(socket, plug)
  catch
    :exit, {:shutdown, _client_has_gone} ->
      :ok

    kind, reason ->
      status = Plug.Exception.status(reason)
      if status >= 500, do: Logger.error(Exception.format(kind, reason, __STACKTRACE__))
      :gen_tcp.send(socket, head(status, [{"connection", "close"}]))
  after
    :gen_tcp.close(socket)
  end

  defp answer_each(socket, {plug, options}) do
    conn = plug.call(read_request(socket), options)
    if conn.state == :unset, do: raise("#{inspect(plug)} sent no response")
    if conn.state == :chunked, do: :gen_tcp.send(socket, chunk(""))
    # The next request starts after whatever the plug left of this one's body.
    read? = match?({:ok, _, _}, Plug.Conn.read_body(conn))
    # Bandit too clears the process's dictionary between requests.
    :erlang.erase()
    close? = not read? or Plug.Conn.get_req_header(conn, "connection") == ["close"]
    unless close?, do: answer_each(socket, {plug, options})
  end

  defp read_request(socket) do
    {:http_request, method, {:abs_path, target}, _version} = read(socket, :http_bin)
    [path | _query] = String.split(target, "?")
    headers = read_headers(socket)

    %Plug.Conn{
      method: to_string(method),
      path_info: String.split(path, "/", trim: true),
      req_headers: headers,
      socket: socket,
      unread: body_size(Map.new(headers))
    }
  end

  defp read_headers(socket) do
    case read(socket, :httph_bin) do
      {:http_header, _, _, name, value} -> [{String.downcase(name), value} | read_headers(socket)]
      :http_eoh -> []
    end
  end

  defp body_size(%{"transfer-encoding" => "chunked"}), do: {:chunk, 0}
  defp body_size(headers), do: String.to_integer(headers["content-length"] || "0")

  @doc """
  Reads at most `limit` bytes of a body, and gives them with what is then unread. That is a count
  of bytes, or for a chunked body `{:chunk, bytes left in this chunk}`.
  """
  def read_body(_socket, unread, limit) when unread == 0 or limit == 0, do: {"", unread}

  def read_body(socket, {:chunk, 0}, limit) do
    case Integer.parse(read(socket, :line), 16) do
      {0, _} -> with "\r\n" <- read(socket, :line), do: {"", 0}
      {size, _} -> read_body(socket, {:chunk, size}, limit)
    end
  end

  def read_body(socket, {:chunk, size}, limit) do
    {bytes, left} = read_body(socket, size, limit)
    if left == 0, do: "\r\n" = read(socket, :line)
    {rest, unread} = read_body(socket, {:chunk, left}, limit - byte_size(bytes))
    {bytes <> rest, unread}
  end

  def read_body(socket, size, limit) do
    bytes = read(socket, :raw, min(size, limit))
    {bytes, size - byte_size(bytes)}
  end

  defp read(socket, packet, size \\ 0) do
    with :ok <- :inet.setopts(socket, packet: packet, buffer: 65_536),
         {:ok, data} <- :gen_tcp.recv(socket, size, 60_000) do
      data
    else
      {:error, reason} -> exit({:shutdown, reason})
    end
  end

  @doc "A response's status line and headers."
  def head(status, headers) do
    lines = for {name, value} <- headers, do: [name, ": ", value, "\r\n"]
    ["HTTP/1.1 #{status} \r\n", lines, "\r\n"]
  end

  @doc "One chunk of a response."
  def chunk(data), do: [Integer.to_string(IO.iodata_length(data), 16), "\r\n", data, "\r\n"]
end
