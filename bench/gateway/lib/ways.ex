# Each way in which the BEAM answers a call, from the bytes of the request to those of the response.

defmodule MyAppWeb.Ways do
  alias MyAppWeb.Api

  # The benchmark loads this module once it has generated it.
  @compile {:no_warn_undefined, Api.Gateway}

  def answer(:gateway, name, body) do
    {200, response} = Api.Gateway.dispatch(name, body, nil)
    IO.iodata_to_binary(response)
  end

  # What an API does: the structs go to the encoder, which also turns their times into text.
  def answer(:json, "list_users", _body), do: JSON.encode!(Api.list_users(nil))

  def answer(:json, "update_user", body) do
    [id, %{"name" => name, "age" => age}] = JSON.decode!(body)
    JSON.encode!(Api.update_user(nil, id, %{name: name, age: age}))
  end

  # The best case for JSON: plain maps with text for times have been made beforehand, and the pieces
  # of the response are not joined.
  def answer(:best_json, "list_users", _body) do
    JSON.encode_to_iodata!(:persistent_term.get({:maps, 1000}))
  end

  def answer(:best_json, "update_user", body) do
    [id, %{"name" => name, "age" => age}] = JSON.decode!(body)
    [user] = :persistent_term.get({:maps, 1})
    JSON.encode_to_iodata!(%{user | "id" => id, "name" => name, "age" => age})
  end

  def bytes(way, name, body), do: IO.iodata_to_binary(answer(way, name, body))

  @doc "The nanoseconds that each `{way, name, body}` takes."
  def race(calls, batch, rounds) do
    works = for {way, name, body} <- calls, do: fn -> answer(way, name, body) end
    apply(:bench_timer, :race, [works, batch, rounds])
  end
end
