defmodule Shop.Catalog do
  @moduledoc "Each user's products. An Agent holds them, in place of a database."
  use Agent
  alias Shop.Product

  @first [
    %Product{id: 1, name: "Tea", stock: 12, owner: "ada"},
    %Product{id: 2, name: "Teapot", stock: 3, owner: "ada"},
    %Product{id: 3, name: "Coffee", stock: 7, owner: "bob"}
  ]

  def start_link(_) do
    Agent.start_link(fn -> Map.new(@first, &{&1.id, &1}) end, name: __MODULE__)
  end

  def list_products(scope) do
    products = Agent.get(__MODULE__, &Map.values/1)
    products |> Enum.filter(&(&1.owner == scope.user)) |> Enum.sort_by(& &1.id)
  end

  def get_product!(scope, id) do
    Enum.find(list_products(scope), &(&1.id == id)) || raise Ecto.NoResultsError
  end

  def update_product(scope, product, attrs) do
    changeset = Product.changeset(product, attrs)

    with {:ok, product} <- Ecto.Changeset.apply_action(changeset, :update) do
      Agent.update(__MODULE__, &Map.put(&1, product.id, product))
      for {pid, _} <- Registry.lookup(Shop.PubSub, scope.user), do: send(pid, {:updated, product})
      {:ok, product}
    end
  end

  def subscribe_products(scope) do
    with {:ok, _} <- Registry.register(Shop.PubSub, scope.user, nil), do: :ok
  end
end
