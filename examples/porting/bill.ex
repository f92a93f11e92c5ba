defmodule Bill do
  @doc "Splits an amount in cents into equal shares and what is left over. A refund is negative."
  def split(cents, people), do: {div(cents, people), rem(cents, people)}
end
