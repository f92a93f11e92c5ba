# What Ecto 3.14.1 said of five schemas that between them use each of its types and
# associations. `type` is what the module itself declared.
[
  %{
    answers: [
      {[:fields], [:id, :city]},
      {[:type, :id], :binary_id},
      {[:type, :city], :string},
      {[:virtual_fields], []},
      {[:associations], []}
    ],
    fields: [id: nil, city: nil],
    module: Store.Address,
    type: ""
  },
  %{
    answers: [
      {[:fields],
       [:id, :count, :ratio, :active, :name, :blob, :bits, :token, :price, :extra, :scores, :tags,
        :grid, :day, :at, :at_usec, :naive, :naive_usec, :utc, :utc_usec, :lasts, :status, :roles,
        :cost, :home, :others]},
      {[:type, :id], :binary_id},
      {[:type, :count], :integer},
      {[:type, :ratio], :float},
      {[:type, :active], :boolean},
      {[:type, :name], :string},
      {[:type, :blob], :binary},
      {[:type, :bits], :bitstring},
      {[:type, :token], Ecto.UUID},
      {[:type, :price], :decimal},
      {[:type, :extra], :map},
      {[:type, :scores], {:map, :integer}},
      {[:type, :tags], {:array, :string}},
      {[:type, :grid], {:array, {:array, :float}}},
      {[:type, :day], :date},
      {[:type, :at], :time},
      {[:type, :at_usec], :time_usec},
      {[:type, :naive], :naive_datetime},
      {[:type, :naive_usec], :naive_datetime_usec},
      {[:type, :utc], :utc_datetime},
      {[:type, :utc_usec], :utc_datetime_usec},
      {[:type, :lasts], :duration},
      {[:type, :status],
       {:parameterized,
        {Ecto.Enum,
         %{
           embed_as: :self,
           mappings: [draft: "draft", paid: "paid"],
           on_cast: %{"draft" => :draft, "paid" => :paid},
           on_dump: %{draft: "draft", paid: "paid"},
           on_load: %{"draft" => :draft, "paid" => :paid},
           type: :string
         }}}},
      {[:type, :roles],
       {:array,
        {:parameterized,
         {Ecto.Enum,
          %{
            embed_as: :self,
            mappings: [admin: 1, member: 2],
            on_cast: %{"admin" => :admin, "member" => :member},
            on_dump: %{admin: 1, member: 2},
            on_load: %{1 => :admin, 2 => :member},
            type: :integer
          }}}}},
      {[:type, :cost], Store.Money},
      {[:type, :home],
       {:parameterized,
        {Ecto.Embedded,
         %{
           __struct__: Ecto.Embedded,
           cardinality: :one,
           field: :home,
           on_cast: nil,
           on_replace: :raise,
           ordered: true,
           owner: Store.Everything,
           related: Store.Address,
           unique: true
         }}}},
      {[:type, :others],
       {:parameterized,
        {Ecto.Embedded,
         %{
           __struct__: Ecto.Embedded,
           cardinality: :many,
           field: :others,
           on_cast: nil,
           on_replace: :raise,
           ordered: true,
           owner: Store.Everything,
           related: Store.Address,
           unique: true
         }}}},
      {[:virtual_fields], [:password, :anything]},
      {[:virtual_type, :password], :string},
      {[:virtual_type, :anything], :any},
      {[:associations], []}
    ],
    fields: [
      __meta__: %{
        __struct__: Ecto.Schema.Metadata,
        context: nil,
        prefix: "shop",
        schema: Store.Everything,
        source: "everything",
        state: :built
      },
      id: nil,
      count: 0,
      ratio: nil,
      active: nil,
      name: nil,
      blob: nil,
      bits: nil,
      token: nil,
      price: nil,
      extra: nil,
      scores: nil,
      tags: nil,
      grid: nil,
      day: nil,
      at: nil,
      at_usec: nil,
      naive: nil,
      naive_usec: nil,
      utc: nil,
      utc_usec: nil,
      lasts: nil,
      status: nil,
      roles: nil,
      cost: nil,
      password: nil,
      anything: nil,
      home: nil,
      others: []
    ],
    module: Store.Everything,
    type: ""
  },
  %{
    answers: [
      {[:fields], [:id, :title, :user_id]},
      {[:type, :id], :id},
      {[:type, :title], :string},
      {[:type, :user_id], :id},
      {[:virtual_fields], []},
      {[:associations], [:user, :tags]},
      {[:association, :user],
       %{
         __struct__: Ecto.Association.BelongsTo,
         cardinality: :one,
         defaults: [],
         field: :user,
         on_cast: nil,
         on_replace: :raise,
         owner: Store.Post,
         owner_key: :user_id,
         queryable: Store.User,
         related: Store.User,
         related_key: :id,
         relationship: :parent,
         unique: true,
         where: []
       }},
      {[:association, :tags],
       %{
         __struct__: Ecto.Association.ManyToMany,
         cardinality: :many,
         defaults: [],
         field: :tags,
         join_defaults: [],
         join_keys: [post_id: :id, tag_id: :id],
         join_through: "posts_tags",
         join_where: [],
         on_cast: nil,
         on_delete: :nothing,
         on_join_through_conflict: :raise,
         on_replace: :raise,
         owner: Store.Post,
         owner_key: :id,
         preload_order: [],
         queryable: Store.Tag,
         related: Store.Tag,
         relationship: :child,
         unique: false,
         where: []
       }}
    ],
    fields: [
      __meta__: %{
        __struct__: Ecto.Schema.Metadata,
        context: nil,
        prefix: nil,
        schema: Store.Post,
        source: "posts",
        state: :built
      },
      id: nil,
      title: nil,
      user_id: nil,
      user: %{
        __cardinality__: :one,
        __field__: :user,
        __owner__: Store.Post,
        __struct__: Ecto.Association.NotLoaded
      },
      tags: %{
        __cardinality__: :many,
        __field__: :tags,
        __owner__: Store.Post,
        __struct__: Ecto.Association.NotLoaded
      }
    ],
    module: Store.Post,
    type: "@type t :: %__MODULE__{}"
  },
  %{
    answers: [
      {[:fields], [:id, :label]},
      {[:type, :id], :id},
      {[:type, :label], :string},
      {[:virtual_fields], []},
      {[:associations], [:posts]},
      {[:association, :posts],
       %{
         __struct__: Ecto.Association.ManyToMany,
         cardinality: :many,
         defaults: [],
         field: :posts,
         join_defaults: [],
         join_keys: [tag_id: :id, post_id: :id],
         join_through: "posts_tags",
         join_where: [],
         on_cast: nil,
         on_delete: :nothing,
         on_join_through_conflict: :raise,
         on_replace: :raise,
         owner: Store.Tag,
         owner_key: :id,
         preload_order: [],
         queryable: Store.Post,
         related: Store.Post,
         relationship: :child,
         unique: false,
         where: []
       }}
    ],
    fields: [
      __meta__: %{
        __struct__: Ecto.Schema.Metadata,
        context: nil,
        prefix: nil,
        schema: Store.Tag,
        source: "tags",
        state: :built
      },
      id: nil,
      label: nil,
      posts: %{
        __cardinality__: :many,
        __field__: :posts,
        __owner__: Store.Tag,
        __struct__: Ecto.Association.NotLoaded
      }
    ],
    module: Store.Tag,
    type: "@type t :: %__MODULE__{__meta__: Ecto.Schema.Metadata.t(), posts: Ecto.Schema.many_to_many(Store.Post.t())}"
  },
  %{
    answers: [
      {[:fields], [:id, :name, :age, :inserted_at, :updated_at]},
      {[:type, :id], :id},
      {[:type, :name], :string},
      {[:type, :age], :integer},
      {[:type, :inserted_at], :naive_datetime},
      {[:type, :updated_at], :naive_datetime},
      {[:virtual_fields], []},
      {[:associations], [:posts, :pinned, :tags]},
      {[:association, :posts],
       %{
         __struct__: Ecto.Association.Has,
         cardinality: :many,
         defaults: [],
         field: :posts,
         on_cast: nil,
         on_delete: :nothing,
         on_replace: :raise,
         owner: Store.User,
         owner_key: :id,
         preload_order: [],
         queryable: Store.Post,
         related: Store.Post,
         related_key: :user_id,
         relationship: :child,
         unique: true,
         where: []
       }},
      {[:association, :pinned],
       %{
         __struct__: Ecto.Association.Has,
         cardinality: :one,
         defaults: [],
         field: :pinned,
         on_cast: nil,
         on_delete: :nothing,
         on_replace: :raise,
         owner: Store.User,
         owner_key: :id,
         preload_order: [],
         queryable: Store.Post,
         related: Store.Post,
         related_key: :user_id,
         relationship: :child,
         unique: true,
         where: []
       }},
      {[:association, :tags],
       %{
         __struct__: Ecto.Association.HasThrough,
         cardinality: :many,
         field: :tags,
         on_cast: nil,
         owner: Store.User,
         owner_key: :id,
         relationship: :child,
         through: [:posts, :tags],
         unique: true
       }}
    ],
    fields: [
      __meta__: %{
        __struct__: Ecto.Schema.Metadata,
        context: nil,
        prefix: nil,
        schema: Store.User,
        source: "users",
        state: :built
      },
      id: nil,
      name: nil,
      age: nil,
      posts: %{
        __cardinality__: :many,
        __field__: :posts,
        __owner__: Store.User,
        __struct__: Ecto.Association.NotLoaded
      },
      pinned: %{
        __cardinality__: :one,
        __field__: :pinned,
        __owner__: Store.User,
        __struct__: Ecto.Association.NotLoaded
      },
      tags: %{
        __cardinality__: :many,
        __field__: :tags,
        __owner__: Store.User,
        __struct__: Ecto.Association.NotLoaded
      },
      inserted_at: nil,
      updated_at: nil
    ],
    module: Store.User,
    type: "@type t :: %__MODULE__{name: String.t(), age: 0..150 | nil}"
  }
]
