defmodule Gateway.Request do
  @moduledoc false
  # Parses a body. `binary_to_term` would also inflate, and make functions, pids and structs. This
  # parser knows only numbers, binaries, lists, tuples and four atoms, so it can make nothing else.
  # The tags are those of https://www.erlang.org/doc/apps/erts/erl_ext_dist.html

  alias Gateway.Failure

  @max_depth 128
  @max_integer_bytes 64

  @doc "Gives `{digest, signature, arguments}`."
  def parse(body) do
    case term(body) do
      {digest, signature, values} = request
      when is_binary(digest) and is_binary(signature) and is_tuple(values) ->
        request

      _ ->
        malformed()
    end
  end

  def term(<<131, bytes::binary>>) do
    case next(bytes, 0) do
      {term, ""} -> term
      _ -> malformed()
    end
  end

  def term(_), do: malformed()

  def malformed, do: Failure.refuse(400, "bad_argument", "the body is not a request")

  defp next(_, depth) when depth > @max_depth,
    do: too_large("nests over #{@max_depth} levels deep")

  defp next(<<97, integer, rest::binary>>, _), do: {integer, rest}
  defp next(<<98, integer::signed-32, rest::binary>>, _), do: {integer, rest}
  defp next(<<110, size, rest::binary>>, _), do: big_integer(size, rest)
  defp next(<<111, size::32, rest::binary>>, _), do: big_integer(size, rest)
  defp next(<<70, float::float, rest::binary>>, _), do: {float, rest}
  defp next(<<109, size::32, binary::binary-size(size), rest::binary>>, _), do: {binary, rest}
  defp next(<<119, 3, "nil", rest::binary>>, _), do: {nil, rest}
  defp next(<<119, 4, "true", rest::binary>>, _), do: {true, rest}
  defp next(<<119, 5, "false", rest::binary>>, _), do: {false, rest}
  defp next(<<119, 9, "undefined", rest::binary>>, _), do: {:undefined, rest}
  defp next(<<104, size, rest::binary>>, depth), do: tuple(size, rest, depth)
  defp next(<<105, size::32, rest::binary>>, depth), do: tuple(size, rest, depth)
  defp next(<<106, rest::binary>>, _), do: {[], rest}

  defp next(<<107, size::16, bytes::binary-size(size), rest::binary>>, _),
    do: {:binary.bin_to_list(bytes), rest}

  defp next(<<108, size::32, rest::binary>>, depth) do
    case elements(rest, size, depth + 1, []) do
      {list, <<106, rest::binary>>} -> {list, rest}
      _ -> malformed()
    end
  end

  defp next(_, _), do: malformed()

  defp tuple(size, _, _) when size > 65_535, do: malformed()

  defp tuple(size, bytes, depth) do
    {list, rest} = elements(bytes, size, depth + 1, [])
    {List.to_tuple(list), rest}
  end

  # Each element takes at least a byte, so a size that is a lie costs nothing.
  defp elements(rest, 0, _, done), do: {:lists.reverse(done), rest}

  defp elements(bytes, left, depth, done) do
    {element, rest} = next(bytes, depth)
    elements(rest, left - 1, depth, [element | done])
  end

  defp big_integer(size, _) when size > @max_integer_bytes,
    do: too_large("has an integer of over #{@max_integer_bytes} bytes")

  defp big_integer(size, bytes) do
    case bytes do
      <<0, magnitude::little-size(^size)-unit(8), rest::binary>> -> {magnitude, rest}
      <<1, magnitude::little-size(^size)-unit(8), rest::binary>> -> {-magnitude, rest}
      _ -> malformed()
    end
  end

  defp too_large(reason), do: Failure.refuse(413, "too_large", "the body #{reason}")
end
