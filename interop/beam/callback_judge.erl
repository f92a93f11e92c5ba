%% The callbacks that checks of the standard library pass, and a judge that notes each call of them.
%% interop/callbacks.ts has the same ones.
-module(callback_judge).

-export([call/3, callback/1]).

%% The result, and the arguments of each call of a callback, in order.
call(Module, Name, Args) ->
    put(calls, []),
    Result = apply(Module, Name, [argument(Arg) || Arg <- Args]),
    {Result, lists:reverse(get(calls))}.

argument({'$fun', Name}) -> traced(callback(Name));
argument({'$untraced', {'$fun', Name}}) -> callback(Name);
argument(Term) -> Term.

traced(Fun) when is_function(Fun, 1) -> fun(A) -> noted(Fun, [A]) end;
traced(Fun) when is_function(Fun, 2) -> fun(A, B) -> noted(Fun, [A, B]) end;
traced(Fun) when is_function(Fun, 3) -> fun(A, B, C) -> noted(Fun, [A, B, C]) end.

noted(Fun, Args) ->
    put(calls, [Args | get(calls)]),
    apply(Fun, Args).

rank(Term) -> erlang:phash2(Term, 4).

by_rank(Term, Choices) -> element(rank(Term) + 1, Choices).

one_two() -> #{'__struct__' => 'Elixir.Range', first => 1, last => 2, step => 1}.

callback(often) -> fun(X) -> rank(X) > 0 end;
callback(seldom) -> fun(X) -> rank(X) == 0 end;
callback(itself) -> fun(X) -> X end;
callback(rank) -> fun rank/1;
callback(tied) -> fun(X) -> by_rank(X, {1, 1.0, 2, 0.5}) end;
callback(falsy) -> fun(X) -> by_rank(X, {nil, false, nil, 0}) end;
callback(wrap) -> fun(X) -> [X] end;
callback(entry) -> fun(X) -> {rank(X), X} end;
callback(several) -> fun(X) -> by_rank(X, {[], [X, [X]], one_two(), #{X => 1}}) end;
callback(fallback) -> fun() -> fallback end;
callback(pair) -> fun(A, B) -> {A, B} end;
callback(triple) -> fun(A, B, C) -> {A, B, C} end;
callback(swap) -> fun(A, B) -> {B, A} end;
callback(until) -> fun(X, Acc) -> {by_rank(X, {halt, cont, cont, cont}), [X | Acc]} end;
callback(emit) -> fun(X, Acc) -> {by_rank(X, {halt, [], [X, Acc], one_two()}), X} end;
callback(flush) -> fun([]) -> {cont, []}; (Acc) -> {cont, Acc, []} end;
callback(lists) -> fun(X) -> by_rank(X, {[], [X], [X, [X]], []}) end;
callback(verdict) -> fun(X) -> by_rank(X, {true, false, {true, [X]}, {true, nil}}) end;
callback(pair_often) -> fun(A, B) -> rank({A, B}) > 0 end;
callback(pair_verdict) -> fun(A, B) -> (callback(verdict))({A, B}) end;
callback(script) -> fun(A, B) -> by_rank({A, B}, {nil, false, 0, [A, B]}) end;
callback(at_most) -> fun(A, B) -> rank(A) =< rank(B) end;
callback(below) -> fun(A, B) -> rank(A) < rank(B) end;
callback(descending) -> fun(A, B) -> A >= B end;
callback(gather) ->
    fun(X, Acc) ->
        More = {cont, [X | Acc]},
        by_rank(X, {{halt, Acc}, {cont, [X | Acc], []}, More, More})
    end.
