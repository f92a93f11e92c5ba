# What the modules export, in Ecto 3.14.2. Written by ../record.exs.

%{
  Ecto => %{
    fields: nil,
    functions: "assoc/2 assoc/3 assoc_loaded?/1 build_assoc/2 build_assoc/3 embedded_dump/2 embedded_load/3 get_meta/2 primary_key/1 primary_key!/1 put_meta/2 reset_fields/2",
    macros: ""
  },
  Ecto.Association.NotLoaded => %{fields: [__field__: nil, __owner__: nil, __cardinality__: nil], functions: "", macros: ""},
  Ecto.Changeset => %{
    fields: [
      valid?: false,
      data: nil,
      params: nil,
      changes: %{},
      errors: [],
      validations: [],
      required: [],
      prepare: [],
      constraints: [],
      filters: %{},
      action: nil,
      types: %{},
      empty_values: [""],
      repo: nil,
      repo_opts: []
    ],
    functions: "add_error/3 add_error/4 apply_action/2 apply_action!/2 apply_changes/1 assoc_constraint/2 assoc_constraint/3 cast/3 cast/4 cast_assoc/2 cast_assoc/3 cast_embed/2 cast_embed/3 change/1 change/2 changed?/2 changed?/3 check_constraint/2 check_constraint/3 constraints/1 delete_change/2 empty_values/0 exclusion_constraint/2 exclusion_constraint/3 fetch_change/2 fetch_change!/2 fetch_field/2 fetch_field!/2 field_missing?/2 force_change/3 foreign_key_constraint/2 foreign_key_constraint/3 get_assoc/2 get_assoc/3 get_change/2 get_change/3 get_embed/2 get_embed/3 get_field/2 get_field/3 merge/2 no_assoc_constraint/2 no_assoc_constraint/3 optimistic_lock/2 optimistic_lock/3 prepare_changes/2 put_assoc/3 put_assoc/4 put_change/3 put_embed/3 put_embed/4 reorder_assoc/2 reorder_assoc/3 traverse_errors/2 traverse_validations/2 unique_constraint/2 unique_constraint/3 unsafe_validate_unique/3 unsafe_validate_unique/4 update_change/3 validate_acceptance/2 validate_acceptance/3 validate_change/3 validate_change/4 validate_confirmation/2 validate_confirmation/3 validate_exclusion/3 validate_exclusion/4 validate_format/3 validate_format/4 validate_inclusion/3 validate_inclusion/4 validate_length/3 validate_number/3 validate_required/2 validate_required/3 validate_subset/3 validate_subset/4 validations/1",
    macros: ""
  },
  Ecto.Multi => %{
    fields: [operations: [], names: %{__struct__: MapSet, map: %{}}],
    functions: "__apply__/4 all/3 all/4 append/2 delete/3 delete/4 delete_all/3 delete_all/4 error/3 exists?/3 exists?/4 insert/3 insert/4 insert_all/4 insert_all/5 insert_or_update/3 insert_or_update/4 inspect/1 inspect/2 merge/2 merge/4 new/0 one/3 one/4 prepend/2 put/3 run/3 run/5 to_list/1 update/3 update/4 update_all/4 update_all/5",
    macros: ""
  },
  Ecto.Query => %{
    fields: [
      prefix: nil,
      sources: nil,
      from: nil,
      joins: [],
      aliases: %{},
      wheres: [],
      select: nil,
      order_bys: [],
      limit: nil,
      offset: nil,
      group_bys: [],
      combinations: [],
      updates: [],
      havings: [],
      preloads: [],
      assocs: [],
      distinct: nil,
      lock: nil,
      windows: [],
      with_ctes: nil
    ],
    functions: "exclude/2 first/1 first/2 has_named_binding?/2 last/1 last/2 put_query_prefix/2 recursive_ctes/2 reverse_order/1 subquery/1 subquery/2 with_named_binding/3",
    macros: "distinct/2 distinct/3 dynamic/1 dynamic/2 except/2 except_all/2 from/1 from/2 group_by/2 group_by/3 having/2 having/3 intersect/2 intersect_all/2 is_named_binding/2 join/3 join/4 join/5 limit/2 limit/3 lock/2 lock/3 offset/2 offset/3 or_having/2 or_having/3 or_where/2 or_where/3 order_by/2 order_by/3 preload/2 preload/3 prepend_order_by/2 prepend_order_by/3 select/2 select/3 select_merge/2 select_merge/3 union/2 union_all/2 update/2 update/3 where/2 where/3 windows/2 windows/3 with_cte/3 with_ties/2 with_ties/3"
  },
  Ecto.Query.BooleanExpr => %{fields: [op: nil, expr: nil, file: nil, line: nil, params: [], subqueries: []], functions: "", macros: ""},
  Ecto.Query.Builder => %{
    fields: nil,
    functions: "add_select_alias/2 apply_query/4 atom!/2 atom_or_string!/2 bump_interpolations/2 bump_subqueries/2 constant!/1 count_alias!/2 count_binds/1 error!/1 escape/5 escape_binding/3 escape_params/1 escape_select_aliases/1 escape_var!/2 find_var!/2 fragment!/1 fragment_pieces/2 identifier!/1 interval!/1 json_path!/1 json_path_element!/1 late_binding!/2 merge_fragments/3 negate!/1 not_nil!/2 quoted_atom!/2 quoted_atom_or_string!/2 quoted_interval!/1 quoted_type/2 splice!/2 validate_type!/3",
    macros: ""
  },
  Ecto.Query.Builder.Combination => %{fields: nil, functions: "apply/2 build/4", macros: ""},
  Ecto.Query.Builder.Filter => %{fields: nil, functions: "apply/3 build/6 escape/5 filter!/6 filter!/7 not_nil!/2", macros: ""},
  Ecto.Query.Builder.From => %{fields: nil, functions: "apply/5 build/5 escape/2 hint!/1", macros: ""},
  Ecto.Query.Builder.Join => %{fields: nil, functions: "apply/4 build/10 build_on/8 escape/3 join!/1 join!/7 qual!/1 runtime_aliases/3", macros: ""},
  Ecto.Query.Builder.LimitOffset => %{fields: nil, functions: "apply/3 apply_limit/2 build/5 with_ties!/1", macros: ""},
  Ecto.Query.Builder.OrderBy => %{
    fields: nil,
    functions: "apply/3 build/5 dir!/2 escape/5 field!/2 order_by!/5 order_by_or_distinct!/4 order_by_or_distinct!/5 quoted_dir!/2 update_order_bys/3 valid_direction?/1",
    macros: ""
  },
  Ecto.Query.Builder.Preload => %{fields: nil, functions: "apply/3 build/4 escape/2 expand/2 key!/1 preload!/2", macros: ""},
  Ecto.Query.Builder.Select => %{fields: nil, functions: "apply/2 build/5 escape/3 fields!/2 map_key!/1 merge/2 select!/5", macros: ""},
  Ecto.Query.Builder.Update => %{fields: nil, functions: "apply/2 build/4 escape/3 field!/1 update!/4", macros: ""},
  Ecto.Query.ByExpr => %{fields: [expr: nil, file: nil, line: nil, params: [], subqueries: []], functions: "", macros: ""},
  Ecto.Query.DynamicExpr => %{fields: [fun: nil, binding: nil, file: nil, line: nil], functions: "", macros: ""},
  Ecto.Query.FromExpr => %{fields: [source: nil, file: nil, line: nil, as: nil, prefix: nil, params: [], hints: []], functions: "", macros: ""},
  Ecto.Query.JoinExpr => %{
    fields: [qual: nil, source: nil, on: nil, file: nil, line: nil, assoc: nil, as: nil, ix: nil, prefix: nil, params: [], hints: []],
    functions: "",
    macros: ""
  },
  Ecto.Query.LimitExpr => %{fields: [expr: nil, file: nil, line: nil, with_ties: false, params: []], functions: "", macros: ""},
  Ecto.Query.QueryExpr => %{fields: [expr: nil, file: nil, line: nil, params: []], functions: "", macros: ""},
  Ecto.Query.SelectExpr => %{
    fields: [expr: nil, file: nil, line: nil, fields: nil, params: [], take: %{}, subqueries: [], aliases: %{}],
    functions: "",
    macros: ""
  },
  Ecto.Query.Tagged => %{fields: [tag: nil, type: nil, value: nil], functions: "", macros: ""},
  Ecto.Queryable => %{fields: nil, functions: "__protocol__/1 impl_for/1 impl_for!/1 to_query/1", macros: ""},
  Ecto.Schema.Metadata => %{fields: [state: nil, source: nil, context: nil, schema: nil, prefix: nil], functions: "", macros: ""},
  Market.Repo => %{
    fields: nil,
    functions: "__adapter__/0 aggregate/2 aggregate/3 aggregate/4 all/1 all/2 all_by/2 all_by/3 checked_out?/0 checkout/1 checkout/2 child_spec/1 config/0 default_options/1 delete/1 delete/2 delete!/1 delete!/2 delete_all/1 delete_all/2 disconnect_all/1 disconnect_all/2 exists?/1 exists?/2 explain/2 explain/3 get/2 get/3 get!/2 get!/3 get_by/2 get_by/3 get_by!/2 get_by!/3 get_dynamic_repo/0 in_transaction?/0 insert/1 insert/2 insert!/1 insert!/2 insert_all/2 insert_all/3 insert_or_update/1 insert_or_update/2 insert_or_update!/1 insert_or_update!/2 load/2 one/1 one/2 one!/1 one!/2 preload/2 preload/3 prepare_query/3 prepare_transaction/2 put_dynamic_repo/1 query/1 query/2 query/3 query!/1 query!/2 query!/3 query_many/1 query_many/2 query_many/3 query_many!/1 query_many!/2 query_many!/3 reload/1 reload/2 reload!/1 reload!/2 rollback/1 start_link/0 start_link/1 stop/0 stop/1 stream/1 stream/2 to_sql/2 to_sql/3 transact/1 transact/2 transaction/1 transaction/2 update/1 update/2 update!/1 update!/2 update_all/2 update_all/3",
    macros: ""
  },
  Phoenix.PubSub => %{
    fields: nil,
    functions: "broadcast/3 broadcast/4 broadcast!/3 broadcast!/4 broadcast_from/4 broadcast_from/5 broadcast_from!/4 broadcast_from!/5 child_spec/1 direct_broadcast/4 direct_broadcast/5 direct_broadcast!/4 direct_broadcast!/5 dispatch/3 local_broadcast/3 local_broadcast/4 local_broadcast_from/4 local_broadcast_from/5 node_name/1 subscribe/2 subscribe/3 unsubscribe/2",
    macros: ""
  }
}
