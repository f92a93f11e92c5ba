# Drives a Node worker through a port: elixir examples/port/main.exs
port =
  Port.open({:spawn_executable, System.find_executable("node")}, [
    :binary,
    :nouse_stdio,
    :exit_status,
    packet: 4,
    args: [Path.join(__DIR__, "worker.js")]
  ])

call = fn request ->
  id = make_ref()
  Port.command(port, :erlang.term_to_binary({id, request}))

  receive do
    {^port, {:data, data}} ->
      {^id, result} = :erlang.binary_to_term(data)
      result

    {^port, {:exit_status, status}} ->
      raise "the worker ended with status #{status}"
  end
end

IO.inspect(call.({"en", "Don't panic, it's 4.5 km!"}))
{:error, %{name: name}} = call.({"no such locale", "text"})
IO.puts("a bad locale gives a #{name}")
Port.close(port)
