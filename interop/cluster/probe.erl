%% A server that does what each request says, and what the tests need a BEAM caller to do.
-module(probe).
-behaviour(gen_server).

-export([start/1, start_unlinked/2, in_parallel/3, caught/3, whereis_name/1, linked_exit/1]).
-export([start_load/3, stop_load/1, sleep_as/1, print_for_ever/0, scripts/0]).
-export([init/1, handle_call/3, handle_cast/2, handle_info/2]).

start(Name) -> element(2, {ok, _} = gen_server:start(Name, ?MODULE, [], [])).

%% Starts what offers only `start_link`, so that it outlives the caller.
start_unlinked(Module, Args) ->
    {ok, Pid} = apply(Module, start_link, Args),
    unlink(Pid),
    Pid.

%% Applies a function to each list of arguments, all at once.
in_parallel(Module, Function, ArgLists) ->
    Runs = [spawn_monitor(fun() -> exit({done, apply(Module, Function, A)}) end) || A <- ArgLists],
    [
        receive
            {'DOWN', Monitor, _, _, Reason} -> element(2, {done, _} = Reason)
        end
     || {_, Monitor} <- Runs
    ].

%% The outcome of a call, and the messages that it left behind.
caught(Module, Function, Args) ->
    Outcome =
        try apply(Module, Function, Args) of
            Value -> {return, Value}
        catch
            Kind:Reason -> {Kind, Reason}
        end,
    timer:sleep(100),
    {Outcome, element(2, process_info(self(), messages))}.

linked_exit(Reason) ->
    spawn_link(fun() -> exit(Reason) end),
    timer:sleep(infinity).

sleep_as(Name) ->
    register(Name, self()),
    timer:sleep(infinity).

print_for_ever() ->
    io:put_chars("."),
    print_for_ever().

%% The processes that run in Erlang's interpreter for another node, and those that they have started.
scripts() ->
    [Pid || Pid <- processes(), is_script(process_info(Pid, [initial_call, current_stacktrace]))].

is_script([{_, {erpc, _, _}}, {_, Stack}]) -> lists:keymember(erl_eval, 1, Stack);
is_script([_, {_, Stack}]) -> lists:keymember(prim_eval, 1, Stack) orelse lists:keymember('Elixir.Rows', 1, Stack);
is_script(undefined) -> false.

%% As a registry for `{via, probe, {key, Name}}`.
whereis_name({key, Name}) -> whereis(Name).

%% Starts processes that each call one member of a group after another, with no timeout.
start_load(Scope, Group, Count) ->
    [spawn(fun() -> load(Scope, Group, []) end) || _ <- lists:seq(1, Count)].

%% How many calls were answered and how many failed, and the answers that were another call's.
stop_load(Loaders) ->
    Outcomes = lists:append([gen_server:call(Loader, stop, infinity) || Loader <- Loaders]),
    Count = fun(Kind) -> length([O || O <- Outcomes, O =:= Kind]) end,
    [Count(answered), Count(failed), [Answer || {wrong, Answer} <- Outcomes]].

load(Scope, Group, Outcomes) ->
    Members = pg:get_members(Scope, Group),
    Member = lists:nth(rand:uniform(length(Members)), Members),
    Id = -erlang:unique_integer([positive]),
    Outcome =
        try gen_server:call(Member, {echo_after, 20, Id}, infinity) of
            Id -> answered;
            Other -> {wrong, Other}
        catch
            exit:_ -> failed
        end,
    receive
        {'$gen_call', From, stop} -> gen_server:reply(From, [Outcome | Outcomes])
    after 0 -> load(Scope, Group, [Outcome | Outcomes])
    end.

init([]) -> {ok, []}.

handle_call({echo, Term}, _, Seen) ->
    {reply, Term, Seen};
handle_call({echo_after, Milliseconds, Term}, From, Seen) ->
    erlang:send_after(Milliseconds, self(), {reply, From, Term}),
    {noreply, Seen};
handle_call({echo_by_hand, Term}, {Pid, Tag}, Seen) ->
    Pid ! {Tag, Term},
    {noreply, Seen};
handle_call({bytes, Count}, _, Seen) ->
    {reply, binary:copy(<<255>>, Count), Seen};
handle_call({apply, Module, Function, Args}, _, Seen) ->
    {reply, apply(Module, Function, Args), Seen};
handle_call({stop, Reason}, _, Seen) ->
    {stop, {shutdown, Reason}, Seen};
handle_call(seen, _, Seen) ->
    {reply, lists:reverse(Seen), []}.

handle_cast(Message, Seen) -> {noreply, [{cast, Message} | Seen]}.

handle_info({reply, From, Term}, Seen) ->
    gen_server:reply(From, Term),
    {noreply, Seen};
handle_info(Message, Seen) ->
    {noreply, [{info, Message} | Seen]}.
