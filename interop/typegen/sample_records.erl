-module(sample_records).

-export([origin/0]).
-export_type([point/0, shape/0, unit/0, sizes/0]).

-record(point, {x = 0 :: integer(), y = 0 :: integer(), label}).
-record(chain, {at :: #point{}, next :: #chain{} | undefined}).
-record(labelled, {tag :: atom()}).
-record(empty, {}).

-type point() :: #point{}.
-type shape() :: #chain{} | #labelled{} | #empty{}.
-type unit() :: #point{x :: -1..1, y :: $a}.
-type sizes() :: {0..(1 bsl 8 - 1), <<_:16, _:_*8>>, <<_:3>>}.

-callback moved(point()) -> ok.
-callback stopped() -> ok.
-optional_callbacks([stopped/0]).

-spec origin() -> point().
origin() -> #point{}.
