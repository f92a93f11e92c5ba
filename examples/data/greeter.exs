# Writes Elixir.Greeter.beam: elixir examples/data/greeter.exs
source = """
defmodule Greeter do
  @moduledoc "Says hello."

  def greet(name), do: "Hello, " <> name
end
"""

[{Greeter, bytes}] = Code.compile_string(source, "/greeter.ex")
File.write!(Path.join(__DIR__, "Elixir.Greeter.beam"), bytes)
