# Rewrites recorded/ from the real libraries. Ecto, ecto_sql, Postgrex, Jason and phoenix_pubsub
# must be on the code path. The database must be one for this alone, since its tables are dropped.
# Each line of calls.jsonl has a call's arguments and its result, as compressed ETF in base 64.
#
#     ERL_LIBS=DIR elixir interop/infer/ecto/record.exs ecto://postgres@127.0.0.1:5432/market

defmodule Recorder.Query do
  # Stands between the sample and Ecto.Query, and notes what each call of a macro expands to.

  for {name, arity} <- Ecto.Query.__info__(:macros) do
    args = Macro.generate_arguments(arity, __MODULE__)

    defmacro unquote(name)(unquote_splicing(args)) do
      record(unquote(name), unquote(args), __CALLER__)
    end
  end

  defp record(name, args, caller) do
    # A query holds its place in the source, which would tie the recording to one machine.
    env = %{caller | file: "nofile", line: 0}
    # Ecto expands the earlier steps of a pipeline itself, so only the last needs a record.
    inner? = Process.put(:expanding, true)
    expansion = Macro.prewalk({{:., [], [Ecto.Query, name]}, [], args}, &expand(&1, env))
    Process.put(:expanding, inner?)
    if !inner?, do: Agent.update(__MODULE__, &[{{name, [], args}, expansion} | &1])
    expansion
  end

  defp expand({{:., _, [module, _]}, _, _} = call, env) do
    if Macro.expand(module, env) == Ecto.Query, do: Macro.expand(call, env), else: call
  end

  defp expand(other, _), do: other
end

defmodule Recorder do
  @imports "import Recorder.Query; import Ecto.Query, only: :functions, warn: false"
  @libraries [Ecto, Ecto.Changeset, Ecto.Multi, Ecto.Query, Phoenix.PubSub]
  @never_called [{Market.Queries, :unknown_builder}]

  def run(url) do
    {:ok, _} = Application.ensure_all_started([:ecto_sql, :postgrex, :phoenix_pubsub])
    {:ok, _} = Agent.start_link(fn -> [] end, name: Recorder.Query)
    modules = Enum.flat_map(["schemas.ex", "contexts.ex"], &compile/1)
    expansions = Recorder.Query |> Agent.get(& &1) |> Enum.reverse()

    write("schemas.exs", "Each schema's struct, and its answers", literal(schemas(modules)))
    write("libraries.exs", "What the modules export", literal(libraries(expansions)))
    write("queries.exs", "What each call of a macro expanded to", queries(expansions))
    File.write!(path("recorded/calls.jsonl"), calls(url))
  end

  defp path(name), do: Path.join(__DIR__, name)

  defp compile(name) do
    source =
      "sample/#{name}" |> path() |> File.read!() |> String.replace("import Ecto.Query", @imports)

    for {module, _} <- Code.compile_string(source, name), do: module
  end

  defp write(name, subject, text) do
    header = "# #{subject}, in Ecto #{Application.spec(:ecto, :vsn)}. Written by ../record.exs."
    File.write!(path("recorded/#{name}"), [header, "\n\n", text, "\n"])
  end

  defp literal(term) do
    inspect(term,
      structs: false,
      pretty: true,
      width: 160,
      limit: :infinity,
      custom_options: [sort_maps: true]
    )
  end

  defp schemas(modules) do
    for module <- modules, function_exported?(module, :__schema__, 1), into: %{} do
      answers = for args <- questions(module), do: {args, apply(module, :__schema__, args)}
      {module, %{fields: defaults(module), answers: answers, changeset: module.__changeset__()}}
    end
  end

  defp defaults(module) do
    for %{field: name} <- module.__info__(:struct), do: {name, Map.fetch!(struct(module), name)}
  end

  defp questions(module) do
    plain = ~w(source prefix fields virtual_fields associations embeds primary_key autogenerate_id
               read_after_writes redact_fields)a

    about = [
      type: :fields,
      virtual_type: :virtual_fields,
      association: :associations,
      embed: :embeds
    ]

    Enum.map(plain, &[&1]) ++
      for({kind, names} <- about, name <- module.__schema__(names), do: [kind, name])
  end

  defp libraries(expansions) do
    named = for {_, tree} <- expansions, node <- Macro.prewalker(tree), do: module_in(node)
    queries = Enum.filter(named, &String.starts_with?(inspect(&1), "Ecto."))

    for module <-
          [Market.Repo, Ecto.Association.NotLoaded, Ecto.Schema.Metadata | @libraries] ++ queries,
        into: %{} do
      functions = Enum.reject(module.__info__(:functions), &match?({:__struct__, _}, &1))

      fields = if module.__info__(:struct), do: defaults(module)

      {module,
       %{
         functions: signatures(functions),
         macros: signatures(module.__info__(:macros)),
         fields: fields
       }}
    end
  end

  defp module_in({:__aliases__, meta, parts}), do: meta[:alias] || Module.concat(parts)
  defp module_in(node), do: if(is_atom(node), do: node)

  defp signatures(pairs), do: Enum.map_join(pairs, " ", fn {name, arity} -> "#{name}/#{arity}" end)

  defp queries(expansions) do
    expansions
    |> Enum.map(fn {call, expansion} -> "replay #{source(call)} do\n#{source(expansion)}\nend" end)
    |> Enum.uniq()
    |> Enum.map_join("\n\n", &Code.format_string!(&1, line_length: 400))
  end

  # Text has no room for a macro's own aliases and variables, so both are spelled out.
  defp source(tree) do
    tree
    |> Macro.postwalk(fn
      # The order of a query's keys changes from one run of the BEAM to the next.
      {:%{}, _, pairs} ->
        {:%{}, [], if({:__struct__, Ecto.Query} in pairs, do: Enum.sort(pairs), else: pairs)}

      {:__aliases__, meta, _} = node ->
        meta[:alias] || node

      {name, _, context} when is_atom(context) and context != nil ->
        {:var!, [], [{name, [], nil}, context]}

      node ->
        Macro.update_meta(node, &Keyword.take(&1, [:no_parens]))
    end)
    |> Code.quoted_to_algebra()
    |> Inspect.Algebra.format(:infinity)
    |> IO.iodata_to_binary()
  end

  defp calls(url) do
    for repo <- [Market.Repo, Market.EagerRepo] do
      {:ok, _} = repo.start_link(url: url, log: false, pool_size: 2)
    end

    {:ok, _} =
      Supervisor.start_link([{Phoenix.PubSub, name: Market.PubSub}], strategy: :one_for_one)

    {{tables, listed}, _} = Code.eval_file(path("sample/calls.exs"))
    reset(tables)

    for {kind, modules} <- listed.(),
        {module, functions} <- modules,
        {name, cases} <- if(kind == :typed, do: with_nullary(module, functions), else: functions),
        args <- cases do
      reset(tables)

      terms =
        :erlang.term_to_binary([args, apply(module, name, args)], [:deterministic, compressed: 9])

      ~s({"call":"#{inspect(module)}.#{name}","typed":#{kind == :typed},"terms":"#{Base.encode64(terms)}"}\n)
    end
  end

  defp with_nullary(module, functions) do
    nullary =
      for {name, 0} <- module.__info__(:functions),
          {module, name} not in @never_called,
          do: {name, [[]]}

    Keyword.merge(nullary, functions)
  end

  defp reset(tables) do
    script = "do $$ begin drop schema public cascade; create schema public; #{tables}; end $$"
    Ecto.Adapters.SQL.query!(Market.Repo, script)
  end
end

Recorder.run(hd(System.argv()))
