%% Changes tables on disk as it is told, and reads them back as OTP does.
-module(table_judge).

-export([write_dets/4, read_dets/1, write_ets/4, read_ets/1, write_wrap_log/2, read_wrap_log/1]).
-export([write_mnesia/4, read_mnesia/2, log_in_mnesia/2, fill_dets/3]).

%% `Ending` is `close`, `crash` for a copy of the open file, or `repair` for that copy once repaired.
write_dets(File, Options, Steps, Ending) ->
    Open = path(File) ++ ".open",
    {ok, Table} = dets:open_file(make_ref(), [{file, Open} | Options]),
    [change(dets, Table, Step) || Step <- Steps],
    %% Reading writes out the table's cache, and leaves the file marked as open.
    ok = dets:insert(Table, {last, last}),
    ok = dets:delete(Table, last),
    _ = dets:first(Table),
    Ending =:= close andalso dets:sync(Table),
    {ok, _} = file:copy(Open, path(File)),
    ok = dets:close(Table),
    ok = file:delete(Open),
    Ending =:= repair andalso read_dets(File),
    ok.

read_dets(File) ->
    {ok, Table} = dets:open_file(path(File)),
    try dets:match_object(Table, '_') after dets:close(Table) end.

%% `Count` rows of about `Bytes` each.
fill_dets(File, Count, Bytes) ->
    Value = binary:copy(<<"x">>, Bytes),
    {ok, Table} = dets:open_file(make_ref(), [{file, path(File)}, {min_no_slots, Count}]),
    [ok = dets:insert(Table, [{Key, Value} || Key <- lists:seq(From, min(From + 999, Count))])
     || From <- lists:seq(1, Count, 1000)],
    dets:close(Table).

write_ets(File, Options, Steps, Extras) ->
    Table = ets:new(rows, Options),
    [change(ets, Table, Step) || Step <- Steps],
    ok = ets:tab2file(Table, path(File), [{extended_info, Extras}]),
    ets:delete(Table).

read_ets(File) ->
    case ets:file2tab(path(File), [{verify, true}]) of
        {ok, Table} -> try ets:tab2list(Table) after ets:delete(Table) end;
        {error, _} -> error
    end.

change(Module, Table, {write, Key, Value}) -> Module:insert(Table, {Key, Value});
change(Module, Table, {delete, Key}) -> Module:delete(Table, Key);
change(Module, Table, {delete_object, Key, Value}) -> Module:delete_object(Table, {Key, Value});
change(Module, Table, {count, Key, By}) -> catch Module:update_counter(Table, Key, By);
change(Module, Table, {fill, Count}) -> Module:insert(Table, [{N, -N} || N <- lists:seq(1, Count)]);
change(Module, Table, {thin, Count}) -> [Module:delete(Table, N) || N <- lists:seq(1, Count, 2)];
change(Module, Table, clear) -> Module:delete_all_objects(Table).

write_wrap_log(Name, Steps) ->
    Options = [{type, wrap}, {size, {200, 6}}, {head, header}],
    {ok, Log} = disk_log:open([{name, make_ref()}, {file, path(Name)} | Options]),
    [ok = log(Log, Step) || Step <- Steps],
    disk_log:close(Log).

log(Log, {log, Term}) -> disk_log:log(Log, Term);
log(Log, shrink) ->
    {size, {Bytes, Files}} = lists:keyfind(size, 1, disk_log:info(Log)),
    %% OTP damages a log that wraps from its only file to that same file.
    disk_log:change_size(Log, {Bytes, max(Files - 2, 2)});
log(Log, next_file) -> disk_log:inc_wrap_file(Log);
log(Log, truncate) -> disk_log:truncate(Log).

read_wrap_log(Name) ->
    Options = [{type, wrap}, {mode, read_only}, {quiet, true}],
    {ok, Log} = disk_log:open([{name, make_ref()}, {file, path(Name)} | Options]),
    try terms_of(Log, start) after disk_log:close(Log) end.

terms_of(Log, From) ->
    case disk_log:chunk(Log, From) of
        eof -> [];
        {Next, Terms} -> Terms ++ terms_of(Log, Next)
    end.

%% `Tables` has `{Name, Type, Storage}`. `Ending` is `stop`, or `crash` for a copy of the files of
%% a running Mnesia.
write_mnesia(Folder, Tables, Steps, Ending) ->
    Running = path(Folder) ++ ".running",
    use_folder(Running),
    ok = mnesia:create_schema([node()]),
    start_mnesia(),
    [{atomic, ok} = mnesia:create_table(Name, [{type, Type}, {Storage, [node()]}])
     || {Name, Type, Storage} <- Tables],
    [in_mnesia(Step) || Step <- Steps],
    ok = mnesia:sync_log(),
    [dets:sync(Name) || {Name, _, disc_only_copies} <- Tables],
    Ending =:= stop andalso mnesia:stop(),
    copy_folder(Running, path(Folder)),
    stopped = mnesia:stop(),
    file:del_dir_r(Running).

in_mnesia({transaction, Changes}) ->
    {atomic, _} = mnesia:transaction(fun() -> [access(Change) || Change <- Changes] end);
in_mnesia({dirty, {Table, {count, Key, By}}}) ->
    catch mnesia:dirty_update_counter(Table, Key, By);
in_mnesia({dirty, {Table, clear}}) ->
    {atomic, ok} = mnesia:clear_table(Table);
in_mnesia({dirty, Change}) ->
    mnesia:sync_dirty(fun() -> access(Change) end);
in_mnesia({transform, Table}) ->
    {atomic, ok} = mnesia:transform_table(Table, fun({T, K, V}) -> {T, K, [V]} end, [key, val]);
in_mnesia({index, Table}) ->
    mnesia:add_table_index(Table, val);
in_mnesia({dump_tables, Table}) ->
    mnesia:table_info(Table, size) > 0 andalso mnesia:dump_tables([Table]);
in_mnesia({restore, How}) ->
    Backup = mnesia:system_info(directory) ++ ".backup",
    ok = mnesia:backup(Backup),
    {atomic, _} = mnesia:restore(Backup, [{default_op, How}]),
    file:delete(Backup);
in_mnesia(recreate) ->
    in_mnesia(dump_log),
    in_mnesia({restore, recreate_tables});
in_mnesia(dump_log) ->
    dumped = mnesia:dump_log();
in_mnesia(restart) ->
    stopped = mnesia:stop(),
    start_mnesia().

access({Table, {write, Key, Value}}) -> mnesia:write({Table, Key, Value});
access({Table, {delete, Key}}) -> mnesia:delete({Table, Key});
access({Table, {delete_object, Key, Value}}) -> mnesia:delete_object({Table, Key, Value});
access({Table, {fill, Count}}) -> [mnesia:write({Table, N, -N}) || N <- lists:seq(1, Count)];
access({Table, {thin, Count}}) -> [mnesia:delete({Table, N}) || N <- lists:seq(1, Count, 2)];
%% A transaction can neither count nor clear.
access(_) -> ok.

%% The rows of each table, from a Mnesia that is started on a copy of the folder.
read_mnesia(Folder, Tables) ->
    Copy = path(Folder) ++ ".copy",
    copy_folder(path(Folder), Copy),
    use_folder(Copy),
    start_mnesia(),
    Rows = [mnesia:dirty_select(Table, [{'_', [], ['$_']}]) || Table <- Tables],
    stopped = mnesia:stop(),
    ok = file:del_dir_r(Copy),
    Rows.

%% Appends terms to a log of a Mnesia that is not running.
log_in_mnesia(File, Terms) ->
    {ok, Log} = disk_log:open([{name, make_ref()}, {file, path(File)}]),
    ok = disk_log:log_terms(Log, Terms),
    disk_log:close(Log).

use_folder(Folder) ->
    logger:set_primary_config(level, error),
    _ = application:load(mnesia),
    ok = application:set_env(mnesia, dir, Folder),
    %% A dump in the background would change the files while they are copied.
    ok = application:set_env(mnesia, dump_log_write_threshold, 1000000).

start_mnesia() ->
    ok = mnesia:start(),
    ok = mnesia:wait_for_tables(mnesia:system_info(tables), 60000).

copy_folder(From, To) ->
    ok = file:make_dir(To),
    {ok, Names} = file:list_dir(From),
    [{ok, _} = file:copy(filename:join(From, N), filename:join(To, N)) || N <- Names].

path(File) -> unicode:characters_to_list(File).
