defmodule Gateway.Versions do
  @moduledoc false
  # Serves a client that was built for another signature. On the wire a field, an enum's value and a
  # union's member are only positions. So the two signatures are compared by name, which gives a
  # plan for moving each part to the position that the other end has for it.

  alias Gateway.{Failure, Request}

  @max_signature_bytes 100_000
  @max_safe 2 ** 53 - 1

  @doc "Gives the arguments as this server lays them out, and what lays out a result for the client."
  def bridge(%{digest: digest}, digest, _, values), do: {values, &Function.identity/1}

  def bridge(_, _, signature, _) when byte_size(signature) > @max_signature_bytes,
    do: Failure.refuse(413, "too_large", "the signature has over #{@max_signature_bytes} bytes")

  def bridge(function, _, signature, values) do
    [kind, args, result, types] = Request.term(signature)
    if kind != function.kind, do: stale()
    theirs = Map.new(types, &List.to_tuple/1)
    own = Gateway.__shapes__()
    {own_args, own_result} = Map.fetch!(Gateway.__signatures__(), function.digest)

    {inward, plans} = plan(["tuple" | args], ["tuple" | own_args], {:arguments, theirs, own}, %{})
    values = convert(values, inward, plans)
    {outward, plans} = plan(own_result, result, {:result, own, theirs}, %{})
    {values, &convert(&1, outward, plans)}
  catch
    :error, _ -> Request.malformed()
  end

  def stale, do: Failure.refuse(409, "stale_client", "the client was built for another signature")

  # A result must fit whatever it turns out to be, since the function will have run by then. An
  # argument need only fit as it was sent, so `plan` may still succeed for it.
  defp unsure({:result, _, _}, _), do: stale()
  defp unsure({:arguments, _, _}, plan), do: plan

  # `plans` has each pair of shapes that has been met, so a recursive type is compared only once.
  defp plan(from, to, ends, plans) do
    case plans do
      %{{^from, ^to} => plan} ->
        {plan, plans}

      %{} ->
        id = map_size(plans)
        {plan, plans} = nullable(from, to, ends, Map.put(plans, {from, to}, {:again, id}))
        {plan, Map.put(plans, id, plan)}
    end
  end

  # Past this step every plan takes a value apart, so no signature can make `convert` loop.
  defp nullable(from, to, {_, from_types, to_types} = ends, plans) do
    {gives_nil, from} = without_nil(from, from_types)
    {takes_nil, to} = without_nil(to, to_types)
    {plan, plans} = compare(from, to, ends, plans)

    cond do
      gives_nil and takes_nil -> {{:unless, nil, nil, plan}, plans}
      gives_nil -> {unsure(ends, {:unless, nil, :stale, plan}), plans}
      true -> {plan, plans}
    end
  end

  defp without_nil(shape, types) do
    case look_up(shape, types) do
      ["nullable", inner] -> {true, look_up(inner, types)}
      other -> {false, other}
    end
  end

  defp look_up(shape, types) do
    case if(is_binary(shape), do: Map.get(types, shape, shape), else: shape) do
      "integer" -> ["range", -@max_safe, @max_safe]
      ["sized", inner, _, _] -> inner
      other -> other
    end
  end

  defp compare(leaf, leaf, _, plans) when is_binary(leaf), do: {:same, plans}
  defp compare(["constant", _] = same, same, _, plans), do: {:same, plans}

  defp compare(["range", min, max], ["range", least, most], ends, plans) do
    fits =
      (least == nil or (min != nil and min >= least)) and
        (most == nil or (max != nil and max <= most))

    {if(fits, do: :same, else: unsure(ends, {:within, least, most})), plans}
  end

  defp compare(["enum" | from], ["enum" | to], ends, plans) do
    positions = to |> Enum.with_index() |> Map.new()
    {{:enum, List.to_tuple(Enum.map(from, &(positions[&1] || unsure(ends, :stale))))}, plans}
  end

  defp compare(["list", from], ["list", to], ends, plans) do
    {plan, plans} = plan(from, to, ends, plans)
    {{:list, plan}, plans}
  end

  defp compare(["record" | from], ["record" | to], ends, plans),
    do: compare(["list", ["tuple" | from]], ["list", ["tuple" | to]], ends, plans)

  defp compare(["tuple" | from], ["tuple" | to], ends, plans) when length(from) == length(to) do
    {parts, plans} =
      Enum.map_reduce(Enum.zip(from, to), plans, fn {a, b}, plans -> plan(a, b, ends, plans) end)

    {{:row, length(from), Enum.with_index(parts, &{&2, &1}), []}, plans}
  end

  defp compare([from_kind | from], [to_kind | to], ends, plans)
       when from_kind in ["row", "pick"] and to_kind in ["row", "pick"] do
    {given, taken} = {by_name(from), by_name(to)}
    {parts, plans} = Enum.map_reduce(to, plans, &field(given[hd(&1)], &1, ends, &2))

    # A result's new field is dropped. An argument's old field must not be, unless nothing reads it.
    refuses_others = elem(ends, 0) == :arguments and to_kind == "row"
    others = for {name, {position, _}} <- given, refuses_others, taken[name] == nil, do: position
    {{:row, length(from), parts, others}, plans}
  end

  defp compare([kind | from], [kind | to], ends, plans)
       when kind in ["union", "variant", "result"] do
    taken = by_name(to)

    {members, plans} =
      Enum.map_reduce(from, plans, fn [label, shape], plans ->
        case taken do
          %{^label => {position, [other]}} ->
            {plan, plans} = plan(shape, other, ends, plans)
            {{position, plan}, plans}

          %{} ->
            {{nil, unsure(ends, :stale)}, plans}
        end
      end)

    {{:member, List.to_tuple(members)}, plans}
  end

  defp compare(_, _, ends, plans), do: {unsure(ends, :stale), plans}

  # A name that came twice would let a small request ask for a huge response.
  defp by_name(parts) do
    named =
      parts
      |> Enum.with_index(fn [name | rest], position -> {name, {position, rest}} end)
      |> Map.new()

    if map_size(named) == length(parts), do: named, else: Request.malformed()
  end

  defp field(nil, [_, _, "optional"], ends, plans), do: {unsure(ends, :undefined), plans}
  defp field(nil, _, ends, plans), do: {unsure(ends, :stale), plans}

  defp field({position, [from | from_marks]}, [_, to | to_marks], ends, plans) do
    {plan, plans} = plan(from, to, ends, plans)

    case {from_marks, to_marks} do
      {[], _} -> {{position, plan}, plans}
      {_, []} -> {{position, unsure(ends, {:unless, :undefined, :stale, plan})}, plans}
      _ -> {{position, {:unless, :undefined, :undefined, plan}}, plans}
    end
  end

  defp convert(value, :same, _), do: value
  defp convert(_, :stale, _), do: stale()
  defp convert(value, {:again, id}, plans), do: convert(value, Map.fetch!(plans, id), plans)
  defp convert(value, {:unless, value, outcome, _}, _), do: fresh(outcome)
  defp convert(value, {:unless, _, _, plan}, plans), do: convert(value, plan, plans)
  defp convert(position, {:enum, positions}, _), do: fresh(elem(positions, position))

  defp convert(list, {:list, plan}, plans) when is_list(list),
    do: Enum.map(list, &convert(&1, plan, plans))

  defp convert(value, {:within, min, max}, _) when is_integer(value) do
    if (min == nil or value >= min) and (max == nil or value <= max), do: value, else: stale()
  end

  defp convert({position, value}, {:member, members}, plans) do
    {position, plan} = elem(members, position)
    {position, convert(value, plan, plans)}
  end

  defp convert(row, {:row, size, parts, others}, plans) when tuple_size(row) == size do
    if Enum.any?(others, &(elem(row, &1) != :undefined)), do: stale()

    parts
    |> Enum.map(fn
      {position, plan} -> convert(elem(row, position), plan, plans)
      outcome -> fresh(outcome)
    end)
    |> List.to_tuple()
  end

  defp fresh(:stale), do: stale()
  defp fresh(value), do: value
end
