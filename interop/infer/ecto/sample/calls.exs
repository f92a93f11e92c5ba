# The tables, their rows, and the calls that ../record.exs makes. Each call starts from these rows.
# A call under `untyped` has an argument that its generated type need not take.

alias Market.{Arguments, Attrs, Joins, Multis, Preloads, Queries, Reads, Rows, Scoped}
alias Market.{Product, Repo, Scope, Selects, Tag, Transactions, User, Writes}

uuid = "00000000-0000-4000-8000-000000000001"

tables = """
create table users (id bigserial primary key, email text, hashed_password text, address jsonb);
create table profiles (id bigserial primary key, bio text, user_id bigint);
create table products (id bigserial primary key, name text, price numeric, stock integer,
  weight float, status text, labels text[], extra jsonb, released_on date, variants jsonb,
  seller_id bigint);
create table reviews (id uuid primary key, stars integer, body text, written_at timestamp(0),
  product_id bigint);
create table tags (id bigserial primary key, label text);
create unique index tags_label_index on tags (label);
create table products_tags (product_id bigint, tag_id bigint);
create table shelves (depot text, position bigint, note text, primary key (depot, position));
create table notes (id bigserial primary key, text text, note_id bigint);
create table visits (id integer, path text);
insert into users values (default, 'ada@example.com', 'hash', '{"city": "Oslo"}');
insert into users default values;
insert into profiles values (default, 'Sells tea', 1);
insert into products values (default, 'Tea', 4.50, 3, 0.5, 'live', '{green,null}',
  '{"origin": "Uji"}', '2024-02-29', '[{"id": "#{uuid}", "size": "S", "cost": "1.5"}]', 1);
insert into products (seller_id) values (1), (null);
insert into reviews values ('#{uuid}', 5, 'Good', '2024-03-01 12:00', 1);
insert into reviews (id, product_id) values
  ('00000000-0000-4000-8000-000000000002', 1), ('00000000-0000-4000-8000-000000000003', null);
insert into tags (label) values ('hot'), (null);
insert into products_tags values (1, 1), (1, 2);
insert into shelves values ('north', 1, null);
insert into notes (text) values ('Hello');
insert into visits values (null, '/')
"""

calls = fn ->
  [product, tag, user] = for schema <- [Product, Tag, User], do: Repo.get!(schema, 1)
  {gone, scope} = {%{tag | id: 99}, Scope.for_user(user)}
  {good, bad} = {%{"name" => "Mug", "price" => "2.50"}, %{"name" => "M", "price" => "-1"}}
  {mug, fresh, taken} = {%{"name" => "Mug"}, %{"label" => "new"}, %{"label" => "hot"}}
  signup = %{"email" => "bo@example.com", "password" => "secret"}
  {found, either} = {[[1], [99]], [[true], [false]]}
  {products, tags} = {[[good], [bad]], [[fresh], [taken]]}

  every_type = %{
    "name" => nil,
    "price" => "1.25",
    "stock" => 2,
    "weight" => 0.25,
    "status" => "live",
    "labels" => ["a", nil],
    "extra" => %{"a" => [1]},
    "released_on" => "2025-01-31"
  }

  # A function that takes no argument is called without being listed.
  typed = [
    {Reads,
     get: found,
     get!: [[1], [3]],
     get_by_uuid: [[uuid], [String.replace(uuid, "1", "9")]],
     get_by: [["ada@example.com"], ["nobody"]],
     get_by!: [["north", 1]],
     get_by_map: [[:live], [:draft]],
     all_by: [[5]],
     reload: [[tag], [gone]],
     reload!: [[tag]],
     reload_list: [[tag], [gone]],
     assoc: [[user]],
     assoc_of_argument: [[user], [[user]]],
     assoc_query: [[user]],
     assoc_path: [[user]],
     wrapper_get: found,
     nil_ruled_out: found},
    {Writes,
     insert: products,
     insert!: [[good]],
     insert_taken: tags,
     update_row: [[product, good], [product, bad]],
     update_row!: [[product, %{}]],
     delete: [[tag], [gone]],
     delete!: [[tag]],
     insert_or_update: [[1, fresh], [99, fresh], [99, taken]],
     insert_or_update!: [[tag, fresh], [struct(Tag), fresh]],
     unknown_options: [[[on_conflict: :nothing]]],
     insert_all_of_none: [[[]]],
     build_assoc: [[product]],
     changeset: [[product], [product, bad]],
     apply_changes_of: products,
     apply_action_of: products,
     integer_change: [[1]],
     unknown_virtual: [[7]],
     unchecked_update: [[1]],
     changes_given: [[tag, [label: "cold"]]],
     set_in_query: [[1], [nil]],
     set_by_macro: [[1], [nil]],
     field_with_children: [[%{"reviews" => [%{"stars" => 4}]}], [%{}]],
     selected_then_updated: [[1]],
     child_also_read: [[tag]],
     foreign_key_applied: [[product]],
     key_removed: [[1]],
     key_changed_away: [[1]]},
    {Attrs,
     literal: [[every_type], [%{}]],
     attribute: [[mug]],
     drop_string_key: [[mug]],
     drop_in_branch: [[%{"name" => "Mug", "stock" => 1}, true]],
     enum_under_atom: [[%{status: :live}]],
     appended: [[%{"name" => "Mug", "weight" => 1.5}]],
     computed: [[%{"stock" => 1}, [:stock]]],
     twice: [[%{"name" => "Mug", "stock" => 1}]],
     uuid_and_time: [
       [%{"id" => String.replace(uuid, "1", "9"), "written_at" => "2025-01-31T10:00:00Z"}]
     ],
     reflected: [[fresh]],
     by_branch: [[%{"status" => "live"}, true], [mug, false]],
     assoc_many: [[%{"reviews" => [%{"stars" => 4}]}], [%{"reviews" => [%{"stars" => 9}]}], [mug]],
     assoc_one: [[%{"profile" => %{"bio" => "Hi"}}], [%{"profile" => nil}]],
     embed_many: [[%{"variants" => [%{"id" => uuid, "size" => "L", "cost" => "2"}]}]],
     embed_one: [[%{"address" => %{"city" => "Rome"}}], [%{"address" => %{}}]],
     assoc_with: [[%{"reviews" => [%{"body" => "Fine"}]}]],
     assoc_with_closure: [[%{"reviews" => [%{"body" => "Fine"}]}]],
     assoc_sorted: [[%{"reviews" => [%{"stars" => 4}], "order" => ["0"], "drop" => ["0"]}]],
     embed_with: [[%{"address" => %{"floor" => 2}}]],
     confirmation:
       for(text <- ~w(secret other), do: [Map.put(signup, "password_confirmation", text)]),
     acceptance: [[%{"terms" => true}], [%{"terms" => false}]],
     schemaless: [[%{"page" => 2}], [%{}]],
     schemaless_with_defaults: [
       [%{"page" => nil, "ratio" => 2.0, "tags" => ["a"], "counts" => %{"a" => 1}}],
       [%{}]
     ],
     also_matched: [[%{"name" => "Mug", "copies" => 2}]],
     also_indexed: [[%{"name" => "Mug", "note" => "gift"}], [mug]],
     also_by_key: [[%{"name" => "Mug", "other" => 1}, "other"]],
     put_string_key: products,
     put_atom_key: [[%{name: "Mug"}]],
     drop_atom_key: [[%{name: "Mug"}]],
     delete_atom_key: [[%{name: "Mug"}]],
     take_atom_keys: [[%{name: "Mug"}]],
     take_string_keys: [[mug]],
     put_new_atom_key: [[%{name: "Mug"}]],
     into_defaults: [[%{name: "Mug"}]],
     merged_atom_key: [[%{name: "Mug"}]],
     recursive: [[%{"text" => "a", "replies" => [%{"text" => "b", "replies" => [%{"text" => "c"}]}]}]],
     also_in_params: [[%{"name" => "Mug", "dry_run" => true}], [mug]]},
    {Queries,
     keyword: [["Tea"]],
     piped: [[1]],
     keyword_filter: [["hot"], ["cold"]],
     pinned_list: [[[1, 2]]],
     pinned_enum: [[:live]],
     pinned_limit: [[1]],
     locked: [[1]],
     get_with_select: found,
     unknown_query: [[Tag]],
     by_branch: either,
     reduced: [[[]], [[name: "Tea", stock: 3]]],
     field_also_printed: [[:name]],
     dynamic_where: [["Tea"]]},
    {Joins,
     after_assoc: [[user]],
     after_assoc_through: [[user]],
     on_schema: [[5]],
     run_time_qualifier: [[:inner], [:left]],
     run_time_position: either,
     run_time_name: [[:seller], [:review]],
     run_time_association: [[:seller], [:reviews]]},
    {Selects,
     run_time_fields: [[[:name]]], run_time_field: [[:name], [:price]], pinned: [["text"]]},
    {Preloads,
     none: [[1]],
     many: [[1], [3]],
     one: [[1], [3]],
     several: [[1]],
     one_after_another: [[1]],
     nested: [[1], [2]],
     through: [[1]],
     of_nil: found,
     of_argument: [[product], [struct(Product)]],
     run_time: [[1, []], [1, [:tags]]],
     in_query_at_run_time: [[[]], [[:tags]]],
     by_query: [[1]],
     by_query_with_select: [[1]],
     by_function: [[1]],
     list_with_nil: found,
     forced: [[1]],
     through_of_nested: [[1]],
     through_of_select: [[1]],
     already_loaded: [[1]]},
    {Transactions,
     plain: [[1]],
     given_repo: [[1]],
     wraps_result: [[%{}] | tags],
     rollback: found,
     rollback_in_callee: found,
     rollback_in_closure: [[[1]], [[1, 99]]],
     rollback_in_unknown: [[Transactions, 1], [Transactions, 99]],
     transact: tags,
     transact_rollback: found,
     rollback_in_checkout: found,
     rollback_of_other_repo: found,
     nested: found},
    {Multis,
     insert: tags,
     transact: tags,
     update_and_delete: [[product, tag, good], [product, tag, bad]],
     run: [[%{"label" => "bad"}] | tags],
     step_from_function: tags,
     append: tags,
     merge: tags,
     named_and_computed: [[fresh, 1], [taken, 1]],
     named_and_merged: [[fresh, 1], [taken, 1]],
     computed_name: [[:mode], ["text"]],
     computed_names: [[[]], [["a", "b"]], [["a", "hot"]]],
     step_by_branch: [[fresh, true], [fresh, false]],
     checked_before_any_step: [[fresh], [%{}]],
     in_transaction: tags,
     unwrapped: tags},
    {Rows, find: [["hot"], ["cold"]], take: [[1]], put: [[1]], put_in_struct: [[1]]},
    {Arguments,
     default: [[], [2]],
     default_first: [["Tea"], [:draft, "Tea"]],
     guarded: found,
     fields_read: [[%{id: 1}], [user]],
     by_callee: [[product, good]],
     options: [[], [[limit: 1]], [[name: "Tea", limit: 2]]],
     row_or_other: [[tag], [nil]],
     field_of_any_type: [[product], [%{released_on: 1}]],
     put_in_row: [[product, :live]],
     several_filters: [[product, ~U[2024-01-01 00:00:00Z]]],
     cast_and_compared: [[1, :live], [1, :draft]],
     cast_and_set: [[~U[2024-01-01 00:00:00Z]], [nil]],
     set_in_two_types: [["4.5"]],
     name_is_no_clue: [[tag]],
     unread: [[{:any, "term"}]]},
    {Scoped,
     list: [[scope]],
     get!: [[scope, 1]],
     count: [[scope]],
     create: [[scope, good], [scope, bad]],
     subscribe: [[scope]],
     subscribe_and_write: [[scope]]}
  ]

  untyped = [
    {Writes, insert: [[%{"price" => "dear", "unlisted" => 1}]], unknown_virtual: [["high"]]},
    {Attrs, assoc_many: [[%{"reviews" => "none"}]], schemaless: [[%{"page" => "x"}]]}
  ]

  [typed: typed, untyped: untyped]
end

{tables, calls}
