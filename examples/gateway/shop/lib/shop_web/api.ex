defmodule ShopWeb.Api do
  alias Shop.{Catalog, Product}

  @type product_event :: {:updated, Product.t()}

  def __gateway__ do
    [fields: %{Product => [:id, :name, :stock]}, streams: [watch_products: :product_event]]
  end

  @spec list_products(map()) :: [Product.t()]
  def list_products(scope), do: Catalog.list_products(scope)

  @spec update_product(map(), integer(), Product.attrs()) ::
          {:ok, Product.t()} | {:error, Ecto.Changeset.t()}
  def update_product(scope, id, attrs) do
    Catalog.update_product(scope, Catalog.get_product!(scope, id), attrs)
  end

  def watch_products(scope), do: Catalog.subscribe_products(scope)
end
