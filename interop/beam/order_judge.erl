-module(order_judge).

-export([relate/2]).

%% Maps are ordered by their keys in key order, which no operator gives directly.
relate(A, B) -> [sign(A, B), sign(#{A => 0}, #{B => 0}), A == B, A =:= B].

sign(A, B) when A < B -> -1;
sign(A, B) when A > B -> 1;
sign(_, _) -> 0.
