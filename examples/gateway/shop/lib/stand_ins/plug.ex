# Stands in for the parts of Plug that a generated gateway uses, so that the example and the tests
# need no dependency. It writes straight to a socket of `StandIn.Http`.

defprotocol Plug.Exception do
  @fallback_to_any true
  def status(exception)
end

defimpl Plug.Exception, for: Any do
  def status(%{plug_status: status}) when is_integer(status), do: status
  def status(_other), do: 500
end

defmodule Plug.Conn do
  alias StandIn.Http

  defstruct [
    :method,
    :path_info,
    :req_headers,
    :socket,
    :unread,
    resp_headers: [{"cache-control", "max-age=0, private, must-revalidate"}],
    state: :unset,
    halted: false
  ]

  def get_req_header(conn, name), do: for({^name, value} <- conn.req_headers, do: value)

  def read_body(conn, options \\ []) do
    limit = Keyword.get(options, :length, 8_000_000)
    {body, unread} = Http.read_body(conn.socket, conn.unread, limit)
    {if(unread == 0, do: :ok, else: :more), body, %{conn | unread: unread}}
  catch
    # This is what Plug documents. Bandit raises instead.
    :exit, {:shutdown, reason} -> {:error, reason}
  end

  def merge_resp_headers(%{state: :unset} = conn, headers) do
    merged = Enum.into(headers, Map.new(conn.resp_headers))
    %{conn | resp_headers: Map.to_list(merged)}
  end

  def send_resp(%{state: :unset} = conn, status, body) do
    length = {"content-length", "#{IO.iodata_length(body)}"}
    head = Http.head(status, [length | conn.resp_headers])
    :gen_tcp.send(conn.socket, if(conn.method == "HEAD", do: head, else: [head, body]))
    %{conn | state: :sent}
  end

  def send_chunked(%{state: :unset} = conn, status) do
    headers = [{"transfer-encoding", "chunked"} | conn.resp_headers]
    :gen_tcp.send(conn.socket, Http.head(status, headers))
    %{conn | state: :chunked}
  end

  def chunk(%{state: :chunked} = conn, data) do
    # An empty chunk would end the response.
    bytes = if IO.iodata_length(data) == 0, do: "", else: Http.chunk(data)
    with :ok <- :gen_tcp.send(conn.socket, bytes), do: {:ok, conn}
  end

  def halt(conn), do: %{conn | halted: true}
end
