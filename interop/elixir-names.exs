# Rewrites src/text/elixir/name-table.ts from the Elixir on PATH:
#
#     elixir interop/elixir-names.exs
#
# It asks the tokenizer, because making an atom of every probe would fill the atom table.

name? = fn characters -> match?({_, _, [], _, _, _}, String.Tokenizer.tokenize(characters)) end

# One letter of each script that a name can be written in.
scripts = ~c"aαжա\u05D0\u0628\u0780कকਕકକகకಕകකกກཀကაሀកあ가"

classes =
  for code <- 0x80..0x10FFFF, code not in 0xD800..0xDFFF, code != ?µ, name?.([?_, code]) do
    bits = for {letter, i} <- Enum.with_index(scripts), name?.([letter, code]), do: 2 ** i
    if bits == [], do: raise("add a letter of the script of #{inspect(<<code::utf8>>)}")
    {{name?.([code]), Enum.sum(bits)}, code}
  end

runs = fn codes ->
  codes
  |> Enum.with_index()
  |> Enum.chunk_by(fn {code, i} -> code - i end)
  |> Enum.map_reduce(0, fn [{first, _} | _] = run, next ->
    {[first - next, length(run)], first + length(run)}
  end)
  |> elem(0)
  |> List.flatten()
  |> Enum.map_join(" ", &String.downcase(Integer.to_string(&1, 36)))
end

rows =
  for {{starts, bits}, codes} <- Enum.sort(Enum.group_by(classes, &elem(&1, 0), &elem(&1, 1))) do
    ~s(  [#{starts}, 0x#{String.downcase(Integer.to_string(bits, 16))}, "#{runs.(codes)}"],\n)
  end

File.write!(Path.expand("../src/text/elixir/name-table.ts", __DIR__), """
// Written by interop/elixir-names.exs from Elixir #{System.version()}, which follows the identifier
// profile of Unicode #{elem(String.Unicode.version(), 0)} (UTS #39, by the Unicode Consortium).

/**
 * The characters beyond ASCII that an unquoted atom can hold, in classes: whether they can start
 * one, a bit for each script that they go with (the lowest is Latin), and their code points as
 * alternating counts, in base 36, of those to skip and those to take.
 */
// biome-ignore format: one class on each line
export const NAME_CLASSES: readonly (readonly [starts: boolean, scripts: number, runs: string])[] = [
#{rows}];
""")
