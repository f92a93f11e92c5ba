defmodule MyAppWeb.MixProject do
  use Mix.Project

  def project, do: [app: :my_app_web, version: "0.1.0", deps: [{:my_app, path: "../accounts"}]]
end
