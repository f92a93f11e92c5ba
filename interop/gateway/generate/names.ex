# Names that would be code, or would clash with some, if a generator did not keep them text.

defmodule Odd do
  @quoting ["a\"b", "a'b", "a`${b}`", "a\\", "a\#{raise 1}", "a*/b", "/*", "a\"\"\"", "?", "a: b"]
  @lines ["a\nb", "a\r\nb", "a\u2028b", "a\u0085b", "a\u202Eb", "a\u2066b", "a\0b", "\uFEFFa"]
  @comments ["@ts-expect-error", String.duplicate("a", 92) <> ", @ts-expect-error", "# a"]
  @urls ["a/b", "a/1", "a%2Fb", "a#b", "...", "$&", " "]
  @objects ~w(with then new constructor prototype toString valueOf hasOwnProperty length 0 1 -1)
  @generated ~w(Results Gateway Client Promise gateway input member value row field READERS)
  @javascript ~w(class default function this await yield import typeof undefined null get readonly)
  @elixir ~w(do end fn when nil true false not in unquote super quote & % %{} {} <<>> + :: Elixir)
  @others ["Elixir.Results.a", "a Results.b", "é", "日本", "😀", "a_b", "aB", "a?", "a!", "is_a"]
  @long [String.duplicate("a", 255), String.duplicate("ab_", 85), String.duplicate("😀", 60)]

  def names do
    @quoting ++ @lines ++ @comments ++ @urls ++ @objects ++ @generated ++
      @javascript ++ @elixir ++ @others ++ @long
  end

  @doc "A function's name cannot start with `_`, and the other names can."
  def keys, do: ["__proto__", "_", "", "__MODULE__" | names()]

  @doc "In a union of atoms, these three are not names."
  def values, do: keys() -- ~w(nil true false)

  def atoms(names), do: Enum.map(names, &String.to_atom/1)
  def union(types), do: Enum.reduce(types, &{:|, [], [&1, &2]})
  def doc, do: Enum.join(["*/ throw 1; /*", "\n};", "@deprecated" | names()], "\n") <> <<255>>
end

defmodule Odd.Functions do
  # In the head of a function, `when` would start a guard.
  for name <- Odd.atoms(Odd.names() -- ~w(when)) do
    @doc Odd.doc()
    def unquote(name)(_), do: unquote(Atom.to_string(name))
  end
end

defmodule Odd.Row do
  defstruct Odd.atoms(Odd.keys())
  @type t :: %__MODULE__{unquote_splicing(for key <- Odd.atoms(Odd.keys()), do: {key, quote(do: String.t())})}
end

defmodule Odd.Values do
  keys = Odd.atoms(Odd.keys())
  text = quote(do: String.t())
  optional = &{{:optional, [], [&1]}, &2}

  def __gateway__, do: [fields: %{Odd.Row => unquote(keys)}]

  @typedoc Odd.doc()
  @type name :: unquote(Odd.union(Odd.atoms(Odd.values())))
  @type needed :: %{unquote_splicing(for key <- keys, do: {key, text})}
  @type wanted :: %{unquote_splicing(for key <- keys, do: optional.(key, text))}
  @type keyed :: %{optional(name) => String.t()}
  @type tagged :: unquote(Odd.union(for key <- Odd.atoms(Odd.values()), do: {key, text}))

  # Each gives back its argument, and what Elixir sees as the names in it.
  @spec names(any, [name]) :: {[name], [String.t()]}
  def names(_, names), do: {names, Enum.map(names, &Atom.to_string/1)}

  @spec tagged(any, [tagged]) :: {[tagged], [String.t()]}
  def tagged(_, pairs), do: {pairs, for({key, _} <- pairs, do: Atom.to_string(key))}

  for {function, type} <- [needed: quote(do: needed), wanted: quote(do: wanted), keyed: quote(do: keyed), row: quote(do: Odd.Row.t())] do
    @spec unquote(function)(any, unquote(type)) :: {unquote(type), [{String.t(), String.t()}]}
    def unquote(function)(_, map),
      do: {map, for({key, value} <- Map.to_list(map), key != :__struct__, do: {Atom.to_string(key), value})}
  end

  # Inference takes these keys from the patterns, as binaries.
  def texts(_, %{unquote_splicing(for key <- Odd.keys(), do: {key, key})}),
    do: %{unquote_splicing(for key <- Odd.keys(), do: {key, key})}
end

defmodule Odd.Types do
  # Those that are left out mean something of their own in a typespec.
  names = Odd.atoms(Odd.names() -- ~w(function ... when nil true false fn unquote % %{} {} <<>> + :: in not &))
  types = for name <- names, do: {name, [], []}
  # The compiler adds to a variable's name, which must then still fit in an atom.
  parameters = for name <- names, do: Macro.var(:"#{String.slice(to_string(name), 0, 240)}", nil)

  for type <- types, do: @type(unquote(type) :: {1..9})

  @spec echo(any, unquote_splicing(types)) :: {unquote_splicing(types)}
  def echo(_, unquote_splicing(parameters)), do: {unquote_splicing(parameters)}
end

# Structs with the names that the generated files use, and with names that are no alias.
modules =
  [Results, Results.Row, Gateway, Gateway.Call, Client, Promise, READERS, SIGNATURES, Reader] ++
    Odd.atoms(["Elixir.a\"\#{b}\n*", "Elixir.Elixir.A", "@ts-expect-error", "__proto__"])

for module <- modules do
  defmodule module do
    defstruct [:n]
    @type t :: %__MODULE__{n: 1..99}
  end
end

# The module itself has the names of the two aliases in its gateway.
for api <- [Gateway.Api, Results.Api] do
  defmodule api do
    types = for module <- modules, do: quote(do: unquote(module).t())

    def __gateway__, do: [fields: Map.new(unquote(modules), &{&1, [:n]})]

    @spec echo(any, {unquote_splicing(types)}) :: {unquote_splicing(types)}
    def echo(_, structs), do: structs
  end
end
