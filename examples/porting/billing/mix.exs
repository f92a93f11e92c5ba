defmodule Billing.MixProject do
  use Mix.Project

  def project, do: [app: :billing, version: "0.1.0"]
end
