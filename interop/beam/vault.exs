# Fails in each way that the BEAM can, with a struct in hand. See interop/privacy.test.ts.

defmodule Vault.User do
  @derive {Inspect, except: [:hash]}
  defstruct [:email, :hash]
end

defmodule Vault.Denied do
  defexception [:user, :token]

  def message(%{user: user}), do: "#{user.email} may not enter"
end

defmodule Vault.Careless do
  defexception [:user]

  def message(%{user: user}), do: "no place for #{inspect(user)}"
end

# As Ecto's InvalidChangesetError does, it prints a changeset's errors, changes and params as they are.
defmodule Vault.Invalid do
  defexception [:changeset]

  def message(%{changeset: changeset}), do: inspect(parts(changeset))

  defp parts(%{errors: errors, changes: changes, params: params}) do
    {errors, Map.new(changes, fn {field, change} -> {field, parts(change)} end), params}
  end

  defp parts(children) when is_list(children), do: Enum.map(children, &parts/1)
  defp parts(change), do: change
end

defmodule Vault do
  use GenServer

  def only_integers(number) when is_integer(number), do: number

  def unwrap(term), do: {:ok, _} = term

  def deny(user), do: raise(Vault.Denied, user: user, token: user.hash)

  def complain(user), do: raise(Vault.Careless, user: user)

  def reject(changeset), do: raise(Vault.Invalid, changeset: changeset)

  def lose_link(user) do
    spawn_link(fn -> exit({:shutdown, user}) end)
    Process.sleep(:infinity)
  end

  def start, do: GenServer.start(Vault, nil)

  def init(state), do: {:ok, state}

  def handle_call({function, user}, _from, state) do
    {:reply, apply(Vault, function, [user]), state}
  end
end
