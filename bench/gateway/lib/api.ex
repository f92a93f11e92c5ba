# The module that the benchmark generates a gateway for. Its rows are those of ../accounts.

defmodule MyAppWeb.Api do
  alias MyApp.Accounts
  alias MyApp.Accounts.User

  @fields ~w(id name email bio role active age score tags inserted_at updated_at)a

  def __gateway__, do: [fields: %{User => @fields}]

  @spec list_users(term()) :: [User.t()]
  def list_users(_context), do: Accounts.list_users(1000)

  @spec update_user(term(), integer(), %{name: String.t(), age: integer()}) :: User.t()
  def update_user(_context, id, %{name: name, age: age}) do
    %{hd(Accounts.list_users(1)) | id: id, name: name, age: age}
  end
end
