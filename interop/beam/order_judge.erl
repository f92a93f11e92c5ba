-module(order_judge).

-export([relate/2]).

%% No operator gives the order of map keys.
relate(A, B) -> [sign(A, B), sign(erts_internal:cmp_term(A, B), 0), A == B, A =:= B].

sign(A, B) when A < B -> -1;
sign(A, B) when A > B -> 1;
sign(_, _) -> 0.
