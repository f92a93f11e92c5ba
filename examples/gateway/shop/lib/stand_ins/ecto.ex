# Stands in for the little of Ecto that the example uses, and gives the errors that Ecto 3.14 does.

defmodule Ecto.Changeset do
  defstruct [:action, :data, changes: %{}, errors: [], valid?: true]

  @type t :: %__MODULE__{}

  def change(data, changes), do: %__MODULE__{data: data, changes: changes}

  def validate_required(changeset, [field]) do
    valid? = String.trim(changeset.changes[field]) != ""
    check(changeset, valid?, field, {"can't be blank", validation: :required})
  end

  def validate_number(changeset, field, [{:greater_than_or_equal_to = kind, number}]) do
    message = "must be greater than or equal to %{number}"
    error = {message, validation: :number, kind: kind, number: number}
    check(changeset, changeset.changes[field] >= number, field, error)
  end

  def apply_action(%{valid?: true} = changeset, _action) do
    {:ok, Map.merge(changeset.data, changeset.changes)}
  end

  def apply_action(changeset, action), do: {:error, %{changeset | action: action}}

  defp check(changeset, true, _field, _error), do: changeset

  defp check(changeset, false, field, error) do
    %{changeset | valid?: false, errors: [{field, error} | changeset.errors]}
  end
end

# In a Phoenix application, the package phoenix_ecto gives this error its status.
defmodule Ecto.NoResultsError do
  defexception message: "no such row", plug_status: 404
end
