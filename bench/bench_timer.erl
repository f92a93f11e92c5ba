-module(bench_timer).

-export([codec/2, race/3]).

-define(NANOSECONDS_A_TURN, 60000000).

%% The nanoseconds that one call takes, measured as race.ts does: the median of the turns' means.
codec(Bytes, Rounds) ->
    Term = binary_to_term(Bytes),
    Batch = 1 + 100000 div byte_size(Bytes),
    [
        median([turn(Work, Batch, now_ns(), 0) || _ <- lists:seq(1, Rounds)])
     || Work <- [fun() -> binary_to_term(Bytes) end, fun() -> term_to_binary(Term) end]
    ].

%% The same for each of Works, which take turns. A turn has a process of its own, so that it inherits
%% no other's heap. The clock is read after each Batch of calls.
race(Works, Batch, Rounds) ->
    Times = [[turn_apart(Work, Batch) || Work <- Works] || _ <- lists:seq(1, Rounds)],
    [median([lists:nth(I, Round) || Round <- Times]) || I <- lists:seq(1, length(Works))].

turn_apart(Work, Batch) ->
    {_, Monitor} = spawn_monitor(fun() -> exit({took, turn(Work, Batch, now_ns(), 0)}) end),
    receive
        {'DOWN', Monitor, process, _, Reason} ->
            {took, Time} = Reason,
            Time
    end.

turn(Work, Batch, Start, Calls) ->
    case now_ns() - Start of
        Spent when Spent >= ?NANOSECONDS_A_TURN, Calls > 0 ->
            Spent div Calls;
        _ ->
            repeat(Work, Batch),
            turn(Work, Batch, Start, Calls + Batch)
    end.

repeat(_, 0) ->
    ok;
repeat(Work, Times) ->
    Work(),
    repeat(Work, Times - 1).

median(Times) -> lists:nth(1 + length(Times) div 2, lists:sort(Times)).

now_ns() -> erlang:monotonic_time(nanosecond).
