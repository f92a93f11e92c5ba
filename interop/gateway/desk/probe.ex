defmodule Desk.Probe do
  @moduledoc "What the functions of `Desk.Api` do, and what a test asks about them."

  @compile {:no_warn_undefined, [Desk.Refusal, Desk.Missing, Desk.Api.Gateway]}

  @doc "Writes the `.beam` files of `file` to `folder`, and gives the compiler's warnings."
  def compile(file, folder) do
    {modules, diagnostics} = Code.with_diagnostics(fn -> Code.compile_file(file) end)
    for {name, code} <- modules, do: File.write!("#{folder}/#{name}.beam", code)
    Enum.map(diagnostics, & &1.message)
  end

  def start do
    {:ok, registry} = Registry.start_link(keys: :duplicate, name: Desk.Topics)
    Process.unlink(registry)
    {:ok, _} = Agent.start(fn -> %{runs: [], revoked: [], connections: []} end, name: __MODULE__)
  end

  defp keep(key, value), do: Agent.update(__MODULE__, &%{&1 | key => [value | &1[key]]})

  @doc "What has been kept under `key` since the last time."
  def take(key), do: Agent.get_and_update(__MODULE__, &{Enum.reverse(&1[key]), %{&1 | key => []}})

  def ran(value), do: keep(:runs, value) && nil
  def revoke(user), do: keep(:revoked, user)

  def context(conn) do
    keep(:connections, self())

    case Plug.Conn.get_req_header(conn, "authorization") do
      ["user " <> user] -> if revoked?(user), do: :error, else: {:ok, user}
      ["do " <> deed] -> act(deed, inspect(conn.req_headers))
      _ -> :error
    end
  end

  defp revoked?(user), do: Agent.get(__MODULE__, &(user in &1.revoked))

  def act("ok", _), do: :ok
  def act("note", text), do: note(id: 1, text: text)
  def act("raise", text), do: raise("secret message about #{text}")
  def act("clause", text), do: Keyword.fetch(note(text: text), text)
  def act("key", text), do: Map.fetch!(note(text: text), :missing)
  def act("badarg", text), do: String.to_integer(text)
  def act("undefined", text), do: Desk.Missing.run(text)
  def act("error", text), do: :erlang.error({:secret, text}, [text])
  def act("throw", text), do: throw({:secret, text})
  def act("throw_response", text), do: throw({Desk.Api.Gateway.Failure, {200, text}})
  def act("exit", text), do: GenServer.call(Desk.Missing, {:secret, text})
  def act("status " <> status, _), do: raise(Desk.Refusal, plug_status: String.to_integer(status))
  def act("wrong_field", text), do: note(id: text, text: text)
  def act("wrong_text", text), do: note(id: 1, text: text <> <<255>>)
  def act("wrong_struct", text), do: %URI{host: text}
  def act("wrong_tuple", text), do: {:error, note(id: 1, text: text)}
  def act("unauthorized", _), do: {:error, :unauthorized}
  def act("not_found", _), do: {:error, :not_found}
  def act("kill", _), do: Process.exit(self(), :kill)
  def act("hang", _), do: Process.sleep(:infinity)
  def act("trap", _), do: Process.flag(:trap_exit, true) || :ok
  def act("greet", _), do: send(self(), {:count, -1}) && :ok
  def act("dawdle", _), do: Process.sleep(1200)

  def act("linked_crash", text) do
    spawn_link(fn -> exit({:secret, text}) end)
    Process.sleep(:infinity)
  end

  # An agent that traps exits reports its state if its parent ends for any but an orderly reason.
  def act("helpers " <> deed, text) do
    spawn_link(fn -> Process.sleep(:infinity) end)
    {:ok, _} = Agent.start_link(fn -> {Process.flag(:trap_exit, true), "secret state"} end)
    act(deed, text)
  end

  defp note(fields), do: struct!(Desk.Note, fields)

  def subscribe(topic) do
    {:ok, _} = Registry.register(Desk.Topics, topic, Process.get(:"$callers"))
    :ok
  end

  @doc "Gives `{pid, callers}` for each."
  def subscribers(topic), do: Registry.lookup(Desk.Topics, topic)

  def broadcast(topic, messages) do
    for message <- messages, {pid, _} <- subscribers(topic), do: send(pid, message)
    :ok
  end

  @doc "Broadcasts one message after each pause, of `gap` milliseconds."
  def drip(topic, messages, gap) do
    Enum.each(messages, &(Process.sleep(gap) && broadcast(topic, [&1])))
  end

  @doc """
  Dispatches in a process of its own. Gives the status, the reductions that it took, and the bytes
  of the terms that a stream's process then holds. It gives `:killed` past a heap of `max_bytes`.
  """
  def cost(name, body, max_bytes) do
    {pid, monitor} =
      spawn_monitor(fn ->
        Process.flag(:max_heap_size, %{size: div(max_bytes, 8), error_logger: false})
        {status, _} = Desk.Api.Gateway.dispatch(name, body, "ann")
        {:reductions, reductions} = Process.info(self(), :reductions)
        held = for {pid, [caller | _]} <- subscribers("chains"), caller == self(), do: memory(pid)
        exit({status, reductions, Enum.sum(held)})
      end)

    receive do
      {:DOWN, ^monitor, _, ^pid, outcome} -> take(:runs) && outcome
    end
  end

  defp memory(pid), do: pid |> Process.info(:memory) |> elem(1)
end
