# Each function is named for the one rule or trap that it shows. calls.exs calls them, and
# ../precision.ts says what their types must be.

alias Ecto.Multi
alias Market.{Address, EagerRepo, Note, Product, Repo, Review, Scope, Shelf, Tag, User, Visit}

defmodule Market.Reads do
  def get(id), do: Repo.get(Product, id)
  def get!(id), do: Repo.get!(Product, id)
  def get_by_uuid(id), do: Repo.get(Review, id)
  def get_by(email), do: Repo.get_by(User, email: email)
  def get_by!(depot, position), do: Repo.get_by!(Shelf, depot: depot, position: position)
  def get_by_map(status), do: Repo.get_by(Product, %{status: status, name: "Tea"})
  def one, do: Repo.one(Ecto.Query.first(Tag))
  def one!, do: Repo.one!(Ecto.Query.last(Tag))
  def all, do: Repo.all(Product)
  def all_by(stars), do: Repo.all_by(Review, stars: stars)
  def all_with_no_key, do: Repo.all(Visit)
  def exists?, do: Repo.exists?(Product)
  def aggregate_count, do: Repo.aggregate(Product, :count)
  def aggregate_sum, do: Repo.aggregate(Product, :sum, :stock)
  def aggregate_avg, do: Repo.aggregate(Product, :avg, :stock)
  def aggregate_max, do: Repo.aggregate(Product, :max, :released_on)
  def reload(%Tag{} = tag), do: Repo.reload(tag)
  def reload!(%Tag{} = tag), do: Repo.reload!(tag)
  def reload_list(%Tag{} = tag), do: Repo.reload([tag])
  def assoc(%User{} = user), do: user |> Ecto.assoc(:products) |> Repo.all()
  def assoc_path(%User{} = user), do: user |> Ecto.assoc([:products, :tags]) |> Repo.all()
  def assoc_of_argument(users), do: users |> Ecto.assoc(:profile) |> Repo.all()
  def assoc_query(%User{} = user), do: Ecto.assoc(user, :products)
  def declared_type, do: Repo.all(Note)
  def prepared_query, do: for(%{tags: [tag | _]} <- EagerRepo.all(Product), do: tag)
  def wrapper_get(id), do: Market.Legacy.Repo.get(Tag, id)
  def wrapper_all, do: Market.Legacy.Repo.all(Tag)

  def nil_ruled_out(id) do
    case get(id) do
      nil -> {:error, :not_found}
      product -> {:ok, product}
    end
  end
end

defmodule Market.Writes do
  import Ecto.Changeset
  import Ecto.Query

  def insert(attrs), do: %Product{} |> Product.changeset(attrs) |> Repo.insert()
  def insert!(attrs), do: %Product{} |> Product.changeset(attrs) |> Repo.insert!()
  def insert_struct, do: Repo.insert(%Review{stars: 3})
  def insert_taken(attrs), do: %Tag{} |> Tag.changeset(attrs) |> Repo.insert()
  def update_row(%Product{} = row, attrs), do: row |> Product.changeset(attrs) |> Repo.update()
  def update_row!(%Product{} = row, attrs), do: row |> Product.changeset(attrs) |> Repo.update!()
  def delete(%Tag{} = tag), do: Repo.delete(tag, stale_error_field: :id)
  def delete!(%Tag{} = tag), do: Repo.delete!(tag)

  def insert_or_update(id, attrs) do
    (Repo.get(Tag, id) || %Tag{}) |> Tag.changeset(attrs) |> Repo.insert_or_update()
  end

  def insert_or_update!(%Tag{} = tag, attrs) do
    tag |> Tag.changeset(attrs) |> Repo.insert_or_update!()
  end

  def on_conflict_nothing, do: Repo.insert!(%Tag{label: "hot"}, on_conflict: :nothing)
  def unknown_options(options), do: Repo.insert!(%Tag{label: "hot"}, options)
  def default_options, do: EagerRepo.insert!(%Tag{label: "hot"})
  def insert_all, do: Repo.insert_all(Tag, [%{label: "new"}])
  def insert_all_returning, do: Repo.insert_all(Tag, [%{label: "new"}], returning: true)
  def insert_all_returning_some, do: Repo.insert_all(Tag, [%{label: "new"}], returning: [:label])
  def insert_all_of_none(rows), do: Repo.insert_all(Tag, rows, returning: true)
  def update_all, do: Repo.update_all(Product, inc: [stock: 1])
  def update_all_select, do: Repo.update_all(from(p in Product, select: p), inc: [stock: 1])
  def update_all_in_query, do: Repo.update_all(from(Product, update: [set: [stock: 0]]), [])
  def delete_all, do: Repo.delete_all(Review)
  def delete_all_select, do: Repo.delete_all(from r in Review, select: r.stars)
  def build_assoc(%Product{} = product), do: Ecto.build_assoc(product, :reviews)
  def changeset(%Product{} = product, attrs \\ %{}), do: Product.changeset(product, attrs)

  def apply_changes_of(attrs), do: %Product{} |> Product.changeset(attrs) |> apply_changes()
  def apply_action_of(attrs), do: %Product{} |> Product.changeset(attrs) |> apply_action(:check)

  # A write returns what was supplied, which a load would never give.
  def integer_default, do: Repo.insert!(%Product{name: "Free"})
  def integer_change(id), do: Product |> Repo.get!(id) |> change(price: 5) |> Repo.update!()
  def atoms_in_map, do: Repo.insert!(%Product{extra: %{kind: :gift}})
  def unchecked_virtual, do: %Product{} |> change() |> put_change(:score, "high") |> Repo.insert!()
  def unknown_virtual(score),
    do: %Product{} |> change(score: Process.get(:score, score)) |> Repo.insert!()

  def unchecked_apply, do: %Product{} |> change(stock: "many") |> apply_changes()
  def unchecked_update(id), do: %{Repo.get!(Product, id) | stock: :plenty}
  def key_removed(id), do: %{Repo.get!(Tag, id) | id: nil}
  def key_changed_away(id), do: Tag |> Repo.get!(id) |> change(id: nil) |> apply_changes()
  def declared_type, do: %Note{} |> change() |> apply_changes()
  def changes_given(%Tag{} = tag, changes), do: tag |> change(changes) |> Repo.update!()
  def set_in_query(stock), do: Repo.update_all(from(Product, update: [set: [stock: ^stock]]), [])
  def set_by_macro(stock), do: Product |> newest() |> update(set: [stock: ^stock]) |> Repo.update_all([])
  def composite_key, do: Repo.insert!(%Shelf{depot: "south", position: 1})
  def field_of_new_row, do: {get_field(change(%Product{}), :tags), get_field(change(%Product{}), :seller)}

  def field_with_children(attrs) do
    %Product{} |> cast(attrs, []) |> cast_assoc(:reviews) |> get_field(:reviews)
  end

  def selected_then_updated(id) do
    id |> Market.Preloads.by_function() |> change(stock: 1) |> Repo.update!()
  end

  def child_from_map, do: Repo.insert!(%User{products: [%{score: "high"}]})
  def child_in_struct, do: Repo.insert!(%User{products: [change(%Product{}, score: "high")]})

  def child_put_as_map do
    %User{} |> change() |> put_assoc(:products, [%{score: "high"}]) |> Repo.insert!()
  end

  def child_also_read(tag) do
    %Product{stock: tag.id} |> change() |> put_assoc(:tags, [tag]) |> Repo.insert!()
  end

  def foreign_key_applied(%Product{} = product) do
    review = %Review{} |> change() |> put_assoc(:product, product) |> apply_changes()
    review.product_id
  end

  def options_in_changeset do
    Repo.insert!(%{change(%Tag{label: "hot"}) | repo_opts: [on_conflict: :nothing]})
  end

  def rolled_back_while_prepared do
    %Tag{} |> change() |> prepare_changes(& &1.repo.rollback(:closed)) |> Repo.insert()
  end

  def counted_while_prepared do
    count = fn changeset -> tap(changeset, & &1.repo.update_all(Product, inc: [stock: 1])) end
    %Tag{} |> change() |> prepare_changes(count) |> Repo.insert()
  end

  defp newest(query), do: where(query, [p], p.id > 2)
end

defmodule Market.Attrs do
  import Ecto.Changeset

  @required [:name]
  @optional ~w(stock weight)a

  def literal(attrs) do
    fields = [:name, :price, :stock, :weight, :status, :labels, :extra, :released_on]
    %Product{} |> cast(attrs, fields) |> Repo.insert()
  end

  def attribute(attrs), do: %Product{} |> cast(attrs, @required) |> Repo.insert()
  def appended(attrs), do: %Product{} |> cast(attrs, @required ++ @optional) |> Repo.insert()
  def computed(attrs, fields), do: %Product{} |> cast(attrs, fields) |> Repo.insert()
  def twice(attrs), do: %Product{} |> cast(attrs, [:name]) |> cast(attrs, [:stock]) |> Repo.insert()
  def uuid_and_time(attrs), do: %Review{} |> cast(attrs, [:id, :written_at]) |> Repo.insert()

  def reflected(attrs) do
    %Tag{} |> cast(attrs, Tag.__schema__(:fields) -- [:id]) |> Repo.insert()
  end

  def by_branch(attrs, admin?) do
    fields = if admin?, do: [:name, :status], else: [:name]
    %Product{} |> cast(attrs, fields) |> Repo.insert()
  end

  def assoc_many(attrs), do: attrs |> named() |> cast_assoc(:reviews) |> Repo.insert()
  def assoc_one(attrs), do: %User{} |> cast(attrs, []) |> cast_assoc(:profile) |> Repo.insert()
  def embed_many(attrs), do: attrs |> named() |> cast_embed(:variants) |> Repo.insert()
  def embed_one(attrs), do: %User{} |> cast(attrs, []) |> cast_embed(:address) |> Repo.insert()

  def assoc_with(attrs) do
    attrs |> named() |> cast_assoc(:reviews, with: &Review.with_body/2) |> Repo.insert()
  end

  def assoc_with_closure(attrs) do
    attrs |> named() |> cast_assoc(:reviews, with: &Review.with_stars(&1, &2, 5)) |> Repo.insert()
  end

  def assoc_sorted(attrs) do
    attrs |> named() |> cast_assoc(:reviews, sort_param: :order, drop_param: :drop) |> Repo.insert()
  end

  def embed_with(attrs) do
    %User{} |> cast(attrs, []) |> cast_embed(:address, with: &Address.with_floor/2) |> Repo.insert()
  end

  def confirmation(attrs) do
    %User{}
    |> cast(attrs, [:email, :password])
    |> validate_confirmation(:password)
    |> put_change(:hashed_password, "hash")
    |> Repo.insert()
  end

  def acceptance(attrs), do: attrs |> named() |> validate_acceptance(:terms) |> Repo.insert()

  def schemaless(attrs) do
    {%{}, %{page: :integer}} |> cast(attrs, [:page]) |> apply_action(:check)
  end

  def schemaless_with_defaults(attrs) do
    types = %{page: :integer, ratio: :float, tags: {:array, :string}, counts: {:map, :integer}}
    {%{page: 1}, types} |> cast(attrs, Map.keys(types)) |> apply_changes()
  end

  # These read a key that `cast` does not list, or write one.
  def also_matched(%{"copies" => copies} = attrs), do: {copies, Repo.insert!(named(attrs))}
  def also_indexed(attrs), do: {attrs["note"], Repo.insert!(named(attrs))}
  def also_by_key(attrs, key), do: {Map.get(attrs, key), Repo.insert!(named(attrs))}
  def put_string_key(attrs), do: attrs |> Map.put("stock", 1) |> Market.Writes.insert()
  def put_atom_key(attrs), do: attrs |> Map.put(:stock, 1) |> Market.Writes.insert()

  def drop_atom_key(attrs), do: attrs |> Map.drop([:stock]) |> Market.Writes.insert()
  def delete_atom_key(attrs), do: attrs |> Map.delete(:stock) |> Market.Writes.insert()
  def take_atom_keys(attrs), do: attrs |> Map.take([:name]) |> Market.Writes.insert()
  def take_string_keys(attrs), do: attrs |> Map.take(["name"]) |> Market.Writes.insert()
  def put_new_atom_key(attrs), do: attrs |> Map.put_new(:stock, 1) |> Market.Writes.insert()
  def into_defaults(attrs), do: attrs |> Enum.into(%{stock: 1}) |> Market.Writes.insert()
  def merged_atom_key(attrs), do: attrs |> Map.merge(%{stock: 1}) |> Market.Writes.insert()
  def drop_string_key(attrs), do: attrs |> Map.drop(["stock"]) |> Market.Writes.insert()

  def drop_in_branch(attrs, admin?),
    do: Market.Writes.insert(if admin?, do: attrs, else: Map.delete(attrs, "stock"))

  def enum_under_atom(attrs),
    do: {attrs[:status] == :live, %Product{} |> cast(attrs, [:status]) |> Repo.insert!()}

  def params_have_strings, do: named(%{name: "Mug"}).params["name"]
  def recursive(attrs), do: %Note{} |> Note.changeset(attrs) |> Repo.insert()

  def also_in_params(attrs) do
    changeset = named(attrs)
    if changeset.params["dry_run"], do: {:error, :dry_run}, else: Repo.insert(changeset)
  end

  defp named(attrs), do: cast(%Product{}, attrs, [:name])
end

defmodule Market.Queries do
  import Ecto.Query

  def keyword(name), do: Repo.all(from p in Product, where: p.name == ^name, order_by: p.id)
  def piped(least), do: Product |> where([p], p.stock >= ^least) |> limit(5) |> Repo.all()
  def keyword_filter(label), do: Tag |> where(label: ^label) |> Repo.one()
  def pinned_list(ids), do: Repo.all(from t in Tag, where: t.id in ^ids)
  def pinned_enum(status), do: Repo.all(from p in Product, where: p.status == ^status, select: p.id)
  def pinned_limit(count), do: Repo.all(from Tag, limit: ^count, offset: 1, distinct: true)
  def composed, do: Product |> in_stock() |> newest() |> Repo.all()
  def composed_select, do: Product |> in_stock() |> names() |> Repo.all()
  def locked(id), do: Repo.get!(from(Tag, lock: "FOR UPDATE"), id)
  def get_with_select(id), do: Product |> names() |> Repo.get(id)
  def schemaless, do: Repo.all(from p in "products", select: p.name)
  def other_table, do: Repo.all(from t in {"tags", Tag}, where: t.id > 0)
  def unknown_query(query), do: Repo.all(query)

  def by_branch(names?) do
    query = if names?, do: names(Product), else: Product
    Repo.all(query)
  end

  def reduced(filters) do
    filters
    |> Enum.reduce(Product, fn
      {:name, name}, query -> where(query, [p], p.name == ^name)
      {:stock, stock}, query -> or_where(query, [p], p.stock == ^stock)
    end)
    |> Repo.all()
  end

  def dynamic_where(name) do
    condition = dynamic([p], p.name == ^name)
    Product |> where(^condition) |> Repo.all()
  end

  def dynamic_select do
    fields = %{title: dynamic([p], p.name)}
    Product |> select(^fields) |> Repo.all()
  end

  def subquery_source, do: Repo.all(from p in subquery(in_stock(Product)), order_by: p.id)
  def subquery_of_fields, do: Repo.all(subquery(from Product, select: [:name]))

  def subquery_of_map do
    inner = from p in Product, select: %{stock: p.name}
    Repo.all(from s in subquery(inner), select: s.stock)
  end

  def subquery_of_one_field, do: Repo.all(subquery(from p in Product, select: p.id))

  def subquery_in_where do
    reviewed = from r in Review, select: r.product_id
    Repo.all(from p in Product, where: p.id in subquery(reviewed))
  end

  def union_of_rows, do: Product |> in_stock() |> union(^from(Product)) |> Repo.all()

  def union_adds_nil do
    other = from r in Review, select: r.product_id
    Repo.all(from p in Product, select: p.id, union_all: ^other)
  end

  def union_with_other_keys do
    other = from r in Review, select: %{product: r.product_id}
    Repo.all(from p in Product, select: %{id: p.id}, union_all: ^other)
  end

  def field_also_printed(name) do
    {"by #{name}", Repo.all(from p in Product, where: not is_nil(field(p, ^name)), select: p.id)}
  end

  def exclude_select, do: Product |> names() |> exclude(:select) |> Repo.all()
  def exclude_preload, do: Product |> preload(:tags) |> exclude(:preload) |> Repo.all()
  def exclude_order, do: Product |> newest() |> exclude(:order_by) |> Repo.all()

  def exclude_join do
    from(p in Product, join: assoc(p, :reviews))
    |> exclude(:join)
    |> join(:inner, [p], assoc(p, :seller))
    |> select([_, second], second)
    |> Repo.all()
  end

  # No release of Ecto has this builder, so the function is never called.
  @compile {:no_warn_undefined, Ecto.Query.Builder.Novel}
  def unknown_builder, do: Product |> Ecto.Query.Builder.Novel.apply([]) |> Repo.all()

  defp in_stock(query), do: from(p in query, where: p.stock > 0)
  defp newest(query), do: order_by(query, desc: :id)
  defp names(query), do: select(query, [p], p.name)
end

defmodule Market.Joins do
  import Ecto.Query

  def inner, do: Repo.all(from p in Product, join: r in assoc(p, :reviews), select: {p, r})
  def left, do: Repo.all(from p in Product, left_join: r in assoc(p, :reviews), select: {p, r})
  def left_key, do: Repo.all(from p in Product, left_join: r in assoc(p, :reviews), select: r.id)
  def right, do: Repo.all(from p in Product, right_join: r in assoc(p, :reviews), select: {p, r})
  def right_key, do: Repo.all(from p in Product, right_join: assoc(p, :reviews), select: p.id)
  def right_with_no_select, do: Repo.all(from p in Product, right_join: assoc(p, :reviews))

  def full,
    do: Repo.all(from p in Product, full_join: r in assoc(p, :reviews), select: {p.id, r.id})

  def cross, do: Repo.all(from u in User, cross_join: t in Tag, select: {u.id, t.id})
  def through, do: Repo.all(from u in User, join: r in assoc(u, :reviews), select: r)
  def many_to_many, do: Repo.all(from p in Product, join: t in assoc(p, :tags), select: t)

  def right_after_inner do
    Repo.all(
      from u in User,
        join: p in assoc(u, :products),
        right_join: assoc(p, :reviews),
        select: {u.id, p.id}
    )
  end

  def on_schema(stars) do
    Repo.all(from p in Product, join: r in Review, on: r.product_id == p.id and r.stars == ^stars)
  end

  def left_lateral do
    best = from r in Review, where: r.product_id == parent_as(:product).id, limit: 1

    Repo.all(
      from Product, as: :product, left_lateral_join: r in subquery(best), on: true, select: r.id
    )
  end

  def left_subquery_of_map do
    counts = from r in Review, group_by: r.product_id, select: %{id: r.product_id, count: count()}
    Repo.all(from p in Product, left_join: c in subquery(counts), on: c.id == p.id, select: c)
  end

  # Ecto gives nil for a join whose selected columns are all NULL.
  def inner_of_nulls,
    do: Repo.all(from p in Product, join: r in assoc(p, :reviews), select: map(r, [:stars]))

  def inner_with_key,
    do: Repo.all(from p in Product, join: r in assoc(p, :reviews), select: map(r, [:id]))

  def after_assoc(%User{} = user) do
    Repo.all(from p in Ecto.assoc(user, :products), join: r in assoc(p, :reviews), select: r.id)
  end

  # The query for a `through:` has a join of its own, which is the second source here.
  def after_assoc_through(%User{} = user) do
    query = join(Ecto.assoc(user, :reviews), :cross, [], Shelf)
    query |> select([_, second], second) |> Repo.all()
  end

  def named, do: Product |> with_seller() |> select([seller: u], u) |> Repo.all()
  def last, do: Product |> with_reviews() |> with_seller() |> select([..., u], u.id) |> Repo.all()

  def run_time_qualifier(qualifier) do
    Product |> join(qualifier, [p], assoc(p, :reviews)) |> select([_, r], r.id) |> Repo.all()
  end

  def run_time_position(reviews?) do
    query = if reviews?, do: with_reviews(Product), else: Product
    query |> with_seller() |> select([_, second], second.id) |> Repo.all()
  end

  def run_time_name(name) do
    Product |> with_reviews() |> with_seller() |> select([{^name, x}], x.id) |> Repo.all()
  end

  def run_time_association(name) do
    Repo.all(from p in Product, join: x in assoc(p, ^name), select: x.id)
  end

  defp with_seller(query), do: join(query, :inner, [p], assoc(p, :seller), as: :seller)
  defp with_reviews(query), do: join(query, :left, [p], assoc(p, :reviews), as: :review)
end

defmodule Market.Selects do
  import Ecto.Query

  def source, do: Repo.all(from p in Product, select: p)
  def key, do: Repo.all(from p in Product, select: p.id)
  def column, do: Repo.all(from p in Product, select: p.status)
  def tuple, do: Repo.all(from p in Product, select: {p.id, p.name, p.price})
  def list, do: Repo.all(from p in Product, select: [p.id, p.stock])
  def map, do: Repo.all(from p in Product, select: %{id: p.id, on: %{day: p.released_on}})
  def struct_literal, do: Repo.all(from p in Product, select: %Tag{label: p.name})
  def fields, do: Repo.all(from Product, select: [:name])
  def run_time_fields(fields), do: Repo.all(from Product, select: ^fields)
  def run_time_field(name), do: Repo.all(from p in Product, select: field(p, ^name))
  def map_of_fields, do: Repo.all(from p in Product, select: map(p, [:id, :name]))
  def struct_of_fields, do: Repo.all(from p in Product, select: struct(p, [:name]))
  def update_syntax, do: Repo.all(from p in Product, select: %{p | score: p.stock})
  def update_to_other_type, do: Repo.all(from p in Product, select: %{p | stock: p.name})
  def update_of_struct, do: Repo.all(from p in Product, select: %Product{p | score: p.stock})
  def count, do: Repo.one!(from p in Product, select: count(p.id))
  def sum, do: Repo.one!(from p in Product, select: sum(p.stock))
  def sum_of_keys, do: Repo.one!(from p in Product, select: sum(p.id))
  def sum_of_bigint_column, do: Repo.one!(from s in Shelf, select: sum(s.position))
  def sum_of_decimals, do: Repo.one!(from p in Product, select: sum(p.price))
  def avg, do: Repo.one!(from p in Product, select: avg(p.stock))
  def avg_of_floats, do: Repo.one!(from p in Product, select: avg(p.weight))
  def max_of_none, do: Repo.one(from p in Product, where: p.id < 0, select: {max(p.id)})
  def fragment, do: Repo.all(from p in Product, select: fragment("upper(?)", p.name))
  def typed, do: Repo.all(from p in Product, select: type(fragment("upper(?)", p.name), :string))
  def typed_array, do: Repo.all(from p in Product, select: type(p.labels, {:array, :string}))
  def comparison, do: Repo.all(from p in Product, select: p.stock > 0)
  def nil_test, do: Repo.all(from p in Product, select: is_nil(p.stock))
  def coalesce, do: Repo.all(from p in Product, select: coalesce(p.stock, 0))
  def arithmetic, do: Repo.all(from p in Product, select: {p.stock * p.price, p.stock * p.weight})
  def literals, do: Repo.all(from Tag, select: {:tag, "text", true})
  def pinned(value), do: Repo.all(from t in Tag, select: %{id: t.id, value: ^value})
  def json_path, do: Repo.all(from p in Product, select: p.extra["origin"])

  def grouped do
    Repo.all(
      from p in Product, group_by: p.status, having: count() > 0, select: {p.status, count()}
    )
  end

  def merged_maps do
    Repo.all(from p in Product, select: %{id: p.id}, select_merge: %{name: p.name})
  end

  def merged_at_run_time do
    Product |> ids() |> select_merge([p], %{id: p.name, stock: p.stock}) |> Repo.all()
  end

  def merged_into_row, do: Repo.all(from p in Product, select_merge: %{score: p.stock})
  def merged_fields, do: Repo.all(from p in Product, select: [:name], select_merge: [:stock])
  def merged_fields_into_map, do: Repo.all(from p in Product, select: map(p, [:id]), select_merge: [:name])
  def merged_map_of_itself, do: Repo.all(from p in Product, select_merge: map(p, [:name]))
  def merged_other_type, do: Repo.all(from p in Product, select_merge: %{score: p.name})

  defp ids(query), do: select(query, [p], %{id: p.id})
end

defmodule Market.Preloads do
  import Ecto.Query

  def none(id), do: Repo.get!(Product, id)
  def many(id), do: id |> none() |> Repo.preload(:reviews)
  def one(id), do: id |> none() |> Repo.preload(:seller)
  def several(id), do: id |> none() |> Repo.preload([:reviews, :tags])
  def one_after_another(id), do: id |> many() |> Repo.preload(:tags)
  def nested(id), do: User |> Repo.get!(id) |> Repo.preload([:profile, products: [:reviews]])
  def through(id), do: User |> Repo.get!(id) |> Repo.preload(:reviews)
  def prepared, do: User |> Repo.get!(1) |> EagerRepo.preload(:products) |> first_tags()
  def prepared_in_query, do: from(User, preload: :products) |> EagerRepo.get!(1) |> first_tags()
  def not_prepared, do: User |> Repo.get!(1) |> EagerRepo.preload(:profile)
  defp first_tags(user), do: for(%{tags: [tag | _]} <- user.products, do: tag)
  def of_list, do: Product |> Repo.all() |> Repo.preload(:tags)
  def of_nil(id), do: Product |> Repo.get(id) |> Repo.preload(:tags)
  def of_argument(%Product{} = product), do: Repo.preload(product, :tags)
  def run_time(id, preloads), do: id |> none() |> Repo.preload(preloads)
  def in_query, do: Repo.all(from Product, preload: [:tags, seller: :profile])
  def in_query_at_run_time(preloads), do: Repo.all(from Product, preload: ^preloads)

  def by_join,
    do: Repo.all(from p in Product, left_join: r in assoc(p, :reviews), preload: [reviews: r])

  def by_query(id) do
    id |> none() |> Repo.preload(reviews: from(r in Review, order_by: r.stars))
  end

  def by_query_with_select(id) do
    id |> none() |> Repo.preload(reviews: from(r in Review, select: r.stars))
  end

  def in_query_with_select do
    stars = from r in Review, select: %{stars: r.stars}
    Repo.all(from Product, preload: [reviews: ^stars])
  end

  def by_function(id) do
    id |> none() |> Repo.preload(reviews: fn ids -> Enum.map(ids, &{&1, %{unread: true}}) end)
  end

  def list_with_nil(id), do: Repo.preload([Repo.get(Product, id), none(1)], :tags)
  def forced(id), do: id |> by_query_with_select() |> Repo.preload(:reviews, force: true)

  # A `through:` is made of the rows that are loaded on its way.
  def through_of_nested(id) do
    user = User |> Repo.get!(id) |> Repo.preload([:reviews, products: [reviews: :product]])
    for %{product: %Product{name: name}} <- user.reviews, do: name
  end

  def through_of_select(id) do
    marked = from r in Review, select: %{r | body: r.stars}
    User |> Repo.get!(id) |> Repo.preload([:reviews, products: [reviews: marked]])
  end

  # Ecto leaves alone what is loaded already.
  def already_loaded(id), do: id |> by_query_with_select() |> Repo.preload(:reviews)
end

defmodule Market.Transactions do
  import Ecto.Query

  def plain(id), do: Repo.transaction(fn -> Repo.get!(Tag, id) end)
  def given_repo(id), do: Repo.transaction(fn repo -> repo.get!(Tag, id) end)
  def piped_to_repo, do: Repo.transaction(fn repo -> Tag |> repo.all end)
  def wraps_result(attrs), do: Repo.transaction(fn -> Market.Writes.insert_taken(attrs) end)
  def rollback(id), do: Repo.transaction(fn -> Repo.get(Tag, id) || Repo.rollback(:missing) end)
  def rollback_in_callee(id), do: Repo.transaction(fn -> fetch(id) end)
  def rollback_in_closure(ids), do: Repo.transaction(fn -> Enum.map(ids, &fetch/1) end)
  def rollback_in_unknown(module, id), do: Repo.transaction(fn -> module.fetch(id) && :done end)
  def transact(attrs), do: Repo.transact(fn -> Market.Writes.insert_taken(attrs) end)
  def transact_rollback(id), do: Repo.transact(fn -> {:ok, fetch(id)} end)

  def nested(id) do
    Repo.transaction(fn ->
      rollback(id)
      :done
    end)
  end

  def rollback_in_checkout(id), do: Repo.transaction(fn -> Repo.checkout(fn -> fetch(id) end) end)

  def rollback_of_other_repo(id) do
    Repo.transaction(fn -> EagerRepo.transaction(fn -> fetch(id) end) end)
  end

  def streamed do
    Repo.transaction(fn -> from(t in Tag, select: t.id) |> Repo.stream() |> Enum.to_list() end)
  end

  @doc false
  def fetch(id), do: Repo.get(Tag, id) || Repo.rollback({:no_tag, 404})
end

defmodule Market.Multis do
  def insert(attrs), do: attrs |> tagging() |> Repo.transaction()
  def transact(attrs), do: attrs |> tagging() |> Repo.transact()

  def update_and_delete(%Product{} = product, %Tag{} = tag, attrs) do
    Multi.new()
    |> Multi.update(:product, Product.changeset(product, attrs))
    |> Multi.delete(:tag, tag)
    |> Repo.transaction()
  end

  def run(attrs) do
    attrs
    |> tagging()
    |> Multi.run(:checked, fn repo, %{tag: tag} ->
      if tag.label == "bad", do: {:error, :refused}, else: {:ok, repo.aggregate(Tag, :count)}
    end)
    |> Repo.transaction()
  end

  def step_from_function(attrs) do
    attrs
    |> tagging()
    |> Multi.insert(:product, fn %{tag: tag} -> %Product{name: tag.label} end)
    |> Repo.transaction()
  end

  def put, do: Multi.new() |> Multi.put(:mode, :quick) |> Repo.transaction()
  def append(attrs), do: attrs |> tagging() |> Multi.append(clearing()) |> Repo.transaction()

  def merge(attrs),
    do: attrs |> tagging() |> Multi.merge(fn _ -> clearing() end) |> Repo.transaction()

  def computed_name(name), do: Multi.new() |> Multi.put(name, :quick) |> Repo.transaction()

  def named_and_computed(attrs, id) when is_integer(id),
    do: attrs |> tagging() |> Multi.put(:"log#{id}", :quick) |> Repo.transaction()

  def named_and_merged(attrs, id) when is_integer(id) do
    attrs
    |> tagging()
    |> Multi.merge(fn _ -> Multi.put(Multi.new(), :"log#{id}", :quick) end)
    |> Repo.transaction()
  end

  def computed_names(labels) do
    labels
    |> Enum.reduce(Multi.new(), &Multi.insert(&2, {:tag, &1}, Tag.changeset(%Tag{}, %{label: &1})))
    |> Repo.transaction()
  end

  def step_by_branch(attrs, clear?) do
    multi = tagging(attrs)
    Repo.transaction(if clear?, do: Multi.append(multi, clearing()), else: multi)
  end

  def checked_before_any_step(attrs) do
    Multi.new()
    |> Multi.run(:open, fn _, _ -> {:error, :closed} end)
    |> Multi.append(tagging(attrs))
    |> Repo.transaction()
  end

  def rolled_back_as_a_step do
    Multi.new()
    |> Multi.run(:open, fn repo, _ -> repo.rollback({:door, :closed, %{}}) end)
    |> Repo.transaction()
  end

  def in_transaction(attrs), do: Repo.transaction(fn -> insert(attrs) end)

  def unwrapped(attrs) do
    case insert(attrs) do
      {:ok, %{tag: tag}} -> {:ok, tag}
      {:error, :tag, changeset, _} -> {:error, changeset}
    end
  end

  defp tagging(attrs), do: Multi.insert(Multi.new(), :tag, Tag.changeset(%Tag{}, attrs))
  defp clearing, do: Multi.delete_all(Multi.new(), :cleared, Visit)
end

defmodule Market.Rows do
  def map, do: Enum.map(tags(), & &1.id)
  def filter, do: tags() |> Enum.filter(&(&1.id > 1)) |> Enum.sort_by(& &1.label)
  def find(label), do: Enum.find(tags(), &(&1.label == label))
  def first, do: List.first(tags())
  def count, do: Enum.count(tags())
  def any?, do: Enum.any?(tags(), &is_nil(&1.label))
  def flat_map, do: Enum.flat_map(Market.Preloads.of_list(), & &1.tags)
  def group_by, do: Enum.group_by(tags(), & &1.id, & &1.label)
  def indexed, do: Map.new(tags(), &{&1.id, &1})
  def comprehension, do: for(%Tag{id: id, label: label} <- tags(), do: %{id: id, label: label})
  def take(id), do: Product |> Repo.get!(id) |> Map.take([:id, :name])
  def put(id), do: Tag |> Repo.get!(id) |> Map.from_struct() |> Map.put(:seen, true)
  def put_in_struct(id), do: Tag |> Repo.get!(id) |> Map.put(:label, :none)

  defp tags, do: Repo.all(Tag)
end

defmodule Market.Arguments do
  import Ecto.Query

  def default(count \\ 1), do: Repo.all(from Tag, limit: ^count)
  def default_first(status \\ :live, name), do: Repo.get_by(Product, status: status, name: name)
  def guarded(id) when is_integer(id), do: Repo.get(Tag, id)
  def fields_read(owner), do: Repo.all(from p in Product, where: p.seller_id == ^owner.id)
  def by_callee(product, attrs), do: Market.Writes.update_row(product, attrs)

  def options(options \\ []) do
    count = Keyword.get(options, :limit, 10)
    query = from Product, limit: ^count
    query = if name = options[:name], do: where(query, name: ^name), else: query
    Repo.all(query)
  end

  def row_or_other(%Tag{label: label}), do: label
  def row_or_other(_other), do: nil
  def field_of_any_type(product), do: inspect(product.released_on)
  def put_in_row(%Product{} = product, status), do: %{product | status: status}

  def several_filters(owner, since) do
    Repo.all(from r in Review, where: r.product_id == ^owner.id, where: r.written_at > ^since)
  end

  def cast_and_compared(id, status) do
    case Repo.get!(Product, id) do
      %Product{status: ^status} -> :unchanged
      product -> product |> Ecto.Changeset.cast(%{status: status}, [:status]) |> Repo.update!()
    end
  end

  def cast_and_set(time) do
    time = time || DateTime.utc_now()
    Repo.update_all(Review, set: [written_at: time])
    %Review{} |> Ecto.Changeset.cast(%{written_at: time}, [:written_at]) |> Repo.insert!()
  end

  def set_in_two_types(value) do
    Repo.update_all(Product, set: [name: value, price: value])
  end

  # The argument's name says nothing of its struct.
  def name_is_no_clue(product), do: Repo.delete(product)
  def unread(_anything), do: :ok
end

defmodule Market.Scoped do
  import Ecto.Query

  def list(%Scope{} = scope), do: Repo.all_by(Product, seller_id: scope.user.id)
  def get!(%Scope{} = scope, id), do: Repo.get_by!(Product, id: id, seller_id: scope.user.id)

  def count(%Scope{user: %User{id: id}}) do
    Repo.aggregate(from(p in Product, where: p.seller_id == ^id), :count)
  end

  def create(%Scope{} = scope, attrs) do
    changeset = Product.changeset(%Product{seller_id: scope.user.id}, attrs)

    with {:ok, product} <- Repo.insert(changeset) do
      Phoenix.PubSub.broadcast(Market.PubSub, topic(scope), {:created, product})
      {:ok, product}
    end
  end

  def subscribe(%Scope{} = scope), do: Phoenix.PubSub.subscribe(Market.PubSub, topic(scope))

  def subscribe_and_write(%Scope{} = scope) do
    Repo.insert!(%Visit{path: "/watch"})
    subscribe(scope)
  end

  defp topic(scope), do: "seller:#{scope.user.id}"
end
