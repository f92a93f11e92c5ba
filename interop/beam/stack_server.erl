%% A server for the tests of agreeOnServer. It has a name, so two cannot run at once, and it traps
%% exits, so only a real stop ends it. test/support/stack.ts is its port.
-module(stack_server).
-behaviour(gen_server).

-export([start_link/1, start_unlinked/0, start_plain/0, push/2, pop/1, drop/1, sum/1, store/3, fetch/2]).
-export([start_slowly/0, retire/1, refuse/1, spin/1, nap/2, count/0]).
-export([init/1, handle_call/3, handle_cast/2, terminate/2]).

start_link(Items) -> gen_server:start_link({local, ?MODULE}, ?MODULE, Items, []).

start_unlinked() -> gen_server:start({local, ?MODULE}, ?MODULE, [], []).

start_slowly() -> timer:sleep(60), start_link([]).

%% A process that knows nothing of OTP.
start_plain() -> {ok, spawn(fun() -> register(?MODULE, self()), timer:sleep(infinity) end)}.

push(Server, Item) -> gen_server:cast(Server, {push, Item}).
%% Both crash the server if the stack is empty.
pop(Server) -> gen_server:call(Server, pop).
drop(Server) -> gen_server:cast(Server, drop).
sum(Server) -> gen_server:call(Server, sum).
store(Server, Key, Value) -> gen_server:call(Server, {store, Key, Value}).
fetch(Server, Key) -> gen_server:call(Server, {fetch, Key}).
%% Replies, and then stops in good order.
retire(Server) -> gen_server:call(Server, retire).
%% Raises in the caller, and leaves the server as it is.
refuse(_) -> error(refused).
spin(Server) -> gen_server:call(Server, spin, infinity).
nap(_, Milliseconds) -> timer:sleep(Milliseconds).

%% How many servers have started, and how many have run their terminate.
count() -> [length([x || {{Event, _}, _} <- persistent_term:get(), Event =:= E]) || E <- [up, down]].

init(Items) when is_list(Items) ->
    process_flag(trap_exit, true),
    persistent_term:put({up, self()}, true),
    {ok, {Items, #{}}};
init(_) ->
    ignore.

handle_call(pop, _, {Items, Map}) -> {reply, hd(Items), {tl(Items), Map}};
handle_call(sum, _, {Items, _} = State) -> {reply, lists:sum(Items), State};
handle_call({store, Key, Value}, _, {Items, Map}) -> {reply, ok, {Items, Map#{Key => Value}}};
handle_call({fetch, Key}, _, {_, Map} = State) -> {reply, maps:get(Key, Map, nil), State};
handle_call(retire, _, State) -> {stop, normal, ok, State};
handle_call(spin, From, State) -> handle_call(spin, From, State).

handle_cast({push, Item}, {Items, Map}) -> {noreply, {[Item | Items], Map}};
handle_cast(drop, {Items, Map}) -> {noreply, {tl(Items), Map}}.

terminate(_, _) -> persistent_term:put({down, self()}, true).
