%% Applies a module's functions to a collection, one after another, and lists what each gave.
-module(sequence_judge).

-export([run/3, callback/1, error_name/1]).

run(_, Subject, []) ->
    [Subject];
run(Module, Subject, [{Name, Args, Keep} | Steps]) ->
    try finish(Name, Module, apply(Module, Name, [argument(Arg, Subject) || Arg <- Args])) of
        Result -> [{ok, Result} | run(Module, next(Keep, Result, Subject), Steps)]
    catch
        error:Reason -> [{error, error_name(Reason)} | run(Module, Subject, Steps)]
    end.

argument('$subject', Subject) -> Subject;
argument({'$fun', Name}, _) -> callback(Name);
argument(Term, _) -> Term.

next(none, _, Subject) -> Subject;
next(whole, Result, _) -> Result;
next(last, Result, _) when is_tuple(Result) -> element(tuple_size(Result), Result);
next(last, _, Subject) -> Subject.

%% Iterators are run to their end, and what follows a map's own order is put in key order.
finish(Name, Module, Iterator) when Name =:= iterator; Name =:= iterator_from ->
    case Module:next(Iterator) of
        none -> [];
        {Item, Rest} -> [Item | finish(Name, Module, Rest)];
        {Key, Value, Rest} -> [{Key, Value} | finish(Name, Module, Rest)]
    end;
finish(Name, Module, List) when
    (Module =:= 'Elixir.Map' orelse Module =:= 'Elixir.MapSet'),
    (Name =:= keys orelse Name =:= values orelse Name =:= to_list);
    Module =:= proplists, Name =:= get_keys
->
    lists:sort(fun(A, B) -> erts_internal:cmp_term(A, B) =< 0 end, List);
finish(_, _, Result) ->
    Result.

error_name(#{'__struct__' := 'Elixir.KeyError'}) -> key_not_found;
error_name(#{'__struct__' := 'Elixir.BadMapError'}) -> bad_map;
error_name({badkey, _}) -> key_not_found;
error_name({badkey, _, _}) -> key_not_found;
error_name({badmap, _}) -> bad_map;
error_name({key_exists, _}) -> key_exists;
error_name(_) -> other.

%% sequences.ts has the same functions.
callback(lazy) -> fun() -> lazy end;
callback(wrap) -> fun(V) -> [V] end;
callback(get_and_wrap) -> fun(V) -> {V, [V]} end;
callback(pop) -> fun(_) -> pop end;
callback(bad) -> fun(_) -> oops end;
callback(pair) -> fun(A, B) -> {A, B} end;
callback(triple) -> fun(K, A, B) -> {K, A, B} end;
callback(is_integer) -> fun(V) -> is_integer(V) end;
callback(integer_value) -> fun({_, V}) -> is_integer(V) end;
callback(cons) -> fun(Item, List) -> [Item | List] end;
callback(repeat_atoms) ->
    fun
        (V) when is_atom(V) -> [V, 1, 2];
        (V) -> is_integer(V) orelse []
    end;
callback(wrap_atoms) ->
    fun
        (V) when is_atom(V) -> {true, [V]};
        (V) -> is_number(V)
    end.
