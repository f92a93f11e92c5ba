defmodule ShopWeb.Auth do
  @moduledoc "Says who is calling. A real application keeps random tokens in its database."

  @users %{"ada-token" => "ada", "bob-token" => "bob"}

  def scope(conn) do
    with {:ok, user} <- Map.fetch(@users, bearer_token(conn) || cookie_token(conn)) do
      {:ok, %{user: user}}
    end
  end

  defp bearer_token(conn) do
    case Plug.Conn.get_req_header(conn, "authorization") do
      ["Bearer " <> token] -> token
      _ -> nil
    end
  end

  defp cookie_token(conn) do
    cookies = Enum.flat_map(Plug.Conn.get_req_header(conn, "cookie"), &String.split(&1, "; "))
    List.first(for "shop_token=" <> token <- cookies, do: token)
  end
end
