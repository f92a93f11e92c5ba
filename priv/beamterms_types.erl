%% The BEAM's half of `beamterms gen`: what a compiled module says about its types. It runs on
%% OTP 25 and later, and src/typegen/reflection.ts has the form of its answers.
-module(beamterms_types).

-export([project_modules/0, modules_in/1, describe/1]).

%% The modules of the Mix project, or of each application of an umbrella.
project_modules() ->
    Apps =
        case 'Elixir.Mix.Project':apps_paths() of
            nil -> ['Elixir.Mix.Project':compile_path()];
            Paths -> [code:lib_dir(App) ++ "/ebin" || App <- maps:keys(Paths)]
        end,
    lists:flatmap(fun modules_in/1, Apps).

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

describe(Module) ->
    case object_code(Module) of
        error -> missing;
        {ok, Code} -> describe(Module, beam_lib:chunks(Code, [debug_info, exports]), Code)
    end.

describe(Module, {ok, {_, [{debug_info, Info}, {exports, Exports}]}}, Code) ->
    case forms(Module, Info) of
        none -> no_debug_info;
        Forms -> facts(Module, Forms, defaults(Info), Exports, docs(Module, Code))
    end;
describe(_, {error, beam_lib, {missing_chunk, _, _}}, _) ->
    no_debug_info;
describe(_, _, _) ->
    unreadable.

object_code(Module) ->
    case code:get_object_code(Module) of
        {_, Code, _} -> {ok, Code};
        error -> installed_code(atom_to_list(Module) ++ ".beam")
    end.

%% Mix takes off the code path each application that the project does not list, though its types
%% may still name them.
installed_code(Name) ->
    Roots = [code:lib_dir() | [filename:dirname(Dir) || [_ | _] = Dir <- [code:lib_dir(elixir)]]],
    Files = [
        filename:join([Root, Ebin, Name])
     || Root <- Roots, Ebin <- filelib:wildcard("*/ebin", Root)
    ],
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

facts(Module, Forms, Defaults, Exports, Docs) ->
    Attributes = [{Name, Value} || {attribute, _, Name, Value} <- Forms],
    Public = lists:append([Types || {export_type, Types} <- Attributes]),
    Doc = fun(Key) -> maps:get(Key, Docs, nil) end,
    Specs = [
        Spec
     || {Function, _} = Spec <- specs(spec, Attributes, Module), lists:member(Function, Exports)
    ],
    Optional = lists:append([List || {optional_callbacks, [_ | _] = List} <- Attributes]),
    %% A protocol's callbacks are for `defimpl`, and nobody calls those by a module's name.
    IsProtocol = lists:member({'__protocol__', 1}, Exports),
    IsStruct = lists:member({'__struct__', 0}, Exports),
    IsSchema = IsStruct andalso lists:member({'__schema__', 2}, Exports),
    #{
        doc => Doc(module),
        types => [
            #{
                name => text(Name),
                parameters => [text(Var) || {var, _, Var} <- Vars],
                body => type(Body, Module),
                isPublic => lists:member({Name, length(Vars)}, Public),
                doc => Doc({type, Name, length(Vars)})
            }
         || {Kind, {Name, Body, Vars}} <- Attributes, lists:member(Kind, [type, opaque, nominal])
        ],
        records => [
            #{name => text(Name), fields => [record_field(Field, Module) || Field <- Fields]}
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
         || not IsProtocol, {{Name, Arity}, Clauses} <- specs(callback, Attributes, Module)
        ],
        struct => only_if(IsStruct, fun() -> [text(Field) || Field <- struct_fields(Module)] end),
        ecto => only_if(IsSchema, fun() -> ecto(Module) end)
    }.

%% The clauses of each `spec` or `callback`, by name and arity. Macros are left out.
specs(Kind, Attributes, Module) ->
    [
        {{Name, Arity}, [clause(Clause, Module) || Clause <- Clauses]}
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

%% Docs, by `module` or `{Kind, Name, Arity}`. Before OTP 27, OTP's own are no text, and are left out.
docs(Module, Code) ->
    Found =
        case beam_lib:chunks(Code, ["Docs"]) of
            {ok, {_, [{_, Chunk}]}} -> {ok, binary_to_term(Chunk)};
            _ -> separate_docs(Module)
        end,
    case Found of
        {ok, {docs_v1, _, _, _, ModuleDoc, _, Entries}} ->
            All = [{module, ModuleDoc} | [{Key, Doc} || {Key, _, _, Doc, _} <- Entries]],
            maps:from_list([{Key, Text} || {Key, #{<<"en">> := <<Text/binary>>}} <- All]);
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

type({ann_type, _, [_, Type]}, M) ->
    type(Type, M);
type({paren_type, _, [Type]}, M) ->
    type(Type, M);
type({atom, _, Atom}, _) ->
    #{form => <<"atom">>, name => text(Atom)};
type({var, _, Name}, _) ->
    #{form => <<"variable">>, name => text(Name)};
type({type, _, range, [Min, Max]}, _) ->
    #{form => <<"range">>, min => value(Min), max => value(Max)};
type(Integer, M) when
    element(1, Integer) =:= integer; element(1, Integer) =:= char; element(1, Integer) =:= op
->
    type({type, 0, range, [Integer, Integer]}, M);
type({type, _, binary, [Size, Unit]}, M) ->
    case {value(Size), value(Unit)} of
        {Bits, Step} when Bits rem 8 + Step rem 8 > 0 -> named(erlang, bitstring, [], M);
        {Bits, Step} -> #{form => <<"binary">>, bytes => Bits div 8, mayBeLonger => Step > 0}
    end;
type({type, _, 'fun', _}, M) ->
    named(erlang, function, [], M);
type({type, _, Name, any}, M) ->
    named(erlang, Name, [], M);
type({type, _, Form, Parts}, M) when Form =:= union; Form =:= tuple ->
    #{form => text(Form), parts => types(Parts, M)};
type({type, _, map, Pairs}, M) ->
    #{form => <<"map">>, pairs => [pair(Pair, M) || Pair <- Pairs]};
type({type, _, record, [{atom, _, Name} | Fields]}, M) ->
    Given = [field(Field, Type, M) || {type, _, field_type, [{atom, _, Field}, Type]} <- Fields],
    #{form => <<"record">>, name => text(Name), fields => Given};
type({type, _, record, _}, M) ->
    named(erlang, record, [], M);
type({type, _, Name, Args}, M) ->
    named(erlang, Name, Args, M);
type({user_type, _, Name, Args}, M) ->
    named(M, Name, Args, M);
type({remote_type, _, [{atom, _, Module}, {atom, _, Name}, Args]}, M) ->
    named(Module, Name, Args, M).

types(Types, M) -> [type(Type, M) || Type <- Types].

named(Module, Name, Args, M) ->
    #{form => <<"named">>, module => text(Module), name => text(Name), args => types(Args, M)}.

value(Expression) ->
    {value, Value, _} = erl_eval:expr(Expression, []),
    Value.

pair({type, _, Kind, [Key, Value]}, M) ->
    #{key => type(Key, M), value => type(Value, M), isRequired => Kind =:= map_field_exact}.

field(Name, Type, M) -> #{name => text(Name), type => type(Type, M)}.

record_field({typed_record_field, Field, Type}, M) -> field(field_name(Field), Type, M);
record_field(Field, M) -> field(field_name(Field), {type, 0, term, []}, M).

field_name(Field) -> value(element(3, Field)).

clause({type, _, bounded_fun, [Function, Constraints]}, M) ->
    Bounds = [
        field(Var, Type, M)
     || {type, _, constraint, [_, [{var, _, Var}, Type]]} <- Constraints
    ],
    (clause(Function, M))#{bounds := Bounds};
clause({type, _, 'fun', [{type, _, product, Args}, Result]}, M) ->
    #{args => types(Args, M), result => type(Result, M), bounds => []}.

%% Structs and Ecto schemas, which have to be loaded and asked.

%% The order of a map's keys changes from run to run, so it is never used.
struct_fields(Module) ->
    try
        [Field || #{field := Field} <- Module:'__info__'(struct)]
    catch
        %% Elixir before 1.14, or a struct that is written in Erlang.
        error:_ -> lists:sort(maps:keys(Module:'__struct__'())) -- ['__struct__']
    end.

ecto(Module) ->
    Struct = Module:'__struct__'(),
    Associations = Module:'__schema__'(associations),
    Typed = fun(Names, Ask) ->
        [{Name, ecto_type(Module:'__schema__'(Ask, Name))} || Name <- Module:'__schema__'(Names)]
    end,
    Fields =
        Typed(fields, type) ++ Typed(virtual_fields, virtual_type) ++
            [{Name, association(Module, Name)} || Name <- Associations],
    #{
        fields => [#{name => text(Name), type => Type} || {Name, Type} <- Fields],
        defaults => [
            #{name => text(Name), term => Term}
         || Name <- ['__meta__' | Associations], #{Name := Term} <- [Struct]
        ]
    }.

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

association(Module, Name) ->
    #{cardinality := Count} = Module:'__schema__'(association, Name),
    #{form => <<"association">>, module => text(related(Name, Module)), isMany => Count =:= many}.

related(Name, Module) ->
    case Module:'__schema__'(association, Name) of
        #{through := Path} -> lists:foldl(fun related/2, Module, Path);
        #{related := Related} -> Related
    end.
