# What each call of a macro expanded to, in Ecto 3.14.2. Written by ../record.exs.

replay from(query, preload: :tags) do
  var!(query, Ecto.Query.Builder) = Ecto.Query.Builder.From.apply(query, 0, nil, nil, [])
  Ecto.Query.Builder.Preload.apply(var!(query, Ecto.Query.Builder), [:tags], [])
end

replay from(p in Product, select: p) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Product, update: [set: [stock: 0]]) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [%Ecto.Query.QueryExpr{expr: [set: [stock: %Ecto.Query.Tagged{value: 0, type: {0, :stock}}]], params: [], file: "nofile", line: 0}],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(r in Review, select: r.stars) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :stars]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Product, update: [set: [stock: ^stock]]) do
  Ecto.Query.Builder.Update.update!(%Ecto.Query{from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0}, aliases: %{}}, [set: [stock: stock]], "nofile", 0)
end

replay update(Product |> newest(), set: [stock: ^stock]) do
  Ecto.Query.Builder.Update.update!(Product |> newest(), [set: [stock: stock]], "nofile", 0)
end

replay where(query, [p], p.id > 2) do
  var!(query, Ecto.Query.Builder) = query
  Ecto.Query.Builder.Filter.apply(var!(query, Ecto.Query.Builder), :where, %Ecto.Query.BooleanExpr{expr: {:>, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, %Ecto.Query.Tagged{value: 2, type: {0, :id}}]}, op: :and, params: [], subqueries: [], file: "nofile", line: 0})
end

replay from(p in Product, where: p.name == ^name, order_by: p.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [%Ecto.Query.ByExpr{expr: [asc: {{:., [], [{:&, [], [0]}, :id]}, [], []}], params: [], subqueries: [], file: "nofile", line: 0}],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :name]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.not_nil!(name, "p.name"), {0, :name}}], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay limit(Product |> where([p], p.stock >= ^least), 5) do
  var!(query, Ecto.Query.Builder) =
    (
      var!(query, Ecto.Query.Builder) = Market.Product
      Ecto.Query.Builder.Filter.apply(var!(query, Ecto.Query.Builder), :where, %Ecto.Query.BooleanExpr{expr: {:>=, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.not_nil!(least, "p.stock"), {0, :stock}}], subqueries: [], file: "nofile", line: 0})
    )

  Ecto.Query.Builder.LimitOffset.apply(var!(query, Ecto.Query.Builder), :limit, %Ecto.Query.LimitExpr{expr: 5, params: [], file: "nofile", line: 0})
end

replay where(Tag, label: ^label) do
  var!(query, Ecto.Query.Builder) = Market.Tag
  Ecto.Query.Builder.Filter.apply(var!(query, Ecto.Query.Builder), :where, %Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :label]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.Filter.not_nil!(label, :label), {0, :label}}], subqueries: [], file: "nofile", line: 0})
end

replay from(t in Tag, where: t.id in ^ids) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Tag.__schema__(:source), Market.Tag}, params: [], as: nil, prefix: Market.Tag.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:in, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{ids, {:in, {0, :id}}}], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, where: p.status == ^status, select: p.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :status]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.not_nil!(status, "p.status"), {0, :status}}], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay from(Tag, limit: ^count, offset: 1, distinct: true) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: %Ecto.Query.ByExpr{expr: true, params: [], subqueries: [], file: "nofile", line: 0},
    from: %Ecto.Query.FromExpr{source: {Market.Tag.__schema__(:source), Market.Tag}, params: [], as: nil, prefix: Market.Tag.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: %Ecto.Query.LimitExpr{expr: {:^, [], [0]}, params: [{count, :integer}], file: "nofile", line: 0},
    lock: nil,
    offset: %Ecto.Query.QueryExpr{expr: 1, params: [], file: "nofile", line: 0},
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Tag, lock: "FOR UPDATE") do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Tag.__schema__(:source), Market.Tag}, params: [], as: nil, prefix: Market.Tag.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: "FOR UPDATE",
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in "products", select: p.name) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {"products", nil}, params: [], as: nil, prefix: nil, hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :name]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(t in {"tags", Tag}, where: t.id > 0) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {"tags", Market.Tag}, params: [], as: nil, prefix: Market.Tag.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:>, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, %Ecto.Query.Tagged{value: 0, type: {0, :id}}]}, op: :and, params: [], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay where(query, [p], p.name == ^name) do
  var!(query, Ecto.Query.Builder) = query
  Ecto.Query.Builder.Filter.apply(var!(query, Ecto.Query.Builder), :where, %Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :name]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.not_nil!(name, "p.name"), {0, :name}}], subqueries: [], file: "nofile", line: 0})
end

replay or_where(query, [p], p.stock == ^stock) do
  var!(query, Ecto.Query.Builder) = query
  Ecto.Query.Builder.Filter.apply(var!(query, Ecto.Query.Builder), :where, %Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}, {:^, [], [0]}]}, op: :or, params: [{Ecto.Query.Builder.not_nil!(stock, "p.stock"), {0, :stock}}], subqueries: [], file: "nofile", line: 0})
end

replay dynamic([p], p.name == ^name) do
  %Ecto.Query.DynamicExpr{
    fun: fn var!(query, Ecto.Query.Builder.Dynamic) ->
      var!(_, Ecto.Query.Builder.Dynamic) = var!(query, Ecto.Query.Builder.Dynamic)
      {{:==, [], [{{:., [], [{:&, [], [0]}, :name]}, [], []}, {:^, [], [0]}]}, [{Ecto.Query.Builder.not_nil!(name, "p.name"), {0, :name}}], [], %{}}
    end,
    binding: [{:p, [line: 273, column: 26], nil}],
    file: "nofile",
    line: 0
  }
end

replay where(Product, ^condition) do
  Ecto.Query.Builder.Filter.filter!(:where, :and, Product, condition, 0, "nofile", 0)
end

replay dynamic([p], p.name) do
  %Ecto.Query.DynamicExpr{
    fun: fn var!(query, Ecto.Query.Builder.Dynamic) ->
      var!(_, Ecto.Query.Builder.Dynamic) = var!(query, Ecto.Query.Builder.Dynamic)
      {{{:., [], [{:&, [], [0]}, :name]}, [], []}, [], [], %{}}
    end,
    binding: [{:p, [line: 278, column: 32], nil}],
    file: "nofile",
    line: 0
  }
end

replay select(Product, ^fields) do
  Ecto.Query.Builder.Select.select!(:select, Product, fields, "nofile", 0)
end

replay from(p in subquery(in_stock(Product)), order_by: p.id) do
  var!(query, Ecto.Query.Builder) = Ecto.Query.Builder.From.apply(subquery(in_stock(Product)), 1, nil, nil, [])
  Ecto.Query.Builder.OrderBy.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.ByExpr{expr: [asc: {{:., [], [{:&, [], [0]}, :id]}, [], []}], params: [], subqueries: [], file: "nofile", line: 0}, :append)
end

replay from(Product, select: [:name]) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{0 => {:any, [:name]}}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: %{stock: p.name}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], stock: {{:., [], [{:&, [], [0]}, :name]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(s in subquery(inner), select: s.stock) do
  var!(query, Ecto.Query.Builder) = Ecto.Query.Builder.From.apply(subquery(inner), 1, nil, nil, [])
  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :stock]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay from(p in Product, select: p.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(r in Review, select: r.product_id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :product_id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, where: p.id in subquery(reviewed)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:in, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, subquery: 0]}, op: :and, params: [subquery: 0], subqueries: [Ecto.Query.subquery(reviewed)], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay union(Product |> in_stock(), ^from(Product)) do
  var!(query, Ecto.Query.Builder) = in_stock(Product)
  Ecto.Query.Builder.Combination.apply(var!(query, Ecto.Query.Builder), union: Ecto.Queryable.to_query(from(Product)))
end

replay from(Product) do
  %Ecto.Query{from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0}, aliases: %{}}
end

replay from(p in Product, select: p.id, union_all: ^other) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [union_all: Ecto.Queryable.to_query(other)],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(r in Review, select: %{product: r.product_id}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], product: {{:., [], [{:&, [], [0]}, :product_id]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: %{id: p.id}, union_all: ^other) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [union_all: Ecto.Queryable.to_query(other)],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], id: {{:., [], [{:&, [], [0]}, :id]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, where: not is_nil(field(p, ^name)), select: p.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:not, [], [{:is_nil, [], [{{:., [], [{:&, [], [0]}, Ecto.Query.Builder.atom_or_string!(name, "field/2")]}, [], []}]}]}, op: :and, params: [], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay preload(Product, :tags) do
  var!(query, Ecto.Query.Builder) = Market.Product
  Ecto.Query.Builder.Preload.apply(var!(query, Ecto.Query.Builder), [:tags], [])
end

replay select(from(p in Product, join: assoc(p, :reviews)) |> exclude(:join) |> join(:inner, [p], assoc(p, :seller)), [_, second], second) do
  var!(query, Ecto.Query.Builder) =
    (
      var!(query, Ecto.Query.Builder) = var!(query, Market.Queries) = Ecto.Queryable.to_query(from(p in Product, join: assoc(p, :reviews)) |> exclude(:join))

      Ecto.Query.Builder.Join.apply(
        var!(query, Ecto.Query.Builder),
        (
          nil
          %Ecto.Query.JoinExpr{as: nil, assoc: {0, :seller}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
        ),
        nil,
        Ecto.Query.Builder.count_binds(var!(query, Market.Queries))
      )
    )

  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {:&, [], [1]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay from(p in Product, join: assoc(p, :reviews)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in query, where: p.stock > 0) do
  var!(query, Ecto.Query.Builder) = Ecto.Query.Builder.From.apply(query, 1, nil, nil, [])
  Ecto.Query.Builder.Filter.apply(var!(query, Ecto.Query.Builder), :where, %Ecto.Query.BooleanExpr{expr: {:>, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}, %Ecto.Query.Tagged{value: 0, type: {0, :stock}}]}, op: :and, params: [], subqueries: [], file: "nofile", line: 0})
end

replay order_by(query, desc: :id) do
  var!(query, Ecto.Query.Builder) = query
  Ecto.Query.Builder.OrderBy.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.ByExpr{expr: [desc: {{:., [], [{:&, [], [0]}, :id]}, [], []}], params: [], subqueries: [], file: "nofile", line: 0}, :append)
end

replay select(query, [p], p.name) do
  var!(query, Ecto.Query.Builder) = query
  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :name]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay from(p in Product, join: r in assoc(p, :reviews), select: {p, r}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{:&, [], [0]}, {:&, [], [1]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, left_join: r in assoc(p, :reviews), select: {p, r}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :left, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{:&, [], [0]}, {:&, [], [1]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, left_join: r in assoc(p, :reviews), select: r.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :left, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [1]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, right_join: r in assoc(p, :reviews), select: {p, r}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :right, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{:&, [], [0]}, {:&, [], [1]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, right_join: assoc(p, :reviews), select: p.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :right, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, right_join: assoc(p, :reviews)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :right, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, full_join: r in assoc(p, :reviews), select: {p.id, r.id}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :full, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, {{:., [], [{:&, [], [1]}, :id]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(u in User, cross_join: t in Tag, select: {u.id, t.id}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.User.__schema__(:source), Market.User}, params: [], as: nil, prefix: Market.User.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: nil, file: "nofile", line: 0, params: [], prefix: nil, qual: :cross, source: {nil, Market.Tag}, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, {{:., [], [{:&, [], [1]}, :id]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(u in User, join: r in assoc(u, :reviews), select: r) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.User.__schema__(:source), Market.User}, params: [], as: nil, prefix: Market.User.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [1]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, join: t in assoc(p, :tags), select: t) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :tags}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [1]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(u in User, join: p in assoc(u, :products), right_join: assoc(p, :reviews), select: {u.id, p.id}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.User.__schema__(:source), Market.User}, params: [], as: nil, prefix: Market.User.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :products}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      ),
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {1, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :right, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, {{:., [], [{:&, [], [1]}, :id]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, join: r in Review, on: r.product_id == p.id and r.stars == ^stars) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil

        %Ecto.Query.JoinExpr{
          as: nil,
          assoc: nil,
          file: "nofile",
          line: 0,
          params: [],
          prefix: nil,
          qual: :inner,
          source: {nil, Market.Review},
          hints: [],
          on: %Ecto.Query.QueryExpr{expr: {:and, [], [{:==, [], [{{:., [], [{:&, [], [1]}, :product_id]}, [], []}, {{:., [], [{:&, [], [0]}, :id]}, [], []}]}, {:==, [], [{{:., [], [{:&, [], [1]}, :stars]}, [], []}, {:^, [], [0]}]}]}, params: [{Ecto.Query.Builder.not_nil!(stars, "r.stars"), {1, :stars}}], line: 0, file: "nofile"}
        }
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(r in Review, where: r.product_id == parent_as(:product).id, limit: 1) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: %Ecto.Query.LimitExpr{expr: 1, params: [], file: "nofile", line: 0},
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :product_id]}, [], []}, {{:., [], [{:parent_as, [], [:product]}, :id]}, [], []}]}, op: :and, params: [], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay from(Product, as: :product, left_lateral_join: r in subquery(best), on: true, select: r.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{product: 0},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: :product, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: nil, file: "nofile", line: 0, params: [], prefix: nil, qual: :left_lateral, source: Ecto.Query.subquery(best), hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [1]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(r in Review, group_by: r.product_id, select: %{id: r.product_id, count: count()}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [%Ecto.Query.ByExpr{expr: [{{:., [], [{:&, [], [0]}, :product_id]}, [], []}], params: [], subqueries: [], file: "nofile", line: 0}],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], id: {{:., [], [{:&, [], [0]}, :product_id]}, [], []}, count: {:count, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, left_join: c in subquery(counts), on: c.id == p.id, select: c) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: nil, file: "nofile", line: 0, params: [], prefix: nil, qual: :left, source: Ecto.Query.subquery(counts), hints: [], on: %Ecto.Query.QueryExpr{expr: {:==, [], [{{:., [], [{:&, [], [1]}, :id]}, [], []}, {{:., [], [{:&, [], [0]}, :id]}, [], []}]}, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [1]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, join: r in assoc(p, :reviews), select: map(r, [:stars])) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [1]}, params: [], file: "nofile", line: 0, take: %{1 => {:map, [:stars]}}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, join: r in assoc(p, :reviews), select: map(r, [:id])) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [1]}, params: [], file: "nofile", line: 0, take: %{1 => {:map, [:id]}}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Ecto.assoc(user, :products), join: r in assoc(p, :reviews), select: r.id) do
  var!(query, Ecto.Query) =
    (
      var!(query, Ecto.Query.Builder) = var!(query, Market.Joins) = Ecto.Queryable.to_query(Ecto.Query.Builder.From.apply(Ecto.assoc(user, :products), 1, nil, nil, []))

      Ecto.Query.Builder.Join.apply(
        var!(query, Ecto.Query.Builder),
        (
          nil
          %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
        ),
        nil,
        Ecto.Query.Builder.count_binds(var!(query, Market.Joins))
      )
    )

  (
    var!(query, Ecto.Query.Builder) = var!(query, Ecto.Query)
    Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [Ecto.Query.Builder.count_binds(var!(query, Market.Joins))]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
  )
end

replay join(Ecto.assoc(user, :reviews), :cross, [], Shelf) do
  var!(query, Ecto.Query.Builder) = var!(query, Market.Joins) = Ecto.Queryable.to_query(Ecto.assoc(user, :reviews))

  Ecto.Query.Builder.Join.apply(
    var!(query, Ecto.Query.Builder),
    (
      nil
      %Ecto.Query.JoinExpr{as: nil, assoc: nil, file: "nofile", line: 0, params: [], prefix: nil, qual: :cross, source: {nil, Market.Shelf}, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
    ),
    nil,
    Ecto.Query.Builder.count_binds(var!(query, Market.Joins))
  )
end

replay select(query, [_, second], second) do
  var!(query, Ecto.Query.Builder) = query
  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {:&, [], [1]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay select(Product |> with_seller(), [seller: u], u) do
  var!(query, Ecto.Query.Builder) =
    (
      var!(query, Market.Joins) = Ecto.Queryable.to_query(Product |> with_seller())
      var!(u, Ecto.Query.Builder) = Ecto.Query.Builder.count_alias!(var!(query, Market.Joins), :seller)
      var!(query, Market.Joins)
    )

  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {:&, [], [var!(u, Ecto.Query.Builder)]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay select(Product |> with_reviews() |> with_seller(), [..., u], u.id) do
  var!(query, Ecto.Query.Builder) =
    (
      var!(query, Market.Joins) = Ecto.Queryable.to_query(Product |> with_reviews() |> with_seller())
      var!(escape_count, Ecto.Query.Builder) = Ecto.Query.Builder.count_binds(var!(query, Market.Joins))
      var!(query, Market.Joins)
    )

  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [var!(escape_count, Ecto.Query.Builder) + -1]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay select(Product |> join(qualifier, [p], assoc(p, :reviews)), [_, r], r.id) do
  var!(query, Ecto.Query.Builder) =
    (
      var!(query, Ecto.Query.Builder) = var!(query, Market.Joins) = Ecto.Queryable.to_query(Product)

      Ecto.Query.Builder.Join.apply(
        var!(query, Ecto.Query.Builder),
        (
          nil
          %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: Ecto.Query.Builder.Join.qual!(qualifier), source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
        ),
        nil,
        Ecto.Query.Builder.count_binds(var!(query, Market.Joins))
      )
    )

  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [1]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay select(query |> with_seller(), [_, second], second.id) do
  var!(query, Ecto.Query.Builder) = with_seller(query)
  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [1]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay select(Product |> with_reviews() |> with_seller(), [{^name, x}], x.id) do
  var!(query, Ecto.Query.Builder) =
    (
      var!(query, Market.Joins) = Ecto.Queryable.to_query(Product |> with_reviews() |> with_seller())
      var!(x, Ecto.Query.Builder) = Ecto.Query.Builder.count_alias!(var!(query, Market.Joins), name)
      var!(query, Market.Joins)
    )

  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [var!(x, Ecto.Query.Builder)]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay from(p in Product, join: x in assoc(p, ^name), select: x.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, Ecto.Query.Builder.atom!(name, "field/2")}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [1]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay join(query, :inner, [p], assoc(p, :seller), as: :seller) do
  var!(query, Ecto.Query.Builder) = var!(query, Market.Joins) = Ecto.Queryable.to_query(query)

  Ecto.Query.Builder.Join.apply(
    var!(query, Ecto.Query.Builder),
    (
      nil
      %Ecto.Query.JoinExpr{as: :seller, assoc: {0, :seller}, file: "nofile", line: 0, params: [], prefix: nil, qual: :inner, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
    ),
    :seller,
    Ecto.Query.Builder.count_binds(var!(query, Market.Joins))
  )
end

replay join(query, :left, [p], assoc(p, :reviews), as: :review) do
  var!(query, Ecto.Query.Builder) = var!(query, Market.Joins) = Ecto.Queryable.to_query(query)

  Ecto.Query.Builder.Join.apply(
    var!(query, Ecto.Query.Builder),
    (
      nil
      %Ecto.Query.JoinExpr{as: :review, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :left, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
    ),
    :review,
    Ecto.Query.Builder.count_binds(var!(query, Market.Joins))
  )
end

replay from(p in Product, select: p.status) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :status]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: {p.id, p.name, p.price}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, {{:., [], [{:&, [], [0]}, :name]}, [], []}, {{:., [], [{:&, [], [0]}, :price]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: [p.id, p.stock]) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: [{{:., [], [{:&, [], [0]}, :id]}, [], []}, {{:., [], [{:&, [], [0]}, :stock]}, [], []}], params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: %{id: p.id, on: %{day: p.released_on}}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], id: {{:., [], [{:&, [], [0]}, :id]}, [], []}, on: {:%{}, [], day: {{:., [], [{:&, [], [0]}, :released_on]}, [], []}}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: %Tag{label: p.name}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%, [], [Market.Tag, {:%{}, [], label: {{:., [], [{:&, [], [0]}, :name]}, [], []}}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Product, select: ^fields) do
  Ecto.Query.Builder.Select.select!(:select, %Ecto.Query{from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0}, aliases: %{}}, fields, "nofile", 0)
end

replay from(p in Product, select: field(p, ^name)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, Ecto.Query.Builder.atom_or_string!(name, "field/2")]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: map(p, [:id, :name])) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{0 => {:map, [:id, :name]}}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: struct(p, [:name])) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{0 => {:struct, [:name]}}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: %{p | score: p.stock}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], [{:|, [], [{:&, [], [0]}, [score: {{:., [], [{:&, [], [0]}, :stock]}, [], []}]]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: %{p | stock: p.name}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], [{:|, [], [{:&, [], [0]}, [stock: {{:., [], [{:&, [], [0]}, :name]}, [], []}]]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: %Product{p | score: p.stock}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%, [], [Market.Product, {:%{}, [], [{:|, [], [{:&, [], [0]}, [score: {{:., [], [{:&, [], [0]}, :stock]}, [], []}]]}]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: count(p.id)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:count, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: sum(p.stock)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:sum, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: sum(p.id)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:sum, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(s in Shelf, select: sum(s.position)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Shelf.__schema__(:source), Market.Shelf}, params: [], as: nil, prefix: Market.Shelf.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:sum, [], [{{:., [], [{:&, [], [0]}, :position]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: sum(p.price)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:sum, [], [{{:., [], [{:&, [], [0]}, :price]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: avg(p.stock)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:avg, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: avg(p.weight)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:avg, [], [{{:., [], [{:&, [], [0]}, :weight]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, where: p.id < 0, select: {max(p.id)}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{:max, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:<, [], [{{:., [], [{:&, [], [0]}, :id]}, [], []}, %Ecto.Query.Tagged{value: 0, type: {0, :id}}]}, op: :and, params: [], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: fragment("upper(?)", p.name)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:fragment, [], raw: "upper(", expr: {{:., [], [{:&, [], [0]}, :name]}, [], []}, raw: ")"}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: type(fragment("upper(?)", p.name), :string)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:type, [], [{:fragment, [], raw: "upper(", expr: {{:., [], [{:&, [], [0]}, :name]}, [], []}, raw: ")"}, :string]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: type(p.labels, {:array, :string})) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:type, [], [{{:., [], [{:&, [], [0]}, :labels]}, [], []}, array: :string]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: p.stock > 0) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:>, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}, %Ecto.Query.Tagged{value: 0, type: {0, :stock}}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: is_nil(p.stock)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:is_nil, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: coalesce(p.stock, 0)) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:coalesce, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}, 0]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: {p.stock * p.price, p.stock * p.weight}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{:*, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}, {{:., [], [{:&, [], [0]}, :price]}, [], []}]}, {:*, [], [{{:., [], [{:&, [], [0]}, :stock]}, [], []}, {{:., [], [{:&, [], [0]}, :weight]}, [], []}]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Tag, select: {:tag, "text", true}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Tag.__schema__(:source), Market.Tag}, params: [], as: nil, prefix: Market.Tag.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [:tag, "text", true]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(t in Tag, select: %{id: t.id, value: ^value}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Tag.__schema__(:source), Market.Tag}, params: [], as: nil, prefix: Market.Tag.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], id: {{:., [], [{:&, [], [0]}, :id]}, [], []}, value: {:^, [], [0]}}, params: [{value, :any}], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: p.extra["origin"]) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:json_extract_path, [], [{{:., [], [{:&, [], [0]}, :extra]}, [], []}, ["origin"]]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, group_by: p.status, having: count() > 0, select: {p.status, count()}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [%Ecto.Query.ByExpr{expr: [{{:., [], [{:&, [], [0]}, :status]}, [], []}], params: [], subqueries: [], file: "nofile", line: 0}],
    havings: [%Ecto.Query.BooleanExpr{expr: {:>, [], [{:count, [], []}, 0]}, op: :and, params: [], subqueries: [], file: "nofile", line: 0}],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:{}, [], [{{:., [], [{:&, [], [0]}, :status]}, [], []}, {:count, [], []}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, select: %{id: p.id}, select_merge: %{name: p.name}) do
  var!(query, Ecto.Query.Builder.Select) = %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], id: {{:., [], [{:&, [], [0]}, :id]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }

  Ecto.Query.Builder.Select.merge(var!(query, Ecto.Query.Builder.Select), %Ecto.Query.SelectExpr{expr: {:%{}, [], name: {{:., [], [{:&, [], [0]}, :name]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay select_merge(Product |> ids(), [p], %{id: p.name, stock: p.stock}) do
  var!(query, Ecto.Query.Builder.Select) = Product |> ids()
  Ecto.Query.Builder.Select.merge(var!(query, Ecto.Query.Builder.Select), %Ecto.Query.SelectExpr{expr: {:%{}, [], id: {{:., [], [{:&, [], [0]}, :name]}, [], []}, stock: {{:., [], [{:&, [], [0]}, :stock]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay from(p in Product, select_merge: %{score: p.stock}) do
  var!(query, Ecto.Query.Builder.Select) = %Ecto.Query{from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0}, aliases: %{}}
  Ecto.Query.Builder.Select.merge(var!(query, Ecto.Query.Builder.Select), %Ecto.Query.SelectExpr{expr: {:%{}, [], score: {{:., [], [{:&, [], [0]}, :stock]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay from(p in Product, select: [:name], select_merge: [:stock]) do
  var!(query, Ecto.Query.Builder.Select) = %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{0 => {:any, [:name]}}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }

  Ecto.Query.Builder.Select.merge(var!(query, Ecto.Query.Builder.Select), %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{0 => {:any, [:stock]}}, subqueries: [], aliases: %{}})
end

replay from(p in Product, select: map(p, [:id]), select_merge: [:name]) do
  var!(query, Ecto.Query.Builder.Select) = %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{0 => {:map, [:id]}}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }

  Ecto.Query.Builder.Select.merge(var!(query, Ecto.Query.Builder.Select), %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{0 => {:any, [:name]}}, subqueries: [], aliases: %{}})
end

replay from(p in Product, select_merge: map(p, [:name])) do
  var!(query, Ecto.Query.Builder.Select) = %Ecto.Query{from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0}, aliases: %{}}
  Ecto.Query.Builder.Select.merge(var!(query, Ecto.Query.Builder.Select), %Ecto.Query.SelectExpr{expr: {:&, [], [0]}, params: [], file: "nofile", line: 0, take: %{0 => {:map, [:name]}}, subqueries: [], aliases: %{}})
end

replay from(p in Product, select_merge: %{score: p.name}) do
  var!(query, Ecto.Query.Builder.Select) = %Ecto.Query{from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0}, aliases: %{}}
  Ecto.Query.Builder.Select.merge(var!(query, Ecto.Query.Builder.Select), %Ecto.Query.SelectExpr{expr: {:%{}, [], score: {{:., [], [{:&, [], [0]}, :name]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay select(query, [p], %{id: p.id}) do
  var!(query, Ecto.Query.Builder) = query
  Ecto.Query.Builder.Select.apply(var!(query, Ecto.Query.Builder), %Ecto.Query.SelectExpr{expr: {:%{}, [], id: {{:., [], [{:&, [], [0]}, :id]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}})
end

replay from(User, preload: :products) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.User.__schema__(:source), Market.User}, params: [], as: nil, prefix: Market.User.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [:products],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Product, preload: [:tags, seller: :profile]) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [{:seller, [:profile]}, :tags],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Product, preload: ^preloads) do
  Ecto.Query.Builder.Preload.preload!(%Ecto.Query{from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0}, aliases: %{}}, preloads)
end

replay from(p in Product, left_join: r in assoc(p, :reviews), preload: [reviews: r]) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [reviews: {1, []}],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [
      (
        nil
        %Ecto.Query.JoinExpr{as: nil, assoc: {0, :reviews}, file: "nofile", line: 0, params: [], prefix: nil, qual: :left, source: nil, hints: [], on: %Ecto.Query.QueryExpr{expr: true, params: [], line: 0, file: "nofile"}}
      )
    ],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(r in Review, order_by: r.stars) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [%Ecto.Query.ByExpr{expr: [asc: {{:., [], [{:&, [], [0]}, :stars]}, [], []}], params: [], subqueries: [], file: "nofile", line: 0}],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(r in Review, select: %{stars: r.stars}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], stars: {{:., [], [{:&, [], [0]}, :stars]}, [], []}}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Product, preload: [reviews: ^stars]) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [reviews: stars],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(r in Review, select: %{r | body: r.stars}) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {:%{}, [], [{:|, [], [{:&, [], [0]}, [body: {{:., [], [{:&, [], [0]}, :stars]}, [], []}]]}]}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(t in Tag, select: t.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Tag.__schema__(:source), Market.Tag}, params: [], as: nil, prefix: Market.Tag.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: %Ecto.Query.SelectExpr{expr: {{:., [], [{:&, [], [0]}, :id]}, [], []}, params: [], file: "nofile", line: 0, take: %{}, subqueries: [], aliases: %{}},
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(Tag, limit: ^count) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Tag.__schema__(:source), Market.Tag}, params: [], as: nil, prefix: Market.Tag.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: %Ecto.Query.LimitExpr{expr: {:^, [], [0]}, params: [{count, :integer}], file: "nofile", line: 0},
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, where: p.seller_id == ^owner.id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :seller_id]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.not_nil!(owner.id, "p.seller_id"), {0, :seller_id}}], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end

replay from(Product, limit: ^count) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: %Ecto.Query.LimitExpr{expr: {:^, [], [0]}, params: [{count, :integer}], file: "nofile", line: 0},
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [],
    windows: [],
    with_ctes: nil
  }
end

replay where(query, name: ^name) do
  var!(query, Ecto.Query.Builder) = query
  Ecto.Query.Builder.Filter.apply(var!(query, Ecto.Query.Builder), :where, %Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :name]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.Filter.not_nil!(name, :name), {0, :name}}], subqueries: [], file: "nofile", line: 0})
end

replay from(r in Review, where: r.product_id == ^owner.id, where: r.written_at > ^since) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Review.__schema__(:source), Market.Review}, params: [], as: nil, prefix: Market.Review.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [
      %Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :product_id]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.not_nil!(owner.id, "r.product_id"), {0, :product_id}}], subqueries: [], file: "nofile", line: 0},
      %Ecto.Query.BooleanExpr{expr: {:>, [], [{{:., [], [{:&, [], [0]}, :written_at]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.not_nil!(since, "r.written_at"), {0, :written_at}}], subqueries: [], file: "nofile", line: 0}
    ],
    windows: [],
    with_ctes: nil
  }
end

replay from(p in Product, where: p.seller_id == ^id) do
  %{
    __struct__: Ecto.Query,
    aliases: %{},
    assocs: [],
    combinations: [],
    distinct: nil,
    from: %Ecto.Query.FromExpr{source: {Market.Product.__schema__(:source), Market.Product}, params: [], as: nil, prefix: Market.Product.__schema__(:prefix), hints: [], file: "nofile", line: 0},
    group_bys: [],
    havings: [],
    joins: [],
    limit: nil,
    lock: nil,
    offset: nil,
    order_bys: [],
    prefix: nil,
    preloads: [],
    select: nil,
    sources: nil,
    updates: [],
    wheres: [%Ecto.Query.BooleanExpr{expr: {:==, [], [{{:., [], [{:&, [], [0]}, :seller_id]}, [], []}, {:^, [], [0]}]}, op: :and, params: [{Ecto.Query.Builder.not_nil!(id, "p.seller_id"), {0, :seller_id}}], subqueries: [], file: "nofile", line: 0}],
    windows: [],
    with_ctes: nil
  }
end
