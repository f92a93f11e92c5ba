-module(order_judge).

-export([relate/2]).

%% No operator gives the order of map keys, but erts_internal:cmp_term does.
relate(A, B) ->
    Value = sign(settle(A, value), settle(B, value)),
    Strict = sign(erts_internal:cmp_term(settle(A, key), settle(B, key)), 0),
    [Value, Strict, A == B, A =:= B].

sign(A, B) when A < B -> -1;
sign(A, B) when A > B -> 1;
sign(_, _) -> 0.

%% From OTP 26, key order compares two small maps by walking their atom keys in the order of the
%% atom table, which differs from run to run. An atom inside a tuple is compared by name, so
%% wrapping the keys of each map that is compared as a key gives the order that OTP 25 has.
settle([Head | Tail], As) ->
    [settle(Head, As) | settle(Tail, As)];
settle(Tuple, As) when is_tuple(Tuple) ->
    list_to_tuple(settle(tuple_to_list(Tuple), As));
settle(Map, As) when is_map(Map) ->
    maps:from_list([{wrap(settle(K, key), As), settle(V, As)} || {K, V} <- maps:to_list(Map)]);
settle(Other, _) ->
    Other.

wrap(Key, key) -> {Key};
wrap(Key, value) -> Key.
