# The service that the benchmark of typed calls talks to. It holds the payload `structs` in memory, so
# that a call costs only the writing, the sending and the reading of its result.

defmodule MyApp.Accounts.User do
  # It stands in for an Ecto schema, and answers the questions that `gen` asks of one.
  @types [
    id: :id,
    name: :string,
    email: :string,
    bio: :string,
    role:
      {:parameterized,
       {Ecto.Enum, %{mappings: [admin: "admin", member: "member", guest: "guest"]}}},
    active: :boolean,
    age: :integer,
    score: :float,
    tags: {:array, :string},
    inserted_at: :utc_datetime_usec,
    updated_at: :utc_datetime_usec
  ]

  @meta %{
    __struct__: Ecto.Schema.Metadata,
    state: :built,
    source: "users",
    prefix: nil,
    context: nil,
    schema: __MODULE__
  }

  @derive {JSON.Encoder, except: [:__meta__]}
  defstruct Keyword.keys(@types) ++ [__meta__: @meta]

  @type t :: %__MODULE__{}

  def __schema__(:fields), do: Keyword.keys(@types)
  def __schema__(:primary_key), do: [:id]
  def __schema__(:autogenerate_id), do: {:id, :id, :id}

  def __schema__(list)
      when list in [:virtual_fields, :associations, :redact_fields, :read_after_writes],
      do: []

  def __schema__(:type, field), do: @types[field]
end

defmodule MyApp.Accounts do
  alias MyApp.Accounts.User

  def load(etf, json, counts) do
    for {kind, rows} <- [users: :erlang.binary_to_term(etf), maps: JSON.decode!(json)],
        count <- counts,
        do: :persistent_term.put({kind, count}, Enum.take(rows, count))
  end

  @spec list_users(1..1000) :: [User.t()]
  def list_users(count), do: :persistent_term.get({:users, count})

  # What an API does: the structs go to the encoder, which also turns their times into text.
  def users_as_json(count), do: JSON.encode!(list_users(count))

  # The best case for JSON, in which plain maps with text for times have been made beforehand.
  def maps_as_json(count), do: JSON.encode!(:persistent_term.get({:maps, count}))
end
