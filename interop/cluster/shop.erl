%% An application that takes a while to stop, and work that tells how far it got.
-module(shop).
-behaviour(application).

-export([boot/0, start/2, stop/1, work/2, transfer/2, watch/1, count_for_ever/1, note/1, notes/0]).
-export([repeat/4, rows_after/1, log/2, start_supervised/1, start_link/1, init/1]).

boot() ->
    ok = application:load({application, shop, [{mod, {?MODULE, []}}]}),
    application:start(shop).

start(_, _) -> {ok, spawn_link(fun() -> register(shop, self()), timer:sleep(infinity) end)}.

%% As in a real application, calls fail for some time before the node goes.
stop(_) -> timer:sleep(700).

%% Tells the ledger each time that it runs.
work(Ledger, Id) ->
    Ledger ! Id,
    timer:sleep(10),
    is_pid(whereis(shop)) orelse error(stopped),
    node().

%% Prints between its two steps, which fails if its group leader has gone.
transfer(Id, Milliseconds) ->
    try
        note({Id, debit}),
        timer:sleep(Milliseconds),
        io:put_chars("half-way\n"),
        note({Id, credit})
    after
        note({Id, cleanup})
    end.

note(Note) -> gen_server:cast(notes, Note).

notes() -> [Note || {cast, Note} <- gen_server:call(notes, seen)].

%% Subscribes its caller, as a context's function does.
watch(<<"forbidden">>) -> {error, unauthorized};
watch(Topic) -> 'Elixir.Phoenix.PubSub':subscribe('Elixir.Shop.PubSub', Topic).

count_for_ever(Count) ->
    'Elixir.Phoenix.PubSub':broadcast('Elixir.Shop.PubSub', <<"counts">>, Count),
    timer:sleep(2),
    count_for_ever(Count + 1).

rows_after(Milliseconds) ->
    timer:sleep(Milliseconds),
    [1000, 2000].

repeat(Count, Module, Function, Args) ->
    lists:foreach(fun(_) -> apply(Module, Function, Args) end, lists:seq(1, Count)).

%% As a handler of the logger, it notes each event under its own id.
log(#{msg := {string, Text}}, #{id := Id}) -> note({Id, Text});
log(_, _) -> ok.

%% A supervisor whose only child is a process of another node.
start_supervised(Pid) ->
    {ok, Supervisor} = supervisor:start_link(?MODULE, Pid),
    unlink(Supervisor),
    Supervisor.

init(Pid) -> {ok, {#{}, [#{id => child, start => {?MODULE, start_link, [Pid]}, shutdown => 60000}]}}.

start_link(Pid) ->
    link(Pid),
    {ok, Pid}.
