defmodule ShopWeb.Router do
  @moduledoc "Does by hand what Phoenix's router does. docs/gateway.md shows that one."
  import Plug.Conn
  alias ShopWeb.Api.Gateway

  def init(_), do: Gateway.init(context: {ShopWeb.Auth, :scope})

  def call(conn, gateway) do
    case conn.path_info do
      ["api" | name] -> Gateway.call(%{conn | path_info: name}, gateway)
      ["log-in", user] when user in ["ada", "bob"] -> log_in(conn, user)
      ["page.js"] -> send_static(conn, "page.js", "text/javascript")
      [] -> send_static(conn, "index.html", "text/html")
      _ -> send_resp(conn, 404, "Not found")
    end
  end

  defp log_in(conn, user) do
    cookie = "shop_token=#{user}-token; Path=/; HttpOnly; SameSite=Lax"
    conn |> merge_resp_headers([{"set-cookie", cookie}, {"location", "/"}]) |> send_resp(303, "")
  end

  defp send_static(conn, file, type) do
    headers = [{"content-type", type}, {"content-security-policy", "script-src 'self'"}]
    body = File.read!(Application.app_dir(:shop, ["priv", "static", file]))
    conn |> merge_resp_headers(headers) |> send_resp(200, body)
  end
end
