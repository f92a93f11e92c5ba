-module(text_judge).

-export([print/2, read/3, consult_apps/0]).

print(Term, Width) ->
    Forms = [io_lib:format("~*tp", [Width, Term]), io_lib:format("~*p", [Width, Term]), io_lib:format("~w", [Term])],
    [unicode:characters_to_binary(Form) || Form <- Forms].

%% As file:consult does.
read(Term, _Width, Text) ->
    {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Text) ++ " ."),
    erl_parse:parse_term(Tokens) =:= {ok, Term}.

%% With Elixir on the code path, its applications too.
consult_apps() ->
    Folders = [filename:join([code:lib_dir(), "*", "ebin"]) | code:get_path() -- ["."]],
    [
        {unicode:characters_to_binary(File), element(2, {ok, _} = file:consult(File))}
     || File <- lists:usort([F || Folder <- Folders, F <- filelib:wildcard(Folder ++ "/*.app")])
    ].
