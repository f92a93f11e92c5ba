defmodule Gateway.Versions do
  @moduledoc false
  # Serves a client that was built for another result. In a response a field, an enum's value and a
  # union's member are only positions. So the client's shape is compared with ours by name, which
  # gives a plan for moving each part to the position that the client has for it.

  alias Gateway.{Failure, Request}

  @max_signature_bytes 100_000
  @max_compared_bytes 2_000_000
  @max_safe 2 ** 53 - 1

  @doc """
  Gives what lays a result out for the client. The function will have run by then, so the client is
  refused now unless it can read every result.
  """
  def converter(%{digests: {_, digest}}, digest, _), do: &Function.identity/1

  def converter(_, _, signature) when byte_size(signature) > @max_signature_bytes,
    do: too_large("has over #{@max_signature_bytes} bytes")

  def converter(%{kind: own_kind, digests: {_, digest}}, _, signature) do
    {kind, result, types} = Request.signature(signature)
    if kind != own_kind, do: stale()
    types = {Gateway.__shapes__(), Map.new(types, &List.to_tuple/1)}
    {id, plans} = plan(Map.fetch!(Gateway.__results__(), digest), result, types, %{compared: 0})
    # A stream keeps its plans for long, and has no more need of the shapes.
    plans = Map.filter(plans, fn {key, _} -> is_integer(key) end)
    &convert(&1, id, plans)
  catch
    :error, _ -> Request.malformed()
  end

  def stale(path \\ []),
    do: Failure.refuse(409, "stale_client", "the client was built for another signature", path)

  # `plans` has a number for each pair of shapes that has been met, so a recursive type is compared
  # only once. It has each plan under its number, and plans refer to each other by those.
  defp plan(own, theirs, types, plans) do
    case plans do
      %{{^own, ^theirs} => id} ->
        {id, plans}

      %{} ->
        id = map_size(plans)
        {plan, plans} = nullable(own, theirs, types, Map.put(plans, {own, theirs}, id))
        {id, Map.put(plans, id, plan)}
    end
  end

  # Past this step every plan takes a value apart, but for `:to_member`, whose member is no union. So
  # no signature can make `convert` loop.
  defp nullable(own, theirs, {own_types, their_types} = types, plans) do
    {gives_nil, own} = without_nil(own, own_types)
    {takes_nil, theirs} = without_nil(theirs, their_types)
    if gives_nil and not takes_nil, do: stale()
    {plan, plans} = compare(own, theirs, types, count(theirs, plans))
    {if(gives_nil, do: {:unless, nil, plan}, else: plan), plans}
  end

  # A small signature can lead to one large shape in thousands of ways.
  defp count(shape, %{compared: bytes} = plans) do
    bytes = bytes + :erlang.external_size(shape)
    if bytes > @max_compared_bytes, do: too_large("takes too long to compare")
    %{plans | compared: bytes}
  end

  defp too_large(reason), do: Failure.refuse(413, "too_large", "the signature #{reason}")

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

  defp compare(["range", min, max], ["range", least, most], _, plans)
       when (least == nil or (min != nil and min >= least)) and
              (most == nil or (max != nil and max <= most)),
       do: {:same, plans}

  defp compare(["enum" | own], ["enum" | theirs], _, plans) do
    positions = theirs |> Enum.with_index() |> Map.new()
    {{:enum, List.to_tuple(Enum.map(own, &(positions[&1] || stale())))}, plans}
  end

  defp compare(["list", own], ["list", theirs], types, plans) do
    {id, plans} = plan(own, theirs, types, plans)
    {{:list, id}, plans}
  end

  defp compare(["record" | own], ["record" | theirs], types, plans),
    do: compare(["list", ["tuple" | own]], ["list", ["tuple" | theirs]], types, plans)

  defp compare(["tuple" | own], ["tuple" | theirs], types, plans)
       when length(own) == length(theirs) do
    {ids, plans} =
      Enum.map_reduce(Enum.zip(own, theirs), plans, fn {a, b}, plans ->
        plan(a, b, types, plans)
      end)

    {{:row, Enum.with_index(ids, &{&2, &1})}, plans}
  end

  # A field that the client does not know is dropped.
  defp compare([own_kind | own], [their_kind | theirs], types, plans)
       when own_kind in ["row", "pick"] and their_kind in ["row", "pick"] do
    # A field that came twice would let a small request ask for a huge response.
    if map_size(by_name(theirs)) != length(theirs), do: Request.malformed()
    own = by_name(own)
    {fields, plans} = Enum.map_reduce(theirs, plans, &field(own[hd(&1)], &1, types, &2))
    {{:row, fields}, plans}
  end

  defp compare([kind | own], [kind | theirs], types, plans)
       when kind in ["union", "variant", "result"] do
    labelled = by_name(theirs)

    {members, plans} =
      Enum.map_reduce(own, plans, fn [label, shape], plans ->
        alike = if kind == "union", do: alike(shape, theirs, types), else: []
        member(shape, labelled[label], alike, types, plans)
      end)

    {{:member, List.to_tuple(members)}, plans}
  end

  # JavaScript sees no label on a plain union's member, so one end may have a member by itself.
  defp compare(["union" | own], theirs, types, plans) do
    {ids, plans} =
      Enum.map_reduce(own, plans, fn [_, shape], plans -> plan(shape, theirs, types, plans) end)

    {{:from_member, List.to_tuple(ids)}, plans}
  end

  defp compare(own, ["union" | theirs], types, plans) do
    {{position, id}, plans} = member(own, nil, alike(own, theirs, types), types, plans)
    {{:to_member, position, id}, plans}
  end

  defp compare(_, _, _, _), do: stale()

  # Labels such as `map` and `map_2` change with the order of the members. So a member that looks
  # like ours counts before the one that has its label.
  defp member(own, labelled, alike, types, plans) do
    twin = if alike == [] or labelled in alike, do: labelled, else: hd(alike)
    {position, [theirs]} = twin || stale()
    {id, plans} = plan(own, theirs, types, plans)
    {{position, id}, plans}
  end

  # The members with the kind, the fields' names and the tags of `own`. The lengths are compared
  # first, so that our own type bounds the work for each member.
  defp alike(own, members, {own_types, their_types}) do
    {kind, parts} = look(own, own_types)

    for {[_, member], position} <- Enum.with_index(members),
        {^kind, others} <- [look(member, their_types)],
        same_length?(parts, others) and tags(kind, parts) == tags(kind, others),
        do: {position, [member]}
  end

  defp look(shape, types) do
    case without_nil(shape, types) do
      {_, ["tuple" | elements]} -> {:tuple, elements}
      {_, [kind | fields]} when kind in ["row", "pick"] -> {:row, fields}
      {_, ["constant", value]} -> {{:constant, value}, []}
      {_, [kind | _]} -> {kind, []}
      {_, leaf} -> {leaf, []}
    end
  end

  defp same_length?([_ | a], [_ | b]), do: same_length?(a, b)
  defp same_length?(a, b), do: a == b

  defp tags(:row, fields), do: Enum.sort(for [name, shape | _] <- fields, do: {name, tag(shape)})
  defp tags(_, elements), do: Enum.map(elements, &tag/1)

  defp tag(["enum", name]), do: name
  defp tag(_), do: nil

  defp by_name(parts),
    do:
      parts
      |> Enum.with_index(fn [name | rest], position -> {name, {position, rest}} end)
      |> Map.new()

  defp field({position, [own]}, [_, theirs | _], types, plans) do
    {id, plans} = plan(own, theirs, types, plans)
    {{position, id}, plans}
  end

  defp field({position, [own, "optional"]}, [_, theirs, "optional"], types, plans) do
    {id, plans} = plan(own, theirs, types, plans)
    {{position, {:unless, :undefined, id}}, plans}
  end

  defp field(_, _, _, _), do: stale()

  defp convert(value, :same, _), do: value

  defp convert(value, id, plans) when is_integer(id),
    do: convert(value, Map.fetch!(plans, id), plans)

  defp convert(value, {:unless, value, _}, _), do: value
  defp convert(value, {:unless, _, plan}, plans), do: convert(value, plan, plans)
  defp convert(position, {:enum, positions}, _), do: elem(positions, position)
  defp convert(list, {:list, id}, plans), do: Enum.map(list, &convert(&1, id, plans))

  defp convert(row, {:row, fields}, plans),
    do:
      List.to_tuple(for {position, plan} <- fields, do: convert(elem(row, position), plan, plans))

  defp convert({position, value}, {:member, members}, plans) do
    {position, id} = elem(members, position)
    {position, convert(value, id, plans)}
  end

  defp convert({position, value}, {:from_member, ids}, plans),
    do: convert(value, elem(ids, position), plans)

  defp convert(value, {:to_member, position, id}, plans),
    do: {position, convert(value, id, plans)}
end
