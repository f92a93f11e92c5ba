-module(codec_judge).

-export([write/1, write_deterministic/1, read_back/2, read/1, hash/2]).

write(Term) -> [term_to_binary(Term), term_to_binary(Term, [compressed])].

write_deterministic(Term) ->
    [term_to_binary(Term, [deterministic, {minor_version, V}]) || V <- [0, 1, 2]].

read_back(Term, Bytes) -> [binary_to_term(Bytes) =:= Term, Term].

read(Bytes) ->
    try binary_to_term(Bytes, [used]) of
        {Term, Used} -> [Term, Used]
    catch
        error:badarg -> refused
    end.

hash(Term, Range) ->
    %% Through apply, as the compiler warns that phash is deprecated.
    [erlang:phash2(Term) | [apply(erlang, F, [Term, R]) || F <- [phash2, phash], R <- [Range, 1 bsl 32]]].
