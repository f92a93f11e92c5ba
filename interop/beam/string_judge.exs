# Calls functions of String whose arguments or results are no plain data, and tries every code point.
defmodule StringJudge do
  def splitter(string, pattern), do: string |> String.splitter(pattern) |> Enum.to_list()

  def splitter(string, pattern, options),
    do: Enum.to_list(String.splitter(string, pattern, options))

  # The pattern is the source and the flags of an expression.
  def with_regex(name, string, {source, flags}, rest) do
    apply(String, name, [string, Regex.compile!(source, flags) | rest])
  end

  # Hashes of what the functions make of each code point from `first` to `last`.
  # system/jobs/characters.js computes the same.
  def digests(first, last, graphemes, cases, forms) do
    characters = for code <- first..last, code not in 0xD800..0xDFFF, do: <<code::utf8>>

    probe = fn parts ->
      IO.iodata_to_binary(Enum.map(characters, &Enum.intersperse(parts, &1)))
    end

    {cases, forms} = {probe.(cases), probe.(forms)}

    results = [
      graphemes |> probe.() |> String.graphemes() |> Enum.join("|"),
      String.upcase(cases),
      String.downcase(cases, :greek),
      Enum.map_join(characters, &String.capitalize/1),
      Enum.map_join(characters, &String.trim/1),
      Enum.join(String.split(cases) ++ String.chunk(cases, :printable), "|")
      | Enum.map([:nfc, :nfd, :nfkc, :nfkd], &String.normalize(forms, &1))
    ]

    Enum.map(results, &:erlang.phash2/1)
  end
end
