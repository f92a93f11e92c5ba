defmodule ElixirJudge do
  @whole [limit: :infinity, printable_limit: :infinity, custom_options: [sort_maps: true]]

  def print(term, nil), do: inspect(term, @whole)
  def print(term, width), do: inspect(term, [pretty: true, width: width] ++ @whole)

  def read(term, _width, text) do
    {{value, _}, _warnings} = Code.with_diagnostics(fn -> Code.eval_string(text) end)
    value === term
  end

  def json(term), do: JSON.encode!(term)

  def through_json(term) do
    [json(term), JSON.decode!(json(term))]
  rescue
    _ -> :refused
  end

  # In each alphabet, the bytes that the text spells or nil, and the spelling of the text itself.
  def base64(text) do
    read = fn decode ->
      case decode.(text, padding: false) do
        {:ok, bytes} -> bytes
        :error -> nil
      end
    end

    {read.(&Base.decode64/2), Base.encode64(text), read.(&Base.url_decode64/2),
     Base.url_encode64(text, padding: false)}
  end

  # We port the modules of Elixir 1.19, so these are not counted as missing.
  @new_in_1_20 %{List => [first!: 1, last!: 1]}

  def exports(module) do
    deprecated = for {signature, _} <- module.__info__(:deprecated), do: signature
    {:docs_v1, _, _, _, _, _, docs} = Code.fetch_docs(module)
    hidden = for {{_, name, arity}, _, _, :hidden, _} <- docs, do: {name, arity}
    module.__info__(:functions) -- (deprecated ++ hidden ++ Map.get(@new_in_1_20, module, []))
  end

  def beam_files, do: Path.wildcard(Path.join(:code.lib_dir(:elixir), "../*/ebin/*.beam"))

  # The chunk as it is stored, and the term in it as this VM writes it by default.
  def chunks(file) do
    {:ok, _, chunks} = :beam_lib.all_chunks(String.to_charlist(file))

    for {name, stored} <- chunks, name in [~c"Dbgi", ~c"Docs"] do
      [stored, :erlang.term_to_binary(:erlang.binary_to_term(stored))]
    end
  end

  def nested(data, steps) do
    path = Enum.map(steps, &step/1)

    [
      fn -> get_in(data, path) end,
      fn -> put_in(data, path, :new) end,
      fn -> update_in(data, path, &[&1]) end,
      fn -> get_and_update_in(data, path, &{&1, [&1]}) end,
      fn -> get_and_update_in(data, path, fn _ -> :pop end) end,
      fn -> pop_in(data, path) end
    ]
    |> Enum.map(&outcome/1)
  end

  defp step({:plain, key}), do: key
  defp step({:slice, first, last, step}), do: Access.slice(first..last//step)
  defp step({name}) when name in [:filter, :find], do: apply(Access, name, [&is_map/1])

  defp step(accessor) do
    [name | args] = Tuple.to_list(accessor)
    apply(Access, name, args)
  end

  defp outcome(fun) do
    {:ok, fun.()}
  rescue
    error -> {:error, :sequence_judge.error_name(error)}
  end
end
