# The data of an application that has no specs. contexts.ex has its functions.

defmodule Market.Repo do
  use Ecto.Repo, otp_app: :market, adapter: Ecto.Adapters.Postgres
end

# This repo changes the queries and the options that it is given.
defmodule Market.EagerRepo do
  use Ecto.Repo, otp_app: :market, adapter: Ecto.Adapters.Postgres
  import Ecto.Query

  def prepare_query(_operation, %{from: %{source: {_, Market.Product}}} = query, options),
    do: {from(query, preload: :tags), options}

  def prepare_query(_operation, query, options), do: {query, options}

  def default_options(_operation), do: [on_conflict: :nothing]
end

defmodule Market.Address do
  use Ecto.Schema
  import Ecto.Changeset

  @primary_key false
  embedded_schema do
    field :city, :string
    field :floor, :integer
  end

  def changeset(address, attrs), do: address |> cast(attrs, [:city]) |> validate_required(:city)
  def with_floor(address, attrs), do: cast(address, attrs, [:floor])
end

defmodule Market.Variant do
  use Ecto.Schema
  import Ecto.Changeset

  embedded_schema do
    field :size, :string
    field :cost, :decimal
  end

  def changeset(variant, attrs), do: cast(variant, attrs, [:size, :cost])
end

defmodule Market.User do
  use Ecto.Schema

  schema "users" do
    field :email, :string
    field :password, :string, virtual: true, redact: true
    field :hashed_password, :string, redact: true
    embeds_one :address, Market.Address, on_replace: :delete
    has_one :profile, Market.Profile
    has_many :products, Market.Product, foreign_key: :seller_id
    has_many :reviews, through: [:products, :reviews]
  end
end

defmodule Market.Profile do
  use Ecto.Schema
  import Ecto.Changeset

  schema "profiles" do
    field :bio, :string
    belongs_to :user, Market.User
  end

  def changeset(profile, attrs), do: cast(profile, attrs, [:bio])
end

defmodule Market.Product do
  use Ecto.Schema
  import Ecto.Changeset

  schema "products" do
    field :name, :string
    field :price, :decimal, default: 0
    field :stock, :integer
    field :weight, :float
    field :status, Ecto.Enum, values: [:draft, :live], default: :draft
    field :labels, {:array, :string}
    field :extra, :map
    field :released_on, :date
    field :score, :integer, virtual: true
    embeds_many :variants, Market.Variant, on_replace: :delete
    belongs_to :seller, Market.User
    has_many :reviews, Market.Review
    many_to_many :tags, Market.Tag, join_through: "products_tags"
  end

  def changeset(product, attrs) do
    product
    |> cast(attrs, [:name, :price, :stock])
    |> validate_required([:name])
    |> validate_length(:name, min: 2)
    |> validate_number(:price, greater_than_or_equal_to: 0)
  end
end

defmodule Market.Review do
  use Ecto.Schema
  import Ecto.Changeset

  @primary_key {:id, :binary_id, autogenerate: true}
  schema "reviews" do
    field :stars, :integer
    field :body, :string
    field :written_at, :utc_datetime
    belongs_to :product, Market.Product
  end

  def changeset(review, attrs) do
    review |> cast(attrs, [:stars]) |> validate_inclusion(:stars, 1..5)
  end

  def with_body(review, attrs), do: cast(review, attrs, [:body])
  def with_stars(review, attrs, stars), do: review |> with_body(attrs) |> put_change(:stars, stars)
end

defmodule Market.Tag do
  use Ecto.Schema
  import Ecto.Changeset

  schema "tags" do
    field :label, :string
  end

  def changeset(tag, attrs) do
    tag |> cast(attrs, [:label]) |> validate_required(:label) |> unique_constraint(:label)
  end

  # These are in a schema's module, and yet their argument need not be one of its rows.
  def checked(changeset), do: validate_required(changeset, :label)
  def discard(row), do: Market.Repo.delete!(row)
end

defmodule Market.Shelf do
  use Ecto.Schema

  @primary_key false
  schema "shelves" do
    field :depot, :string, primary_key: true
    field :position, :integer, primary_key: true
    field :note, :string
  end
end

defmodule Market.Visit do
  use Ecto.Schema

  @primary_key false
  schema "visits" do
    field :id, :integer
    field :path, :string
  end
end

defmodule Market.Note do
  use Ecto.Schema
  import Ecto.Changeset

  @type t :: %__MODULE__{id: integer(), text: String.t(), replies: [t()]}

  schema "notes" do
    field :text, :string
    field :note_id, :id
    has_many :replies, Market.Note
  end

  def changeset(note, attrs), do: note |> cast(attrs, [:text]) |> cast_assoc(:replies)
end

defmodule Market.Scope do
  defstruct user: nil

  def for_user(%Market.User{} = user), do: %__MODULE__{user: user}
  def for_user(nil), do: nil
end

# This module is no repo, and its functions do not give what a repo's would.
defmodule Market.Legacy.Repo do
  def get(schema, id) do
    if row = Market.Repo.get(schema, id), do: {:ok, row}, else: {:error, :missing}
  end

  def all(schema), do: %{rows: Market.Repo.all(schema)}
end
