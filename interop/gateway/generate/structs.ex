# The structs that the modules of gateway-generate.test.ts take and give.

defmodule Login do
  @derive {Inspect, except: [:password]}
  defstruct name: "ada", password: "s3cret"
  @type t :: %__MODULE__{name: String.t(), password: String.t()}
end

defmodule Page do
  defstruct items: []
  @type t(item) :: %__MODULE__{items: [item]}
end

defmodule Untyped do
  defstruct [:value]
end

# Stands in for Jason 1.4. As there, the implementation for Any derives an `encode/2` whose head
# matches the chosen fields, which without `only` are in no fixed order.
defprotocol Jason.Encoder do
  @fallback_to_any true
  def encode(value, options)
end

defimpl Jason.Encoder, for: Any do
  defmacro __deriving__(module, struct, options) do
    others = Enum.sort(Map.keys(struct), :desc) -- [:__struct__ | options[:except] || []]
    pairs = for name <- options[:only] || others, do: {name, Macro.var(name, __MODULE__)}

    quote do
      defimpl Jason.Encoder, for: unquote(module) do
        def encode(%{unquote_splicing(pairs)}, {_, _}), do: unquote(pairs)
      end
    end
  end

  def encode(_, _), do: []
end

# Stands in for the one function of Phoenix.PubSub that inference looks for.
defmodule Phoenix.PubSub do
  def subscribe(_server, _topic), do: :ok
end
