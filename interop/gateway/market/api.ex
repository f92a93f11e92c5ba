# The gateway of the Ecto application in interop/infer/ecto: 20 functions and 5 structs, with no
# specs. The two files beside it are generated, and test/gateway-bundle.test.ts weighs the client.

defmodule MarketWeb.Api do
  alias Market.{Product, Profile, Repo, Review, Scope, Scoped, Tag, User}

  @type product_event :: {:created | :updated | :deleted, Product.t()}

  def __gateway__ do
    [
      fields: %{
        User => [:id, :email, :profile],
        Profile => [:id, :bio, :user_id],
        Product =>
          [:id, :name, :price, :stock, :weight, :status, :labels, :extra, :released_on] ++
            [:seller_id, :seller, :reviews, :tags],
        Review => [:id, :stars, :body, :written_at, :product_id],
        Tag => [:id, :label]
      },
      streams: [watch_products: :product_event]
    ]
  end

  @doc "The user who is signed in, with their profile."
  def current_user(%Scope{} = scope),
    do: User |> Repo.get!(scope.user.id) |> Repo.preload(:profile)

  def get_seller(_scope, id), do: Repo.get(User, id)

  def update_profile(%Scope{} = scope, attrs) do
    Profile |> Repo.get_by!(user_id: scope.user.id) |> Profile.changeset(attrs) |> Repo.update()
  end

  @doc "The user's own products."
  def list_products(scope), do: Scoped.list(scope)

  def list_products_by_status(_scope, status), do: Repo.all_by(Product, status: status)

  def count_products(%Scope{} = scope), do: length(Scoped.list(scope))

  def get_product(scope, id), do: scope |> Scoped.get!(id) |> Repo.preload([:seller, :tags])

  def create_product(scope, attrs), do: Scoped.create(scope, attrs)

  def update_product(scope, id, attrs) do
    scope |> Scoped.get!(id) |> Product.changeset(attrs) |> Repo.update()
  end

  def publish_product(scope, id, day) do
    scope
    |> Scoped.get!(id)
    |> Ecto.Changeset.change(status: :live, released_on: day)
    |> Repo.update()
  end

  def delete_product(scope, id), do: scope |> Scoped.get!(id) |> Repo.delete()

  @doc "Each change to the user's own products."
  def watch_products(scope), do: Scoped.subscribe(scope)

  def list_reviews(_scope, product_id), do: Repo.all_by(Review, product_id: product_id)

  def get_review(_scope, id) do
    case Repo.get(Review, id) do
      nil -> {:error, :not_found}
      review -> {:ok, review}
    end
  end

  def create_review(_scope, product_id, attrs) do
    %Review{product_id: product_id}
    |> Review.changeset(attrs)
    |> Review.with_body(attrs)
    |> Repo.insert()
  end

  def delete_review(_scope, id) do
    Review |> Repo.get!(id) |> Repo.delete!()
    :ok
  end

  def list_tags(_scope), do: Repo.all(Tag)

  def create_tag(_scope, attrs), do: %Tag{} |> Tag.changeset(attrs) |> Repo.insert()

  def update_tag(_scope, id, attrs) do
    Tag |> Repo.get!(id) |> Tag.changeset(attrs) |> Repo.update()
  end

  def delete_tag(_scope, id), do: Tag |> Repo.get!(id) |> Repo.delete()
end
