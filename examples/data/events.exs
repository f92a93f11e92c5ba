# Writes events.log, as a service would for an audit trail: elixir examples/data/events.exs
file = Path.join(__DIR__, "events.log")
File.rm(file)
{:ok, log} = :disk_log.open(name: :events, file: String.to_charlist(file))

:ok =
  :disk_log.log_terms(log, [
    {:placed, %{order: 1, total: 29.0}},
    {:placed, %{order: 2, total: 4.5}},
    {:cancelled, %{order: 1, reason: "too late"}}
  ])

:ok = :disk_log.close(log)
