# Writes stock.dets, as a service would to keep a table across restarts: elixir examples/data/stock.exs
file = Path.join(__DIR__, "stock.dets")
File.rm(file)
{:ok, table} = :dets.open_file(:stock, file: String.to_charlist(file))

:ok = :dets.insert(table, [{"tea", 100}, {"pot", 3}, {"cup", 0}])
98 = :dets.update_counter(table, "tea", -2)
:ok = :dets.delete(table, "cup")
:ok = :dets.close(table)
