// Elixir modules with no specs, in the style of an application's contexts.
import { seededRandom } from "./random.js";

const FUNCTIONS_IN_CONTEXT = 20;

const FIELDS = ["title", "code", "note", "owner", "region", "colour", "label", "source"];

/** What every context calls. Its functions are hidden, so that only the contexts' are generated. */
const SHARED = `
defmodule App.Shared do
  @doc false
  def require_keys(attrs, keys) do
    case Enum.reject(keys, &Map.has_key?(attrs, &1)) do
      [] -> {:ok, Map.take(attrs, keys)}
      missing -> {:error, {:missing, missing}}
    end
  end

  @doc false
  def page(items, opts) do
    size = Keyword.get(opts, :size, 20)
    number = Keyword.get(opts, :page, 1)
    %{entries: Enum.slice(items, (number - 1) * size, size), page: number, total: length(items)}
  end

  @doc false
  def authorize(%{role: :admin}, _action), do: :ok
  def authorize(%{role: role}, :read) when role in [:member, :guest], do: :ok
  def authorize(_user, _action), do: {:error, :forbidden}
end`;

/** A context and its struct. It calls the context `other`, and `field` makes its types its own. */
const context = (name: string, other: string, field: string) => `
defmodule ${name}.Item do
  defstruct [:id, :name, :${field}, status: :draft, cents: 0, tags: []]
end

defmodule ${name} do
  alias App.Shared
  alias ${name}.Item

  def new(id, name) when is_integer(id) and is_binary(name), do: %Item{id: id, name: tidy(name)}

  def list(store), do: store |> Map.values() |> Enum.map(&load/1) |> Enum.sort_by(& &1.id)

  def fetch(store, id) when is_integer(id) do
    case Map.fetch(store, id) do
      {:ok, row} -> {:ok, load(row)}
      :error -> {:error, :not_found}
    end
  end

  def fetch!(store, id) do
    {:ok, item} = fetch(store, id)
    item
  end

  def create(user, attrs) do
    with :ok <- Shared.authorize(user, :write),
         {:ok, fields} <- Shared.require_keys(attrs, [:id, :name, :${field}]) do
      validate(struct(Item, fields))
    end
  end

  def update(user, store, id, attrs) do
    with :ok <- Shared.authorize(user, :write),
         {:ok, item} <- fetch(store, id) do
      item |> Map.merge(Map.take(attrs, [:name, :${field}])) |> validate()
    end
  end

  def delete(user, store, id) do
    with :ok <- Shared.authorize(user, :write),
         {:ok, item} <- fetch(store, id) do
      {:ok, item, Map.delete(store, id)}
    else
      {:error, :not_found} -> :already_gone
      error -> error
    end
  end

  def publish(%Item{status: :draft} = item), do: validate(%{item | status: :published})
  def publish(%Item{status: status}), do: {:error, {:wrong_status, status}}

  def published?(%Item{status: status}), do: status == :published

  def tag(%Item{} = item, tag) when is_binary(tag), do: %{item | tags: Enum.uniq([tidy(tag) | item.tags])}

  def search(store, text, opts \\\\ []) do
    store |> list() |> Enum.filter(&String.contains?(&1.name, tidy(text))) |> Shared.page(opts)
  end

  def total(store), do: store |> list() |> Enum.reduce(0, fn item, sum -> sum + item.cents end)

  def by_status(store), do: store |> list() |> Enum.group_by(& &1.status, &summary/1)

  def index(store), do: Map.new(list(store), fn item -> {item.id, item.${field}} end)

  def summary(%Item{} = item), do: %{id: item.id, text: "#{item.name} (#{item.${field}})", price: price(item.cents)}

  def export(store), do: for(item <- list(store), published?(item), do: {item.id, summary(item)})

  def import_all(user, rows) when is_list(rows) do
    Enum.reduce_while(rows, {:ok, []}, fn row, {:ok, items} ->
      case create(user, row) do
        {:ok, item} -> {:cont, {:ok, [item | items]}}
        error -> {:halt, error}
      end
    end)
  end

  def link(user, store, id, other_id) do
    with :ok <- Shared.authorize(user, :read),
         {:ok, item} <- fetch(store, id),
         {:ok, other} <- ${other}.fetch(store, other_id) do
      {:ok, %{from: summary(item), to: ${other}.summary(other)}}
    end
  end

  def copy(user, store, id) do
    with {:ok, item} <- fetch(store, id),
         {:ok, copy} <- ${other}.create(user, Map.from_struct(item)) do
      ${other}.publish(copy)
    end
  end

  def report(store) do
    %{count: map_size(store), total: price(total(store) + ${other}.total(store)), groups: by_status(store)}
  end

  defp load(row), do: %Item{id: row.id, name: tidy(row.name), ${field}: row[:${field}], cents: Map.get(row, :cents, 0)}

  defp tidy(text), do: text |> String.trim() |> String.downcase()

  defp price(cents), do: %{whole: div(cents, 100), cents: rem(cents, 100)}

  defp validate(%Item{} = item) do
    cond do
      item.name in [nil, ""] -> {:error, [name: "is blank"]}
      item.cents < 0 -> {:error, [cents: "is negative"]}
      true -> {:ok, item}
    end
  end
end`;

/** The sources of an application with that many public functions, one for each file. */
export function application(functions: number): string[] {
  const random = seededRandom();
  const count = functions / FUNCTIONS_IN_CONTEXT;
  const contexts = Array.from({ length: count }, (_, i) => {
    const other = (i + 1 + random(count - 1)) % count;
    return context(`App.Context${i}`, `App.Context${other}`, FIELDS[random(FIELDS.length)]);
  });
  return [SHARED, ...contexts];
}
