defmodule Gateway.Subscription do
  @moduledoc false
  # A stream's function runs in a subscriber process, which turns its messages into frames. The
  # connection's process asks for those whenever it can write, so its own mailbox gets nothing.

  alias Gateway.Failure

  # A frame is four bytes of length, and then the term `{kind, time, payload}`.
  @kinds %{open: 0, message: 1, heartbeat: 2, renew: 3, end: 4, failure: 5}
  @max_backlog_bytes 16_000_000
  # The client is asked to open the stream again this long before its end.
  @renewal_ms 30_000

  @doc "Gives `{:stream, frames}` once `subscribe` has returned, or the response with which it failed."
  def open(subscribe, write, limits) do
    state = %{tag: make_ref(), write: write, limits: limits, asker: nil, early: true, over: false}
    subscriber = start(fn -> subscribe(subscribe, state) end, limits.lifetime + @renewal_ms)

    case ask(subscriber, state.tag) do
      {:refused, response} -> response
      :down -> Failure.response(500, nil, "the stream's process ended")
      first -> {:stream, frames(subscriber, state.tag, first)}
    end
  end

  ## The connection's side

  # A link would pass the subscriber's crash on to the connection. So a third process watches both,
  # and ends the subscriber even while that is stuck in the application's code.
  defp start(work, deadline) do
    connection = self()
    callers = [connection | Process.get(:"$callers", [])]
    metadata = Logger.metadata()

    spawn(fn ->
      subscriber = self()
      spawn(fn -> watch(connection, subscriber, deadline) end)
      Process.put(:"$callers", callers)
      Logger.metadata(metadata)
      work.()
      # Unlike a normal end, this also ends the processes that the function has linked to.
      exit(:shutdown)
    end)
  end

  defp watch(connection, subscriber, deadline) do
    Enum.each([connection, subscriber], &Process.monitor/1)

    receive do
      {:DOWN, _, _, _, _} -> :ok
    after
      deadline -> :ok
    end

    stop(subscriber)
  end

  # A linked GenServer logs its state if its parent is killed, so only a subscriber that traps exits
  # lives to see the second signal.
  defp stop(subscriber) do
    Process.exit(subscriber, :shutdown)
    Process.exit(subscriber, :kill)
  end

  defp frames(subscriber, tag, first) do
    Stream.resource(
      fn -> first end,
      fn
        :ask -> {[], ask(subscriber, tag)}
        {:more, frames} -> {[frames], :ask}
        {:last, frames} -> {[frames], :done}
        :down -> {[frame(:failure, "the stream's process ended")], :done}
        :done -> {:halt, :done}
      end,
      fn _ -> stop(subscriber) end
    )
  end

  # The question waits among the subscriber's messages. A reply also removes the monitor.
  defp ask(subscriber, tag) do
    asker = :erlang.monitor(:process, subscriber, alias: :reply_demonitor)
    send(subscriber, {tag, {:ask, asker}})

    receive do
      {^asker, reply} -> reply
      {:DOWN, ^asker, _, _, _} -> :down
    end
  end

  ## The subscriber's side

  defp subscribe(subscribe, %{tag: tag} = state) do
    %{lifetime: lifetime, heartbeat: heartbeat} = state.limits
    # The first question is taken now, where no `receive` of the application's can take it.
    asker = receive do: ({^tag, {:ask, asker}} -> asker)

    case Failure.caught(subscribe) do
      :ok ->
        send(self(), {tag, :subscribed})
        send(asker, {asker, {:more, frame(:open, heartbeat)}})
        Process.send_after(self(), {tag, :heartbeat}, heartbeat)
        Process.send_after(self(), {tag, :renew}, lifetime - min(@renewal_ms, div(lifetime, 2)))
        Process.send_after(self(), {tag, {:end, now() + lifetime}}, lifetime)
        state |> emptied() |> loop()

      response ->
        send(asker, {asker, {:refused, response}})
    end
  end

  defp loop(%{asker: asker, frames: [_ | _] = frames, over: over} = state) when asker != nil do
    send(asker, {asker, {if(over, do: :last, else: :more), Enum.reverse(frames)}})
    if not over, do: loop(emptied(%{state | asker: nil}))
  end

  defp loop(%{tag: tag} = state) do
    receive do
      {^tag, {:ask, asker}} -> loop(%{state | asker: asker})
      _ when state.over -> loop(state)
      {^tag, event} -> loop(handle(event, state))
      message -> loop(message |> queued(state) |> bounded())
    end
  end

  defp handle(:subscribed, state), do: %{state | early: false}
  defp handle(:renew, state), do: add(state, frame(:renew, nil))
  defp handle({:end, time}, state), do: %{add(state, frame(:end, nil, time)) | over: true}

  defp handle(:heartbeat, state) do
    Process.send_after(self(), {state.tag, :heartbeat}, state.limits.heartbeat)
    if state.frames == [], do: add(state, frame(:heartbeat, nil)), else: state
  end

  # A message that is not of the stream's type is dropped. One that came while the function ran has
  # the time 0, since a client that renews its stream has that message already.
  defp queued(message, state) do
    add(state, frame(:message, state.write.(message), if(state.early, do: 0, else: now())))
  catch
    _, _ -> state
  end

  # To drop messages would leave the client with a wrong picture, so the stream fails instead.
  defp bounded(%{count: count, bytes: bytes, limits: %{max_backlog: limit}} = state) do
    {:message_queue_len, waiting} = Process.info(self(), :message_queue_len)

    if count + waiting > limit or (count > 1 and bytes > @max_backlog_bytes) do
      failure = frame(:failure, "the client has fallen too far behind the stream")
      %{add(emptied(state), failure) | over: true}
    else
      state
    end
  end

  defp emptied(state), do: Map.merge(state, %{frames: [], count: 0, bytes: 0})

  defp add(%{frames: frames, count: count, bytes: bytes} = state, frame),
    do: %{
      state
      | frames: [frame | frames],
        count: count + 1,
        bytes: bytes + IO.iodata_length(frame)
    }

  defp frame(kind, payload, time \\ now()) do
    term = :erlang.term_to_binary({Map.fetch!(@kinds, kind), time, payload}, minor_version: 2)
    [<<byte_size(term)::32>>, term]
  end

  defp now, do: System.os_time(:millisecond)
end
