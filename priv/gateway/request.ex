defmodule Gateway.Request do
  @moduledoc false
  # Parses a body. `binary_to_term` would also inflate, and make functions, pids and structs. This
  # parser knows only what JSON has, and binaries, so it can make nothing else. The tags are those of
  # https://www.erlang.org/doc/apps/erts/erl_ext_dist.html

  alias Gateway.Failure

  @max_depth 128
  @max_integer_bytes 64

  @doc "Gives `{digest_of_arguments, digest_of_result, signature, arguments}`."
  def parse(<<131, 104, 4, bytes::binary>>) do
    with <<109, a::32, args::binary-size(a), 109, b::32, result::binary-size(b), 109, c::32,
           signature::binary-size(c), rest::binary>> <- bytes,
         {values, ""} when is_list(values) <- next(rest, 0) do
      {args, result, signature, values}
    else
      _ -> malformed()
    end
  end

  def parse(_), do: malformed()

  def signature(bytes) do
    with <<131, rest::binary>> <- bytes, {[kind, result, types], ""} <- next(rest, 0) do
      {kind, result, types}
    else
      _ -> malformed()
    end
  end

  def malformed, do: Failure.refuse(400, "bad_argument", "the body is not a request")

  defp next(<<_, _::binary>>, depth) when depth > @max_depth,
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
  defp next(<<116, size::32, rest::binary>>, depth), do: entries(rest, size, depth + 1, [])
  defp next(<<108, size::32, rest::binary>>, depth), do: elements(rest, size, depth + 1, [])
  defp next(<<106, rest::binary>>, _), do: {[], rest}

  defp next(<<107, size::16, bytes::binary-size(size), rest::binary>>, depth)
       when depth < @max_depth,
       do: {:binary.bin_to_list(bytes), rest}

  defp next(_, _), do: malformed()

  # Each part takes at least a byte, so a size that is a lie costs nothing.
  defp elements(<<106, rest::binary>>, 0, _, done), do: {:lists.reverse(done), rest}

  defp elements(bytes, left, depth, done) when left > 0 do
    {element, rest} = next(bytes, depth)
    elements(rest, left - 1, depth, [element | done])
  end

  defp elements(_, _, _, _), do: malformed()

  # A key is text, so a map is never a struct.
  defp entries(<<109, size::32, key::binary-size(size), bytes::binary>>, left, depth, done)
       when left > 0 do
    {value, rest} = next(bytes, depth)
    if not is_binary(:unicode.characters_to_binary(key, :utf8)), do: malformed()
    entries(rest, left - 1, depth, [{key, value} | done])
  end

  defp entries(rest, 0, _, done) do
    map = :maps.from_list(done)
    if map_size(map) == length(done), do: {map, rest}, else: malformed()
  end

  defp entries(_, _, _, _), do: malformed()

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
