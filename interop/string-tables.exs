# Rewrites the tables in src/stdlib/string/unicode/ from the Elixir and OTP on PATH, or writes them
# into another folder:
#
#     elixir interop/string-tables.exs [FOLDER]
#
# Each fact comes from calling the function that needs it, so OTP's departures from Unicode's data
# are in the tables too. src/stdlib/string/unicode/packed.ts describes the two formats.
defmodule StringTables do
  @joiner 0x200D
  @emoji 0x1F600
  @ka 0x915
  @virama 0x94D
  @regional 0x1F1E6
  @lead 0x1100
  @vowel 0x1161
  @trail 0x11A8

  def write(folder) do
    for {name, text} <- [grapheme: graphemes(), case: cases(), normalization: normal_forms()] do
      File.write!(Path.join(folder, "#{name}-table.ts"), text)
    end
  end

  defp header(unicode) do
    """
    // Written by interop/string-tables.exs from Elixir #{System.version()} on OTP #{System.otp_release()}. The data is that of
    // Unicode #{elem(unicode, 0)}, by the Unicode Consortium. `packed.ts` describes the formats.
    """
  end

  defp graphemes do
    kinds = Enum.group_by(facts(&kind/1), &elem(&1, 1), &elem(&1, 0))
    rows = for {kind, codes} <- Enum.sort(kinds), do: ~s(  #{kind}: "#{runs(codes)}",\n)

    """
    #{header(:unicode_util.spec_version())}
    /** Runs of the code points that have a part in the rules for graphemes, by their kind. */
    // biome-ignore format: one kind on each line
    export const GRAPHEME_KINDS = {
    #{rows}};
    """
  end

  # A code point's kind shows in which neighbours it makes one grapheme with.
  defp kind(code) do
    cond do
      code == @joiner -> :joiner
      joined?([?a, code]) -> if joined?([@ka, code, @ka]), do: :linker, else: :mark
      not joined?([code, 0x301]) -> :control
      joined?([code, ?a]) -> :prepend
      joined?([@emoji, @joiner, code]) -> :pictograph
      joined?([@ka, @virama, code]) -> :consonant
      joined?([@regional, code]) -> :regional
      joined?([@trail, code]) -> :trail
      joined?([@lead, code]) -> hangul_kind(code)
      true -> nil
    end
  end

  defp hangul_kind(code) do
    cond do
      joined?([code, @lead]) -> :lead
      joined?([@vowel, code]) -> :vowel
      true -> :syllable
    end
  end

  defp joined?(codes), do: match?([_], :unicode_util.gc(codes))

  defp cases do
    upper = &on_text(&1, fn text -> String.upcase(text) end)
    lower = &on_text(&1, fn text -> String.downcase(text) end)
    title = &List.flatten(:string.titlecase([&1]))
    contexts = Enum.group_by(facts(&sigma_context/1), &elem(&1, 1), &elem(&1, 0))

    header(String.Unicode.version()) <>
      constant("UPPER_CASE", "Mappings to upper case.", mappings(changes(upper))) <>
      constant("LOWER_CASE", "Mappings to lower case.", mappings(changes(lower))) <>
      constant(
        "TITLE_CASE",
        "Mappings to title case, where that is not upper case. These are OTP's, of Unicode #{elem(:unicode_util.spec_version(), 0)}.",
        mappings(changes(title, upper))
      ) <>
      constant("CASED", "Runs of the letters that have case.", runs(contexts.cased)) <>
      constant(
        "CASE_IGNORABLE",
        "Runs of what is passed over in the search for such a letter beside a sigma.",
        runs(contexts.ignorable)
      )
  end

  defp on_text(code, change), do: for(<<one::utf8 <- change.(<<code::utf8>>)>>, do: one)

  defp sigma_context(code) do
    cond do
      final_sigma?(<<code::utf8, ?a>>) -> nil
      final_sigma?(<<code::utf8>>) -> :ignorable
      true -> :cased
    end
  end

  defp final_sigma?(rest), do: match?("ας" <> _, String.downcase("ΑΣ" <> rest, :greek))

  defp normal_forms do
    nfd = &List.flatten(:unicode_util.nfd([&1]))
    nfkd = &List.flatten(:unicode_util.nfkd([&1]))
    nfc = &List.flatten(:unicode_util.nfc(&1))
    # Hangul's syllables are taken apart and put together by arithmetic.
    canonical = Enum.reject(changes(nfd), fn {code, _} -> code in 0xAC00..0xD7A3 end)
    {composed, excluded} = Enum.split_with(canonical, fn {code, _} -> nfc.([code]) == [code] end)

    pairs =
      for {code, parts} <- composed do
        [base] = nfc.(Enum.drop(parts, -1))
        {code, [base, List.last(parts)]}
      end

    classes = facts(&with(0 <- :unicode_util.lookup(&1).ccc, do: nil))
    classes = Enum.group_by(classes, &elem(&1, 1), &elem(&1, 0))
    rows = for {class, codes} <- Enum.sort(classes), do: ~s(  [#{class}, "#{runs(codes)}"],\n)

    header(:unicode_util.spec_version()) <>
      constant(
        "COMPOSED",
        "Mappings of characters to the pairs that compose them.",
        mappings(pairs)
      ) <>
      constant(
        "NEVER_COMPOSED",
        "Mappings of the other characters that NFD takes apart.",
        mappings(excluded)
      ) <>
      constant(
        "COMPATIBLE",
        "Mappings to NFKD, where that is not NFD.",
        mappings(changes(nfkd, nfd))
      ) <>
      """

      /** Runs of the marks in each canonical combining class. */
      // biome-ignore format: one class on each line
      export const COMBINING_CLASSES: readonly (readonly [rank: number, runs: string])[] = [
      #{rows}];
      """
  end

  # Each code point for which `fact` gives something, with what it gives.
  defp facts(fact) do
    for range <- [0..0xD7FF, 0xE000..0x10FFFF],
        code <- range,
        found = fact.(code),
        do: {code, found}
  end

  defp changes(change, usual \\ &[&1]) do
    facts(fn code ->
      changed = change.(code)
      if changed != usual.(code), do: changed
    end)
  end

  defp constant(name, comment, text) do
    ~s(\n/** #{comment} */\nexport const #{name}: string =\n  "#{text}";\n)
  end

  defp runs(codes) do
    codes
    |> Enum.with_index()
    |> Enum.chunk_by(fn {code, i} -> code - i end)
    |> Enum.flat_map_reduce(0, fn [{first, _} | _] = run, next ->
      {[first - next, length(run)], first + length(run)}
    end)
    |> elem(0)
    |> digits(" ")
  end

  defp mappings(changes) do
    changes
    |> Enum.reduce([], &add_to_series/2)
    |> Enum.reverse()
    |> Enum.map_reduce(0, fn {first, count, stride, targets}, previous ->
      head = if count == 1, do: [first - previous], else: [first - previous, count, stride]
      {digits(head, ":") <> " " <> digits(targets, " "), first}
    end)
    |> elem(0)
    |> Enum.join(",")
  end

  defp add_to_series({code, [target | rest]}, [{first, count, stride, [start | rest]} | done])
       when code - first == target - start and (count == 1 or code == first + count * stride) do
    [{first, count + 1, div(code - first, count), [start | rest]} | done]
  end

  defp add_to_series({code, targets}, done), do: [{code, 1, 1, targets} | done]

  defp digits(numbers, joiner) do
    Enum.map_join(numbers, joiner, &String.downcase(Integer.to_string(&1, 36)))
  end
end

StringTables.write(
  List.first(System.argv(), Path.expand("../src/stdlib/string/unicode", __DIR__))
)
