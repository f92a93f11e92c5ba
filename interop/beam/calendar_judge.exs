defmodule CalendarJudge do
  def shift_by_text(naive, text), do: NaiveDateTime.shift(naive, Duration.from_iso8601!(text))
end
