defmodule Shop.Product do
  defstruct [:id, :name, :stock, :owner]

  @type t :: %__MODULE__{
          id: pos_integer(),
          name: String.t(),
          stock: integer(),
          owner: String.t()
        }
  @type attrs :: %{name: String.t(), stock: integer()}

  def changeset(product, attrs) do
    product
    |> Ecto.Changeset.change(attrs)
    |> Ecto.Changeset.validate_required([:name])
    |> Ecto.Changeset.validate_number(:stock, greater_than_or_equal_to: 0)
  end
end
