%% The BEAM's half of `startBeam`. It is compiled when the VM starts, and runs on OTP 25 and later.
%%
%% Frames are terms with a four-byte length, on descriptors 3 and 4, so nothing that the code
%% under test prints can disturb them.
%%
%%   request  {Id, Module, Function, [Args], TimeoutMs | infinity, Traces, SendsOutput}
%%   abort    {abort, Id}, which ends that request as a timeout would
%%   output   {Id, Text}, for each thing that a call prints if the request set SendsOutput
%%   reply    {Id, [{Kind, Value, Trace}]}
%%
%% Each Args and Value is itself a binary in the external format, so a term that one side cannot
%% read fails one call and not the connection. Requests run concurrently. The calls of one request
%% run in order, each in a new process, and stop at the first that times out or is killed. The reply
%% with Id 0 answers no request: it says that the VM is ready. If the request set Traces, the Trace
%% of a call that raised is its encoded {Reason, Stack}. Any other is empty.
-module(beamterms_server).

-export([start/1, serve/0]).
-export([add_path/1, load_erlang/1, load_elixir/1, eval_erlang/2, eval_elixir/2]).

%% Endless recursion would otherwise fill the machine's memory before its timeout.
-define(MAX_HEAP_BYTES, (1 bsl 30)).
-define(PORT, beamterms_port).

%% Opens the port to Node, and halts the VM when it closes. This runs before any of the user's code,
%% so the VM ends with Node even if that code hangs.
start(Runtime) ->
    persistent_term:put(?MODULE, Runtime),
    io:setopts([{encoding, unicode}]),
    Caller = self(),
    spawn(fun() ->
        process_flag(priority, high),
        %% Turn off the port's flow control. A busy port suspends every process that replies and
        %% then wakes them all at once, which repeats for as long as replies are queued.
        NeverBusy = [{busy_limits_port, disabled}, {busy_limits_msgq, disabled}],
        register(?PORT, open_port({fd, 3, 4}, [binary, {packet, 4}, eof | NeverBusy])),
        process_flag(trap_exit, true),
        Caller ! {?MODULE, listening},
        listen(#{})
    end),
    receive
        {?MODULE, listening} -> ok
    end.

%% Tells Node that the VM is ready. It never returns, because `elixir` and `mix run` halt the VM
%% when their script ends.
serve() ->
    Release = list_to_integer(erlang:system_info(otp_release)),
    Elixir =
        case runtime() of
            elixir -> 'Elixir.System':version();
            erlang -> nil
        end,
    reply(0, [outcome(return, {Release, Elixir})]),
    timer:sleep(infinity).

runtime() -> persistent_term:get(?MODULE).

%% `Running` has the process of each request that has not been answered, by its Id.
listen(Running) ->
    receive
        {_, {data, Frame}} -> listen(take(binary_to_term(Frame), Running));
        {answered, Id} -> listen(maps:remove(Id, Running));
        {_, eof} -> erlang:halt(0, [{flush, false}]);
        {'EXIT', Port, _} when is_port(Port) -> erlang:halt(0, [{flush, false}]);
        _ -> listen(Running)
    end.

take({abort, Id}, Running) ->
    is_map_key(Id, Running) andalso (map_get(Id, Running) ! abort),
    Running;
take(Request, Running) ->
    Id = element(1, Request),
    Listener = self(),
    Runner = spawn(fun() ->
        answer(Request),
        Listener ! {answered, Id}
    end),
    Running#{Id => Runner}.

answer({Id, Module, Function, Calls, Timeout, Traces, SendsOutput}) ->
    Runner = self(),
    Call = fun(Args) ->
        SendsOutput andalso group_leader(Runner, self()),
        call(Module, Function, Args, Traces)
    end,
    reply(Id, run_all(Id, Call, Calls, Timeout)).

reply(Id, Content) -> port_command(?PORT, term_to_binary({Id, Content})).

run_all(_, _, [], _) ->
    [];
run_all(Id, Call, [Args | Rest], Timeout) ->
    case run(Id, Call, Args, Timeout) of
        {Kind, _, _} = Aborted when Kind =:= timeout; Kind =:= killed -> [Aborted];
        Outcome -> [Outcome | run_all(Id, Call, Rest, Timeout)]
    end.

run(Id, Call, Args, Timeout) ->
    Runner = self(),
    Words = ?MAX_HEAP_BYTES div erlang:system_info(wordsize),
    Limit = {max_heap_size, #{size => Words, kill => true, error_logger => false}},
    {Pid, Monitor} = spawn_opt(fun() -> Runner ! {self(), Call(Args)} end, [monitor, Limit]),
    await(Id, Pid, Monitor, Timeout, erlang:monotonic_time(millisecond)).

await(Id, Pid, Monitor, Timeout, Start) ->
    receive
        {Pid, Outcome} ->
            demonitor(Monitor, [flush]),
            Outcome;
        {'DOWN', Monitor, _, _, killed} ->
            outcome(killed, killed);
        {'DOWN', Monitor, _, _, Reason} ->
            outcome(exit, Reason);
        {io_request, _, _, _} = Request ->
            print(Id, Request),
            case time_left(Timeout, Start) of
                0 -> time_out(Pid);
                _ -> await(Id, Pid, Monitor, Timeout, Start)
            end;
        abort ->
            time_out(Pid)
    after time_left(Timeout, Start) ->
        time_out(Pid)
    end.

time_left(infinity, _) -> infinity;
time_left(Timeout, Start) -> max(Timeout - (erlang:monotonic_time(millisecond) - Start), 0).

time_out(Pid) ->
    exit(Pid, kill),
    outcome(timeout, timeout).

%% Sends Node what a call prints. Any other request of the I/O protocol goes to the VM's own group
%% leader, and so does text that is not valid, for which that has the proper error.
print(Id, {io_request, From, ReplyAs, Request} = Whole) ->
    try <<_/binary>> = printed(Request) of
        Text ->
            reply(Id, Text),
            From ! {io_reply, ReplyAs, ok}
    catch
        _:_ -> group_leader() ! Whole
    end.

printed({put_chars, Encoding, Chars}) -> unicode:characters_to_binary(Chars, Encoding);
printed({put_chars, Encoding, M, F, A}) -> printed({put_chars, Encoding, apply(M, F, A)}).

call(Module, Function, Encoded, Traces) ->
    try binary_to_term(Encoded) of
        Args -> attempt(Module, Function, Args, Traces)
    catch
        error:badarg -> outcome(unreadable, badarg)
    end.

attempt(Module, Function, Args, Traces) ->
    try apply(Module, Function, Args) of
        Value -> outcome(return, Value)
    catch
        Kind:Reason:Stack ->
            case Reason =:= undef andalso not is_defined(Module, Function, length(Args)) of
                true -> outcome(undefined, undef);
                false -> failure(runtime(), Kind, Reason, without_server(Stack), Traces)
            end
    end.

is_defined(Module, Function, Arity) -> erlang:function_exported(Module, Function, Arity).

without_server(Stack) -> [Frame || Frame <- Stack, element(1, Frame) =/= ?MODULE].

failure(Runtime, Kind, Reason, Stack, Traces) ->
    Normal =
        case Runtime of
            elixir -> 'Elixir.Exception':normalize(Kind, Reason, Stack);
            erlang -> Reason
        end,
    case Traces of
        true -> outcome(Kind, Normal, term_to_binary({Reason, Stack}));
        false -> outcome(Kind, Normal)
    end.

outcome(Kind, Value) -> outcome(Kind, Value, <<>>).

outcome(Kind, Value, Trace) -> {Kind, term_to_binary(Value), Trace}.

%% The functions that Node calls for startBeam's options `paths` and `require`, and for `eval`.

add_path(Path) -> true = code:add_patha(unicode:characters_to_list(Path)).

load_erlang(Path) ->
    File = unicode:characters_to_list(Path),
    case compile:file(File, [binary, debug_info, return_errors]) of
        {ok, Module, Code} ->
            {module, Module} = code:load_binary(Module, File, Code),
            keep([{Module, Code}]);
        {error, Errors, _} ->
            Lines = [
                located(In, Place, Pass:format_error(Error))
             || {In, Found} <- Errors, {Place, Pass, Error} <- Found
            ],
            {error, unicode:characters_to_binary(Lines)}
    end.

%% A module that is compiled in memory has no file, and the testing kit reads its syntax tree.
keep(Modules) ->
    lists:foreach(fun({Name, Code}) -> persistent_term:put({beamterms_code, Name}, Code) end, Modules).

located(File, {Line, _Column}, Text) -> located(File, Line, Text);
located(File, Line, Text) -> io_lib:format("~ts:~w: ~ts~n", [File, Line, Text]).

%% From Elixir 1.15 the compiler prints its diagnostics and raises an error that only refers to
%% them, so they are collected here and put in the message.
load_elixir(Path) ->
    Load = fun() ->
        try 'Elixir.Code':require_file(Path) of
            nil -> ok;
            Modules -> keep(Modules)
        catch
            Kind:Reason -> {error, 'Elixir.Exception':format(Kind, Reason, [])}
        end
    end,
    Collects = is_defined('Elixir.Code', with_diagnostics, 1),
    case Collects andalso 'Elixir.Code':with_diagnostics(Load) of
        false -> Load();
        {ok, _} -> ok;
        {{error, Text}, Found} -> {error, unicode:characters_to_binary([diagnostics(Found), Text])}
    end.

diagnostics(Found) ->
    [
        located(File, Place, Text)
     || #{severity := error, file := File, position := Place, message := Text} <- Found
    ].

eval_erlang(Code, Bindings) ->
    Tokens = well_formed(erl_scan:string(unicode:characters_to_list(Code))),
    Ended =
        case lists:reverse(Tokens) of
            [{dot, _} | _] -> Tokens;
            _ -> Tokens ++ [{dot, erl_anno:new(1)}]
        end,
    Expressions = well_formed(erl_parse:parse_exprs(Ended)),
    {value, Value, _} = erl_eval:exprs(Expressions, maps:from_list(Bindings)),
    Value.

well_formed(Result) when element(1, Result) =:= ok ->
    element(2, Result);
well_formed(Result) ->
    {_, Module, Error} = element(2, Result),
    error({syntax_error, unicode:characters_to_binary(Module:format_error(Error))}).

eval_elixir(Code, Bindings) ->
    {Value, _} = 'Elixir.Code':eval_string(Code, Bindings),
    Value.
