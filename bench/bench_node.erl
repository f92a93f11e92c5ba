%% Both ends of the benchmark of distribution: a server, and the loads that a BEAM puts on one.
-module(bench_node).
-behaviour(gen_server).

-export([start/0, time/4, init/1, handle_call/3, handle_cast/2, handle_info/2]).

start() -> gen_server:start({local, echo}, ?MODULE, 0, []).

%% The microseconds that a load of `Count` messages to `Node` takes.
time(Load, Node, Message, Count) ->
    element(1, timer:tc(fun() -> run(Load, Node, Message, Count) end)).

run(sequential, Node, Message, Count) ->
    repeat(Count, fun() -> Message = gen_server:call({echo, Node}, Message) end);
run(concurrent, Node, Message, Count) ->
    Caller = fun() -> run(sequential, Node, Message, Count div 64) end,
    Monitors = [element(2, spawn_monitor(Caller)) || _ <- lists:seq(1, 64)],
    [
        receive
            {'DOWN', Monitor, _, _, Reason} -> normal = Reason
        end
     || Monitor <- Monitors
    ];
run(one_way, Node, Message, Count) ->
    repeat(Count, fun() -> {echo, Node} ! Message end),
    Count = gen_server:call({echo, Node}, count, infinity);
run(rpc, Node, Message, Count) ->
    repeat(Count, fun() -> Message = erpc:call(Node, erlang, hd, [[Message]], 5000) end).

repeat(0, _) ->
    ok;
repeat(Count, Work) ->
    Work(),
    repeat(Count - 1, Work).

init(Count) -> {ok, Count}.

handle_call(count, _, Count) -> {reply, Count, 0};
handle_call(Message, _, Count) -> {reply, Message, Count}.

handle_cast(_, Count) -> {noreply, Count}.

handle_info(_, Count) -> {noreply, Count + 1}.
