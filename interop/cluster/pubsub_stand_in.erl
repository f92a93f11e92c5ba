%% Stands in for Phoenix.PubSub, with its functions that we call. A PubSub is a `pg` scope here.
-module('Elixir.Phoenix.PubSub').

-export([subscribe/2, broadcast/3, broadcast/4]).

%% The real one registers in a `Registry`, whose link ends the subscriber when the PubSub ends.
subscribe(PubSub, Topic) when is_binary(Topic) ->
    is_pid(whereis(PubSub)) orelse error({unknown_registry, PubSub}),
    Subscriber = self(),
    spawn(fun() ->
        [monitor(process, It) || It <- [PubSub, Subscriber]],
        receive {'DOWN', _, _, _, Reason} -> exit(Subscriber, Reason) end
    end),
    pg:join(PubSub, Topic, self()).

broadcast(_, <<"refused">>, _) ->
    {error, refused};
broadcast(PubSub, Topic, Message) when is_binary(Topic) ->
    lists:foreach(fun(Pid) -> Pid ! Message end, pg:get_members(PubSub, Topic)).

%% The real one has the dispatcher deliver the message. This one only tells which was asked for.
broadcast(PubSub, Topic, Message, Dispatcher) -> broadcast(PubSub, Topic, {Dispatcher, Message}).
