%% Stands in for Phoenix.PubSub, with its two functions that we call. A PubSub is a `pg` scope here.
-module('Elixir.Phoenix.PubSub').

-export([subscribe/2, broadcast/3]).

subscribe(PubSub, Topic) when is_binary(Topic) ->
    is_pid(whereis(PubSub)) orelse error({unknown_registry, PubSub}),
    pg:join(PubSub, Topic, self()).

broadcast(_, <<"refused">>, _) ->
    {error, refused};
broadcast(PubSub, Topic, Message) when is_binary(Topic) ->
    lists:foreach(fun(Pid) -> Pid ! Message end, pg:get_members(PubSub, Topic)).
