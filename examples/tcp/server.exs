# Serves one client, and prints the port that it listens on: elixir examples/tcp/server.exs
defmodule MyApp.User do
  defstruct [:id, :name, :role, :password_hash, :inserted_at]
end

defmodule MyApp.Server do
  def run do
    {:ok, listener} = :gen_tcp.listen(0, [:binary, packet: 4, active: false, ip: :loopback])
    {:ok, port} = :inet.port(listener)
    IO.puts(port)
    {:ok, socket} = :gen_tcp.accept(listener)

    serve(socket, %MyApp.User{
      id: 7,
      name: "Ada",
      role: :member,
      password_hash: <<222, 173, 190, 239>>,
      inserted_at: ~U[2025-03-14 09:26:53.589793Z]
    })
  end

  defp serve(socket, user) do
    with {:ok, data} <- :gen_tcp.recv(socket, 0) do
      user = handle(:erlang.binary_to_term(data, [:safe]), user)
      :ok = :gen_tcp.send(socket, :erlang.term_to_binary({:ok, user}))
      serve(socket, user)
    end
  end

  defp handle(:get, user), do: user

  defp handle({:put, %MyApp.User{role: role} = new}, old) when role in [:member, :admin] do
    changed = for {key, value} <- Map.from_struct(new), value !== Map.get(old, key), do: {key, value}
    IO.puts("changed: #{inspect(changed)}")
    new
  end
end

MyApp.Server.run()
