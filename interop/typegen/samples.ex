# Types in every form that `gen` treats in its own way. samples.ts is what it makes of them.

defmodule Sample.Paid do
  defstruct [:id]
  @type t :: %__MODULE__{id: pos_integer()}
end

defmodule Sample.Refunded do
  defstruct [:id]
  @type t :: %__MODULE__{id: pos_integer()}
end

defmodule Sample.Untyped do
  @moduledoc """
  A struct with no type.

  This paragraph is left out.
  """
  defstruct [:b, :a]
end

defmodule Sample.Leaves do
  defstruct ~w(integer month huge number float binary text atom flag pid ref day at naive zoned)a

  @type t :: %__MODULE__{
          integer: integer(),
          month: 1..12,
          huge: 0..18_446_744_073_709_551_615,
          number: integer() | float(),
          float: float(),
          binary: binary(),
          text: String.t(),
          atom: atom(),
          flag: true | false,
          pid: pid(),
          ref: reference(),
          day: Date.t() | nil,
          at: Time.t(),
          naive: %NaiveDateTime{},
          zoned: DateTime.t()
        }
end

defmodule Sample.Unions do
  @type event :: Sample.Paid.t() | Sample.Refunded.t()
  @type name :: String.t() | :none
  @type limit :: timeout()
  @type amount :: pos_integer() | float()
  @type reply :: {:ok, String.t()} | {:error, :gone} | {:error, :busy}
  @type option :: {:a, integer()} | {:b, float()} | :c
  @type inside :: {:a, String.t()} | {:a, atom()}
  @type pair :: {integer(), integer()} | [integer()]
  @type lists :: [String.t()] | [atom()] | charlist()
  @type maps :: %{a: integer()} | %{a: integer(), b: float()} | %{optional(String.t()) => :x | :y}
  @type digits :: 0 | 1 | 5
  @type callback :: (-> :ok) | atom() | port()
  @type nested :: name() | event() | :other | nil
end

defmodule Sample.Shapes do
  @type settings :: %{:name => String.t(), optional(:size) => byte(), optional(atom()) => any()}
  @type weights :: %{optional(float()) => MapSet.t(atom())}
  @type options :: keyword(integer())
  @type page(item) :: %{items: [item], next: page(item) | nil}
  @type tree(key, value) :: :leaf | {tree(key, value), key, value, tree(value, key)}
  @type phantom(_unit) :: integer()
  @type table(value) :: %{optional(String.t()) => value}
  @type json :: number() | String.t() | boolean() | nil | [json()] | table(json())
  @type filled :: {[integer(), ...], nonempty_charlist(), nonempty_binary(), <<_::128>>}
  @type filled_or_not :: {[atom(), ...] | [], [atom(), ...] | :none, <<_::8>> | <<_::16>>}
  @type circular :: circular() | integer()
  @type untyped :: %Sample.Untyped{}
  @type elsewhere :: Nowhere.t() | Sample.Paid.absent()
  @opaque hidden :: {private()}
  @typep private :: page(Sample.Paid.t())
end

defmodule Sample.Maps do
  @type id :: String.t()
  @type by_id :: %{optional(id()) => integer()}
  @type by_size :: %{optional(:small | :large) => by_size()}
  @type by_bytes :: %{optional(binary()) => atom()}
  @type any_map :: map()
  @type list_or_set :: [integer()] | MapSet.t(integer())
  @type list_or_map :: keyword(integer()) | %{optional(integer()) => integer()}
  @type struct_or_map :: Sample.Paid.t() | %{optional(atom()) => integer()}
  @type related :: integer() | Ecto.Association.NotLoaded.t()
  @type with_or_without :: %{a: 1} | %{a: 1, b: related()}
  @type loaded_or_optional :: %{a: 1, b: related()} | %{:a => 1, optional(:b) => String.t()}
  @type term_or_map :: {:a, term()} | {:a, %{optional(String.t()) => term()}}
  @type pid_or_map :: pid() | %{optional(String.t()) => term()}
end

defmodule Sample.Enums do
  @type size :: :small | :large
  @type one :: :only
  @type mixed :: :a | :b | {:c | :d, integer()}

  @spec resize(size(), :up | :down) :: :small | :large
  def resize(size, _way), do: size
end

defmodule Sample.Login do
  @derive {Inspect, except: [:password], optional: [:tries]}
  defstruct [:name, :password, tries: 0, roles: [:guest], since: ~D[2024-02-29], limit: {1.0, <<255>>}]

  @type t :: %__MODULE__{name: String.t(), password: String.t() | nil, tries: 0..9}
  @type inline :: {:ok, %__MODULE__{password: binary()}}
  @type changeset :: Ecto.Changeset.t(t())
  @type changes(data) :: Ecto.Changeset.t(data)
  @type failed :: %{__struct__: Ecto.Changeset, valid?: false, data: %__MODULE__{tries: 1}}
  @type stranger :: %{__struct__: Nowhere, password: String.t()}
end

defmodule Sample.Text do
  defstruct [:__proto__, :constructor, :"two words", :class]

  @typedoc """
  Ends */ a comment, has "quotes", `${ticks}` and a \\ backslash.
  @internal\rAfter a return,\u2028a separator and an \e[31mescape.
  """
  @type t :: %__MODULE__{
          __proto__: :"quo\"te" | :"line\nbreak" | :"*/",
          constructor: integer(),
          "two words": :"Elixir.*/".t(),
          class: boolean()
        }
  @type generic(class, s, self) :: {class, s, self}
end

defmodule Sample.Map do
  @type t :: :shadows_a_global
  @type item :: :from_a_type
end

defmodule Sample.MapItem do
  @type t :: :from_a_module
end

defmodule Sample.Forms do
  @type attrs :: %{optional(String.t() | atom()) => term()}
  @callback submitted(map()) :: :ok

  @spec submit(map()) :: String.t()
  def submit(attrs), do: inspect(attrs)

  @spec merge(attrs() | nil, %{optional(String.t()) => any()}) :: String.t()
  def merge(first, second), do: inspect(Map.merge(first || %{}, second))

  @spec submit_all([map(), ...]) :: String.t()
  def submit_all(list), do: inspect(list)

  @spec tally(%{optional(String.t()) => integer()}, %{optional(atom()) => term()}) :: :ok
  def tally(_counts, _options), do: :ok
end

defmodule Sample.Calls do
  @doc "Twice a number."
  @spec double(integer()) :: integer()
  @spec double(float()) :: float()
  def double(number), do: number * 2

  @spec first([item]) :: item when item: Sample.Unions.event()
  def first(list), do: hd(list)

  @spec first([item], item) :: item when item: var
  def first(list, default), do: List.first(list, default)

  @spec empty?(list()) :: boolean()
  def empty?(list), do: list == []

  @spec is_empty(String.t()) :: boolean()
  def is_empty(text), do: text == ""

  @spec fail!() :: no_return()
  def fail!, do: raise("failed")

  @spec __proto__() :: :ok
  def __proto__, do: :ok

  @spec unquote(:"two words")() :: :ok
  def unquote(:"two words")(), do: without_spec()

  def without_spec, do: :ok

  @spec macro() :: :ok
  defmacro macro, do: :ok
end

defmodule Sample.Defaults do
  @doc "A word, several times."
  @spec repeat(String.t(), pos_integer()) :: String.t()
  def repeat(word, times \\ 2), do: String.duplicate(word, times)

  @spec wrap(String.t(), integer(), boolean(), float()) :: {String.t(), integer(), boolean(), float()}
  def wrap(first \\ "(", number, flag \\ true, last \\ 0.5)
  def wrap(first, 0, flag, last), do: {first, 0, flag, last}
  def wrap(first, number, flag, last), do: {first, number, flag, last}

  @spec pad(1..9) :: String.t()
  @spec pad(integer(), String.t()) :: String.t()
  def pad(number, filler \\ "0"), do: String.pad_leading("#{number}", 2, filler)

  @doc "Only its middle arity has a spec."
  @spec span(integer(), float()) :: list()
  def span(from \\ 0, to, unit \\ :metres), do: [from, to, unit]

  @spec trim(String.t(), String.t()) :: String.t()
  defdelegate trim(text, filler \\ "-"), to: String

  @spec by_hand(integer(), integer()) :: integer()
  def by_hand(a, b), do: a + b
  def by_hand(text), do: by_hand(byte_size(text), hidden())

  @spec hidden(integer()) :: integer()
  defp hidden(number \\ 1), do: number
end

defmodule Sample.Renderer do
  @moduledoc "A module with only callbacks."

  @doc "Renders a page. */"
  @callback render(page :: String.t()) :: {:ok, String.t()} | {:error, :gone}
  @callback render(page :: String.t(), width :: 1..99) :: {:ok, String.t()} | {:error, :gone}
  @callback cached?(Sample.Paid.t()) :: boolean()
  @doc "Prepares the renderer."
  @callback warm_up() :: :ok
  @callback warm_up((-> :ok)) :: :ok
  @callback is_cached() :: boolean()
  @callback __proto__() :: :ok
  @callback unquote(:"two words")() :: :ok
  @macrocallback template(term()) :: Macro.t()
  @optional_callbacks render: 2, warm_up: 0, warm_up: 1, cached?: 1, __proto__: 0, template: 1
end

defmodule Sample.Store do
  @type callbacks :: :from_a_type
  @callback fetch(atom()) :: integer()

  @spec fetch(String.t()) :: float()
  def fetch(_key), do: 1.0
end

defmodule Sample.Partial do
  @type t :: :shadows_a_type_of_typescript
end
