%% Code for the testing kit to read, in interop/hints.test.ts.
-module(subjects).
-export([code/1, padding/1, empty/0, push/2, depth/2, stall/1, slow/1]).
-export([no_tickets/0, issue/1, count/1, lucky/1, never/1]).
-export([seed/0, grow/1, height/1, start/0, total/2, wait/1]).
-export_type([pile/0, tickets/0, plant/0]).

-record(ticket, {id = persistent_term:put(ticket_issued, true)}).
-opaque plant() :: [1].
-opaque tickets() :: [#ticket{}].
-opaque pile() :: {non_neg_integer(), [integer()]}.

code(<<"x-", Rest/binary>>) when byte_size(Rest) =:= 17 -> long;
code(<<"teapot">>) -> 418;
code(_) -> none.

padding(Options) -> proplists:get_value(margin, Options, 4) + 1.

-spec empty() -> pile().
empty() -> {0, []}.

-spec push(Item, pile()) -> pile() when Item :: 1..9.
push(Item, {Count, Items}) -> {Count + 1, [Item | Items]}.

-spec depth(integer(), pile()) -> integer().
depth(Item, {_, Items}) -> length(lists:takewhile(fun(Other) -> Other =/= Item end, Items)).

stall(Items) ->
    lists:any(fun(Item) -> Item > 70 end, Items) andalso timer:sleep(infinity),
    length(Items).

slow(Milliseconds) -> timer:sleep(min(Milliseconds, 60000)), Milliseconds.

-spec no_tickets() -> tickets().
no_tickets() -> [].

-spec issue(tickets()) -> tickets().
issue(Tickets) -> [#ticket{} | Tickets].

-spec count(tickets()) -> integer().
count(Tickets) -> length(Tickets).

lucky(Text) -> erlang:phash2(Text) rem 4000 =:= 7.

never(_) -> false.

-spec seed() -> plant().
seed() -> [].

-spec grow(plant()) -> plant().
grow(Plant) -> grow(Plant).

-spec height(plant()) -> integer().
height(Plant) -> length(Plant).

start() -> {ok, spawn(fun() -> timer:sleep(infinity) end)}.

%% Nothing shows the option's type, so the kit guesses, and each guess raises.
total(_, Options) -> lists:sum(proplists:get_value(parts, Options)).

wait(_) -> timer:sleep(infinity).
