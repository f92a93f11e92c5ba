defmodule Gateway.Failure do
  @moduledoc false
  # Every response but a result. An exception's message and a stack's arguments can hold any of the
  # user's data, so neither goes to the client or to the log.

  require Logger

  @compile {:no_warn_undefined, Plug.Exception}

  @doc "Gives what `work` does, or the response with which it was ended."
  def caught(work) do
    work.()
  catch
    {__MODULE__, response} ->
      response

    # The gateway's own code can raise too, as for a struct whose module is gone.
    :error, reason ->
      caught(fn -> raised(Gateway, :dispatch, reason, __STACKTRACE__) end)
  end

  @doc "Ends the request with a response."
  def refuse(status, code, reason, path \\ []) do
    throw({__MODULE__, response(status, code, reason, path)})
  end

  def response(status, code, reason, path \\ []) do
    {status, :erlang.term_to_binary({code, reason, path}, minor_version: 2)}
  end

  @doc "Calls one of the application's functions, and ends the request if that fails."
  def run(module, name, args) do
    apply(module, name, args)
  catch
    :error, reason -> raised(module, name, reason, __STACKTRACE__)
    kind, _ -> fault(module, name, "ended with an uncaught #{kind}", __STACKTRACE__)
  end

  defp raised(module, name, reason, stack) do
    exception = Exception.normalize(:error, reason, stack)
    fault(module, name, "raised #{inspect(exception.__struct__)}", stack, status(exception))
  end

  @doc "Logs what a function did, and ends the request with no more than a status."
  def fault(module, name, what, stack \\ [], status \\ 500) do
    Logger.log(
      if(status >= 500, do: :error, else: :info),
      "#{inspect(module)}.#{name} #{what}" <> Enum.map_join(stack, &"\n    #{entry(&1)}")
    )

    refuse(status, nil, "the call failed with the status #{status}")
  end

  defp status(exception) do
    status = if Code.ensure_loaded?(Plug.Exception), do: Plug.Exception.status(exception)
    if status in 400..599, do: status, else: 500
  rescue
    _ -> 500
  end

  defp entry({module, name, args, place}) do
    arity = if is_list(args), do: length(args), else: args
    Exception.format_stacktrace_entry({module, name, arity, Keyword.take(place, [:file, :line])})
  end

  defp entry(_), do: "an anonymous function"
end
