%% Writes the files of docs/files.md, and reads them as OTP does.
-module(file_judge).

-export([write_log/3, write_binaries/2, write_unclosed_log/2, write_wrap_log/2, write_table/3]).
-export([read_log/1, repair_log/1, consult/1, beam_files/0, chunks/1, compile_compressed/1]).

write_log(File, Terms, Compressed) ->
    {ok, Log} = disk_log:open([{name, make_ref()}, {file, path(File)}]),
    ok = disk_log:blog_terms(Log, [term_to_binary(T, [compressed || Compressed]) || T <- Terms]),
    disk_log:close(Log).

%% A copy of the file while it is open, which is what a crash leaves.
write_unclosed_log(File, Terms) ->
    Open = path(File) ++ ".open",
    {ok, Log} = disk_log:open([{name, make_ref()}, {file, Open}]),
    ok = disk_log:log_terms(Log, Terms),
    ok = disk_log:sync(Log),
    {ok, _} = file:copy(Open, path(File)),
    disk_log:close(Log).

write_binaries(File, Binaries) ->
    {ok, Log} = disk_log:open([{name, make_ref()}, {file, path(File)}]),
    ok = disk_log:blog_terms(Log, Binaries),
    disk_log:close(Log).

write_wrap_log(File, Terms) ->
    Options = [{type, wrap}, {size, {100000, 3}}, {head, {header, 1}}],
    {ok, Log} = disk_log:open([{name, make_ref()}, {file, path(File)} | Options]),
    [ok = disk_log:log(Log, Term) || Term <- Terms],
    disk_log:close(Log).

write_table(File, Rows, Extras) ->
    Table = ets:new(rows, [ordered_set]),
    ets:insert(Table, Rows),
    ok = ets:tab2file(Table, path(File), [{extended_info, Extras}]),
    ets:delete(Table).

%% The terms, and how many bytes had to be skipped.
read_log(File) ->
    {ok, Log} = disk_log:open([{name, make_ref()}, {file, path(File)}, {mode, read_only}]),
    try chunks_of(Log, start, [], 0) after disk_log:close(Log) end.

%% What is left of a log that was not closed, once its owner has opened it again.
repair_log(File) ->
    Options = [{name, make_ref()}, {file, path(File)}, {quiet, true}],
    {repaired, Log, _, _} = disk_log:open(Options),
    try chunks_of(Log, start, [], 0) after disk_log:close(Log) end.

chunks_of(Log, From, Read, Bad) ->
    case disk_log:chunk(Log, From) of
        eof -> {lists:append(lists:reverse(Read)), Bad};
        {Next, Terms} -> chunks_of(Log, Next, [Terms | Read], Bad);
        {Next, Terms, Skipped} -> chunks_of(Log, Next, [Terms | Read], Bad + Skipped)
    end.

consult(File) ->
    case file:consult(path(File)) of
        {ok, Terms} -> Terms;
        {error, _} -> error
    end.

%% With Elixir on the code path, its modules too.
beam_files() ->
    Patterns = [filename:join(Folder, "*.beam") || Folder <- code:get_path(), Folder =/= "."],
    Others = filelib:wildcard(filename:join([code:lib_dir(), "**", "*.beam"])),
    Files = lists:usort(Others ++ lists:flatmap(fun filelib:wildcard/1, Patterns)),
    [unicode:characters_to_binary(File) || File <- Files].

%% Each chunk's name and MD5, and if it holds a term, that term's hash.
chunks(File) ->
    {ok, _, Chunks} = beam_lib:all_chunks(path(File)),
    [[list_to_binary(Name), hex(erlang:md5(Bytes)), hash_of(Name, Bytes)] || {Name, Bytes} <- Chunks].

hash_of(Name, <<131, _/binary>> = Bytes) when Name =/= "StrT" ->
    erlang:phash2(binary_to_term(Bytes), 1 bsl 32);
hash_of(_, _) ->
    nil.

compile_compressed(Source) ->
    {ok, _} = compile:file(path(Source), [compressed, {outdir, filename:dirname(path(Source))}]),
    ok.

hex(Bytes) -> string:lowercase(binary:encode_hex(Bytes)).

path(File) -> unicode:characters_to_list(File).
