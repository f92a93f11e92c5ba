%% The BEAM's half of `beamterms gen`: what a compiled module says about its types. It runs on
%% OTP 25 and later, and src/typegen/reflection.ts has the form of its answers.
-module(beamterms_types).

-export([project_modules/0, project_sources/0, modules_in/1, add_neighbours/1]).
-export([describe/1, callbacks_of/1]).

%% The modules of the Mix project, or of each application of an umbrella.
project_modules() -> [Module || {_, Ebin} <- project_apps(), Module <- modules_in(Ebin)].

%% Each application's own folder, and its folder of compiled modules.
project_apps() ->
    case 'Elixir.Mix.Project':apps_paths() of
        nil -> [{".", 'Elixir.Mix.Project':compile_path()}];
        Paths -> [{Path, code:lib_dir(App) ++ "/ebin"} || {App, Path} <- maps:to_list(Paths)]
    end.

%% What Mix compiles from: folders of sources, the configuration, the dependencies that are given
%% by a path, and the files that modules name with `@external_resource`.
project_sources() ->
    Config = 'Elixir.Mix.Project':config(),
    Scms = 'Elixir.Mix.Project':deps_scms(),
    Deps = maps:to_list('Elixir.Mix.Project':deps_paths()),
    Paths =
        [proplists:get_value(lockfile, Config) | proplists:get_value(elixirc_paths, Config)] ++
            [F || F <- 'Elixir.Mix.Project':config_files(), filename:extension(F) =:= <<".exs">>] ++
            [Path || {App, Path} <- Deps, maps:get(App, Scms) =:= 'Elixir.Mix.SCM.Path'] ++
            lists:flatmap(fun external_resources/1, project_apps()),
    lists:usort(['Elixir.Path':expand(Path) || Path <- Paths]).

external_resources({Folder, Ebin}) ->
    Path = unicode:characters_to_list(Ebin),
    [
        filename:join(Folder, Resource)
     || File <- filelib:wildcard("*.beam", Path),
        Resource <- attribute([external_resource], filename:join(Path, File))
    ].

%% The modules in a folder, except protocols' implementations, which nobody calls by name.
modules_in(Folder) ->
    Path = unicode:characters_to_list(Folder),
    [
        list_to_atom(filename:rootname(File))
     || File <- filelib:wildcard("*.beam", Path), not is_implementation(filename:join(Path, File))
    ].

is_implementation(File) ->
    case beam_lib:chunks(File, [exports]) of
        {ok, {_, [{exports, Exports}]}} -> lists:member({'__impl__', 1}, Exports);
        _ -> false
    end.

%% Build tools put each package's `ebin` beside the others, as in `lib/NAME/ebin`. Those go last on
%% the code path, so that the types that `Folder` refers to are found. Only the layouts of Mix,
%% rebar3, erlang.mk and Gleam count, since a struct's module is run to ask for its fields.
add_neighbours(Folder) ->
    Path = unicode:characters_to_list(Folder),
    Root = filename:dirname(filename:dirname(Path)),
    IsPackage =
        filename:basename(Path) =:= "ebin" andalso
            lists:member(filename:basename(Root), ["lib", "deps", "erlang", "erlang-shipment"]),
    code:add_pathsz([Ebin || IsPackage, Ebin <- ebins_in(Root)]).

ebins_in(Root) -> [filename:join(Root, Ebin) || Ebin <- filelib:wildcard("*/ebin", Root)].

%% Asking a struct or an Ecto schema runs its code, which may do anything. Why it failed is not
%% passed on, as the reason can hold the struct.
describe(Module) ->
    try
        case object_code(Module) of
            error -> missing;
            {ok, Code} -> describe(Module, beam_lib:chunks(Code, [debug_info, exports]), Code)
        end
    catch
        _:_ -> not_understood
    end.

describe(Module, {ok, {_, [{debug_info, Info}, {exports, Exports}]}}, Code) ->
    case forms(Module, Info) of
        none ->
            no_debug_info;
        Forms ->
            Defaults = defaults(Info),
            Docs = docs(Module, Code),
            (facts(Module, Forms, Defaults, Exports, Docs))#{
                exports => public_functions(Info, Defaults, Docs),
                behaviours => texts(lists:usort(attribute([behaviour, behavior], Code)))
            }
    end;
describe(_, {error, beam_lib, {missing_chunk, _, _}}, _) ->
    no_debug_info;
describe(_, _, _) ->
    unreadable.

%% The names and arities that a behaviour asks for. They are read from its file, because asking
%% `behaviour_info/1` would load the module and run its `on_load`.
callbacks_of(Behaviour) ->
    try
        {ok, Code} = object_code(Behaviour),
        {ok, {_, [{debug_info, Info}]}} = beam_lib:chunks(Code, [debug_info]),
        [
            #{name => text(Name), arity => Arity}
         || {attribute, _, callback, {Function, _}} <- forms(Behaviour, Info),
            {Name, Arity} <- [without_module(Function)]
        ]
    catch
        error:_ -> []
    end.

%% All the values that a compiled module keeps under any of `Names`.
attribute(Names, Code) ->
    case beam_lib:chunks(Code, [attributes]) of
        {ok, {_, [{attributes, Attributes}]}} ->
            lists:append([Values || {Name, Values} <- Attributes, lists:member(Name, Names)]);
        _ ->
            []
    end.

object_code(Module) ->
    case code:get_object_code(Module) of
        {_, Code, _} -> {ok, Code};
        error -> installed_code(atom_to_list(Module) ++ ".beam")
    end.

%% Mix takes off the code path each application that the project does not list, though its types
%% may still name them.
installed_code(Name) ->
    Roots = [code:lib_dir() | [filename:dirname(Dir) || [_ | _] = Dir <- [code:lib_dir(elixir)]]],
    Files = [filename:join(Ebin, Name) || Root <- Roots, Ebin <- ebins_in(Root)],
    case lists:search(fun filelib:is_regular/1, Files) of
        {value, File} -> file:read_file(File);
        false -> error
    end.

%% Elixir keeps the typespecs apart, which spares translating all its functions to Erlang.
forms(_, {debug_info_v1, elixir_erl, {elixir_v1, _, Typespecs}}) ->
    Typespecs;
forms(Module, {debug_info_v1, Backend, Data}) ->
    try Backend:debug_info(erlang_v1, Module, Data, []) of
        {ok, Forms} -> Forms;
        {error, _} -> none
    catch
        error:undef -> none
    end;
forms(_, _) ->
    none.

%% For each arity that default arguments make, Elixir defines a function that only calls the one
%% with all the arguments. This gives the positions in that call which its own arguments fill.
defaults({debug_info_v1, elixir_erl, {elixir_v1, #{definitions := Definitions}, _}}) ->
    [
        #{
            name => Name,
            fullArity => length(Args),
            positions => [I || {I, Arg} <- lists:enumerate(Args), is_one_of(Arg, Own)]
        }
     || {{Name, Arity}, def, _, [{_, Own, [], {super, Meta, Args}}]} <- Definitions,
        lists:member({super, {def, Name}}, Meta),
        length(Args) > Arity
    ];
defaults(_) ->
    [].

is_one_of({Name, _, Context}, Variables) when is_atom(Context) ->
    lists:any(fun({N, _, C}) -> {N, C} =:= {Name, Context} end, Variables);
is_one_of(_, _) ->
    false.

%% What an Elixir module defines with `def`.
public_functions({debug_info_v1, elixir_erl, {elixir_v1, #{definitions := All}, _}}, Defaults, Docs) ->
    Functions = lists:sort([Function || {Function, def, _, _} <- All]),
    [
        (public_function(Function, full_arity(Function, Defaults), Docs))#{
            parameters => parameters(Function, Defaults, All)
        }
     || Function <- Functions
    ];
public_functions(_, _, _) ->
    [].

%% The name of each argument in a function's first clause, or `nil` where that has only a pattern.
parameters({Name, Arity} = Function, Defaults, Definitions) ->
    Full = full_arity(Function, Defaults),
    {_, _, _, [{_, Args, _, _} | _]} = lists:keyfind({Name, Full}, 1, Definitions),
    [Given | _] = [P || P <- arities(Name, Full, Defaults), length(P) =:= Arity],
    [variable(lists:nth(I, Args)) || I <- Given].

variable({'=', _, [Left, Right]}) ->
    case variable(Right) of
        nil -> variable(Left);
        Name -> Name
    end;
variable({Name, _, Context}) when is_atom(Name), is_atom(Context) ->
    text(Name);
variable(_) ->
    nil.

%% Elixir hides a name that starts with `_` unless it has a doc, also in a module with no docs.
public_function({Name, Arity}, FullArity, Docs) ->
    Key = {function, Name, FullArity},
    IsUnderscored = lists:prefix("_", atom_to_list(Name)),
    Doc = doc(Key, Docs),
    #{
        name => text(Name),
        arity => Arity,
        fullArity => FullArity,
        doc => Doc,
        isHidden => maps:get(Key, Docs, none) =:= hidden orelse (IsUnderscored andalso Doc =:= nil)
    }.

facts(Module, Forms, Defaults, Exports, Docs) ->
    Attributes = [{Name, Value} || {attribute, _, Name, Value} <- Forms],
    Public = lists:append([Names || {export_type, Names} <- Attributes]),
    Types = [Type || {Kind, Type} <- Attributes, lists:member(Kind, [type, opaque, nominal])],
    Scope = {Module, maps:from_keys([{Name, length(Vars)} || {Name, _, Vars} <- Types], true)},
    Doc = fun(Key) -> doc(Key, Docs) end,
    Specs = [
        Spec
     || {Function, _} = Spec <- specs(spec, Attributes, Scope), lists:member(Function, Exports)
    ],
    Optional = lists:append([List || {optional_callbacks, [_ | _] = List} <- Attributes]),
    %% A protocol's callbacks are for `defimpl`, and nobody calls those by a module's name.
    IsProtocol = lists:member({'__protocol__', 1}, Exports),
    IsStruct = lists:member({'__struct__', 0}, Exports),
    IsSchema = IsStruct andalso [{'__schema__', 1}, {'__schema__', 2}] -- Exports =:= [],
    #{
        doc => Doc(module),
        types => [
            #{
                name => text(Name),
                parameters => [text(Var) || {var, _, Var} <- Vars],
                body => type(Body, Scope),
                isPublic => lists:member({Name, length(Vars)}, Public),
                doc => Doc({type, Name, length(Vars)})
            }
         || {Name, Body, Vars} <- Types
        ],
        records => [
            #{name => text(Name), fields => [record_field(Field, Scope) || Field <- Fields]}
         || {record, {Name, Fields}} <- Attributes, is_atom(Name)
        ],
        functions => [
            #{
                name => text(Name),
                clauses => Clauses,
                doc => Doc({function, Name, full_arity(Function, Defaults)}),
                isOptional => false
            }
         || {{Name, _} = Function, Clauses} <- Specs ++ shorter_specs(Specs, Defaults)
        ],
        callbacks => [
            #{
                name => text(Name),
                clauses => Clauses,
                doc => Doc({callback, Name, Arity}),
                isOptional => lists:member({Name, Arity}, Optional)
            }
         || not IsProtocol, {{Name, Arity}, Clauses} <- specs(callback, Attributes, Scope)
        ],
        struct => only_if(IsStruct, fun() -> struct(Module, IsSchema) end),
        ecto => only_if(IsSchema, fun() -> ecto(Module) end)
    }.

%% The clauses of each `spec` or `callback`, by name and arity. Macros are left out.
specs(Kind, Attributes, Scope) ->
    [
        {{Name, Arity}, [clause(Clause, Scope) || Clause <- Clauses]}
     || {K, {Function, Clauses}} <- Attributes,
        K =:= Kind,
        {Name, Arity} <- [without_module(Function)],
        not lists:prefix("MACRO-", atom_to_list(Name))
    ].

%% A spec for each arity that defaults make and that has none. It is the spec of the nearest higher
%% arity of the same definition, without the arguments that are left out.
shorter_specs(Specs, Defaults) ->
    [
        {{Name, length(Given)}, [only_given(Clause, Given, Longer) || Clause <- Clauses]}
     || #{name := Name, fullArity := Full, positions := Given} <- Defaults,
        not lists:keymember({Name, length(Given)}, 1, Specs),
        [{Longer, Clauses} | _] <- [longer_specs(Name, Given, arities(Name, Full, Defaults), Specs)]
    ].

longer_specs(Name, Given, Arities, Specs) ->
    [
        {Positions, Clauses}
     || Positions <- Arities,
        length(Positions) > length(Given),
        {_, Clauses} <- [lists:keyfind({Name, length(Positions)}, 1, Specs)]
    ].

%% The positions that each arity of one definition fills, from the lowest arity.
arities(Name, Full, Defaults) ->
    Short = [P || #{name := N, fullArity := F, positions := P} <- Defaults, {N, F} =:= {Name, Full}],
    lists:sort(fun(A, B) -> length(A) =< length(B) end, [lists:seq(1, Full) | Short]).

only_given(#{args := Args} = Clause, Given, Positions) ->
    Clause#{args := [Arg || {I, Arg} <- lists:zip(Positions, Args), lists:member(I, Given)]}.

%% A function with defaults has one doc, under its highest arity.
full_arity({Name, Arity}, Defaults) ->
    Full = [
        F
     || #{name := N, fullArity := F, positions := P} <- Defaults, {N, length(P)} =:= {Name, Arity}
    ],
    lists:max([Arity | Full]).

only_if(true, Make) -> Make();
only_if(false, _) -> nil.

without_module({_, Name, Arity}) -> {Name, Arity};
without_module(Function) -> Function.

text(Atom) -> atom_to_binary(Atom).

%% Before OTP 27, OTP's own docs are no text, and are left out.
doc(Key, Docs) ->
    case Docs of
        #{Key := #{<<"en">> := <<Text/binary>>}} -> Text;
        _ -> nil
    end.

%% Docs, by `module` or `{Kind, Name, Arity}`.
docs(Module, Code) ->
    Found =
        case beam_lib:chunks(Code, ["Docs"]) of
            {ok, {_, [{_, Chunk}]}} -> {ok, binary_to_term(Chunk)};
            _ -> separate_docs(Module)
        end,
    case Found of
        {ok, {docs_v1, _, _, _, ModuleDoc, _, Entries}} ->
            maps:from_list([{module, ModuleDoc} | [{Key, Doc} || {Key, _, _, Doc, _} <- Entries]]);
        _ ->
            #{}
    end.

separate_docs(Module) ->
    try
        code:get_doc(Module)
    catch
        _:_ -> error
    end.

%% Types, from the abstract format: https://www.erlang.org/doc/apps/erts/absform.html#types
%% `S` is the module that they are written in, with the names and arities of its own types.

type({ann_type, _, [_, Type]}, S) ->
    type(Type, S);
type({paren_type, _, [Type]}, S) ->
    type(Type, S);
type({atom, _, Atom}, _) ->
    #{form => <<"atom">>, name => text(Atom)};
type({var, _, Name}, _) ->
    #{form => <<"variable">>, name => text(Name)};
type({type, _, range, [Min, Max]}, _) ->
    #{form => <<"range">>, min => value(Min), max => value(Max)};
type(Integer, S) when
    element(1, Integer) =:= integer; element(1, Integer) =:= char; element(1, Integer) =:= op
->
    type({type, 0, range, [Integer, Integer]}, S);
type({type, _, binary, [Size, Unit]}, S) ->
    case {value(Size), value(Unit)} of
        {Bits, Step} when Bits rem 8 + Step rem 8 > 0 -> named(erlang, bitstring, [], S);
        {Bits, Step} -> #{form => <<"binary">>, bytes => Bits div 8, mayBeLonger => Step > 0}
    end;
type({type, _, 'fun', _}, S) ->
    named(erlang, function, [], S);
type({type, _, Name, any}, S) ->
    own_or_built_in(Name, [], S);
type({type, _, Form, Parts}, S) when Form =:= union; Form =:= tuple ->
    #{form => text(Form), parts => types(Parts, S)};
type({type, _, map, Pairs}, S) ->
    #{form => <<"map">>, pairs => [pair(Pair, S) || Pair <- Pairs]};
type({type, _, record, [{atom, _, Name} | Fields]}, S) ->
    Given = [field(Field, Type, S) || {type, _, field_type, [{atom, _, Field}, Type]} <- Fields],
    #{form => <<"record">>, name => text(Name), fields => Given};
type({type, _, record, [_ | _]}, S) ->
    named(erlang, record, [], S);
type({type, _, Name, Args}, S) ->
    own_or_built_in(Name, Args, S);
type({user_type, _, Name, Args}, {Module, _} = S) ->
    named(Module, Name, Args, S);
type({remote_type, _, [{atom, _, Module}, {atom, _, Name}, Args]}, S) ->
    named(Module, Name, Args, S).

%% The parser marks a name as built in even where the module defines it, as OTP 26 and later allow.
own_or_built_in(Name, Args, {Module, Own} = S) when is_map_key({Name, length(Args)}, Own) ->
    named(Module, Name, Args, S);
own_or_built_in(Name, Args, S) ->
    named(erlang, Name, Args, S).

types(Types, S) -> [type(Type, S) || Type <- Types].

named(Module, Name, Args, S) ->
    #{form => <<"named">>, module => text(Module), name => text(Name), args => types(Args, S)}.

value(Expression) ->
    {value, Value, _} = erl_eval:expr(Expression, []),
    Value.

pair({type, _, Kind, [Key, Value]}, S) ->
    #{key => type(Key, S), value => type(Value, S), isRequired => Kind =:= map_field_exact}.

field(Name, Type, S) -> #{name => text(Name), type => type(Type, S)}.

record_field({typed_record_field, Field, Type}, S) -> field(field_name(Field), Type, S);
record_field(Field, S) -> field(field_name(Field), {var, 0, '_'}, S).

field_name(Field) -> value(element(3, Field)).

clause({type, _, bounded_fun, [Function, Constraints]}, S) ->
    Bounds = [
        field(Var, Type, S)
     || {type, _, constraint, [_, [{var, _, Var}, Type]]} <- Constraints
    ],
    (clause(Function, S))#{bounds := Bounds};
clause({type, _, 'fun', [{type, _, product, Args}, Result]}, S) ->
    #{args => types(Args, S), result => type(Result, S), bounds => []}.

%% Structs and Ecto schemas, which have to be loaded and asked.

struct(Module, IsSchema) ->
    Struct = Module:'__struct__'(),
    Fields = struct_fields(Module),
    Redacted = [Field || IsSchema, Field <- ask(Module, redact_fields, [])],
    #{
        fields => [#{name => text(Field), term => maps:get(Field, Struct)} || Field <- Fields],
        encoded => encoded(Module),
        hidden =>
            case inspected(Module, Fields) of
                unknown -> nil;
                %% Elixir never shows `__exception__`, which is no secret.
                Shown -> texts(Redacted ++ (Fields -- ['__exception__' | Shown]))
            end
    }.

texts(Atoms) -> [text(Atom) || Atom <- Atoms].

%% The order of a map's keys changes from run to run, so it is never used.
struct_fields(Module) ->
    try
        [Field || #{field := Field} <- Module:'__info__'(struct)]
    catch
        %% Elixir before 1.14, or a struct that is written in Erlang.
        error:_ -> lists:sort(maps:keys(Module:'__struct__'())) -- ['__struct__']
    end.

%% The fields that `@derive Inspect` shows, or `unknown`. They are read from the implementation's
%% syntax tree, because running it would need Elixir. Consolidating a protocol leaves that in place.
inspected(Module, Fields) ->
    case implementation("Inspect", Module) of
        error ->
            Fields;
        {ok, Code} ->
            try
                shown_by(definition({inspect, 2}, Code), Fields)
            catch
                error:_ -> unknown
            end
    end.

implementation(Protocol, Module) ->
    Name = re:replace(text(Module), "^(Elixir\\.)?", ["Elixir.", Protocol, "."], [{return, binary}]),
    object_code(binary_to_atom(Name)).

definition(Function, Code) ->
    {ok, {_, [{debug_info, {debug_info_v1, elixir_erl, Info}}]}} = beam_lib:chunks(Code, [debug_info]),
    {elixir_v1, #{definitions := Definitions}, _} = Info,
    lists:keyfind(Function, 1, Definitions).

%% A derived function comes from a macro of `Inspect`, or before Elixir 1.18 of `Inspect.Any`. It
%% starts with `infos = for %{field: field} <- ..., FILTER`. One that is written by hand names no
%% field as hidden.
shown_by({_, def, Meta, Clauses}, Fields) ->
    case lists:member(proplists:get_value(context, Meta), ['Elixir.Inspect', 'Elixir.Inspect.Any']) of
        true ->
            [{_, _, _, {'__block__', _, [{'=', _, [_, {for, _, [_, Filter, _]}]} | _]}}] = Clauses,
            passed_by(Filter);
        false ->
            Fields
    end.

%% The filter is `field in [...]`, in one of the forms that `in` expands to. It may be the left side
%% of an `and`, which is a `case`; the right side only skips `optional:` fields at their default.
passed_by({'case', _, [Left, _]}) -> passed_by(Left);
passed_by({'__block__', _, Steps}) -> passed_by(lists:last(Steps));
passed_by({{'.', _, [erlang, 'orelse']}, _, [A, B]}) -> passed_by(A) ++ passed_by(B);
passed_by({{'.', _, [erlang, '=:=']}, _, [_, Field]}) when is_atom(Field) -> [Field];
passed_by({{'.', _, [lists, member]}, _, [_, Fields]}) when is_list(Fields) -> Fields;
passed_by(false) -> [].

%% The fields that every derived JSON encoder of a struct writes, or `nil` if it has no encoder, or
%% has one that cannot be read.
encoded(Module) ->
    Encoders = [{"Jason.Encoder", 'Elixir.Jason.Encoder.Any'}, {"JSON.Encoder", 'Elixir.JSON.Encoder'}],
    Read = fun() ->
        [First | Others] = [
            encoded_by(definition({encode, 2}, Code), Macro)
         || {Protocol, Macro} <- Encoders, {ok, Code} <- [implementation(Protocol, Module)]
        ],
        texts([Field || Field <- First, lists:all(fun(F) -> lists:member(Field, F) end, Others)])
    end,
    or_else(Read, nil).

%% A derived `encode/2` matches just those fields. One that is written by hand may match a field
%% only to hide it, and fails here.
encoded_by({_, def, Meta, [{_, [{'%{}', _, Pairs}, _], [], _}]}, Macro) ->
    Macro = proplists:get_value(context, Meta),
    [Field || {Field, _} <- Pairs].

ecto(Module) ->
    Field = fun(Name, Type, IsVirtual) ->
        #{name => text(Name), type => Type, isVirtual => IsVirtual}
    end,
    Type = fun(Question, Name) -> ecto_type(Module:'__schema__'(Question, Name)) end,
    Keys = ask(Module, primary_key, []),
    #{
        fields =>
            [Field(N, Type(type, N), false) || N <- Module:'__schema__'(fields)] ++
                [Field(N, Type(virtual_type, N), true) || N <- ask(Module, virtual_fields, [])] ++
                [Field(N, association(Module, N), false) || N <- ask(Module, associations, [])],
        %% Ecto gives `__meta__` to each schema that has a source.
        isEmbedded => not is_map_key('__meta__', Module:'__struct__'()),
        primaryKey => texts(Keys),
        generated => texts(
            [Key || {Key, _, _} <- [ask(Module, autogenerate_id, nil)]] ++
                [Key || Key <- ask(Module, read_after_writes, []), lists:member(Key, Keys)]
        )
    }.

%% An older Ecto, or a library that imitates it, may have no answer to a question.
ask(Module, Question, Default) ->
    try Module:'__schema__'(Question) of
        nil -> Default;
        Answer -> Answer
    catch
        error:_ -> Default
    end.

%% Before Ecto 3.12, a parameterized type was a triple.
ecto_type({parameterized, Module, Params}) ->
    ecto_type({parameterized, {Module, Params}});
ecto_type({parameterized, {'Elixir.Ecto.Enum', #{mappings := Mappings}}}) ->
    #{form => <<"enum">>, names => [text(Name) || {Name, _} <- Mappings]};
ecto_type({parameterized, {'Elixir.Ecto.Embedded', #{cardinality := Count, related := Related}}}) ->
    #{form => <<"embed">>, module => text(Related), isMany => Count =:= many};
ecto_type({parameterized, {Module, _}}) ->
    ecto_type(Module);
ecto_type({Form, Inner}) when Form =:= array; Form =:= map ->
    #{form => text(Form), inner => ecto_type(Inner)};
ecto_type({Other, _}) ->
    ecto_type(Other);
ecto_type(Name) ->
    #{form => <<"simple">>, name => text(Name)}.

%% Ecto compiles a `through:` with a step that is no association, which then leads to no module.
association(Module, Name) ->
    Reflected = or_else(fun() -> #{} = Module:'__schema__'(association, Name) end, #{}),
    Related = or_else(fun() -> text(related(Name, Module)) end, nil),
    OwnerKey = maps:get(owner_key, Reflected, nil),
    #{
        form => <<"association">>,
        module => Related,
        isMany => Related =/= nil andalso maps:get(cardinality, Reflected) =:= many,
        isThrough => is_map_key(through, Reflected),
        isManyToMany => is_map_key(join_through, Reflected),
        ownerKey => only_if(OwnerKey =/= nil, fun() -> text(OwnerKey) end)
    }.

or_else(Make, Default) ->
    try
        Make()
    catch
        error:_ -> Default
    end.

related(Name, Module) ->
    case Module:'__schema__'(association, Name) of
        #{through := Path} -> lists:foldl(fun related/2, Module, Path);
        #{related := Related} -> Related
    end.
