// Written by interop/elixir-structs.exs from Elixir 1.19.5.

import { atom } from "../terms/atom.js";
import { ExternalFun } from "../terms/funs.js";
import { TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";

/** Stands for the default of a field that has none, because it is among the `@enforce_keys`. */
export const REQUIRED = undefined;

/** The fields of one of Elixir's own structs, with their defaults, made anew for each caller. */
export function defaultsOf(name: string): Record<string, Term | typeof REQUIRED> {
  switch (name) {
    case "ArgumentError":
      return { __exception__: true, message: "argument error" };
    case "ArithmeticError":
      return { __exception__: true, message: "bad argument in arithmetic expression" };
    case "BadArityError":
      return { __exception__: true, function: null, args: null };
    case "BadBooleanError":
      return { __exception__: true, term: null, operator: null };
    case "BadFunctionError":
      return { __exception__: true, term: null };
    case "BadMapError":
      return { __exception__: true, term: null };
    case "BadStructError":
      return { __exception__: true, struct: null, term: null };
    case "CaseClauseError":
      return { __exception__: true, term: null };
    case "Code.LoadError":
      return { __exception__: true, file: null, message: null, reason: null };
    case "CompileError":
      return { __exception__: true, file: null, line: null, description: "compile error" };
    case "CondClauseError":
      return { __exception__: true };
    case "Config.Provider":
      return {
        providers: null,
        config_path: null,
        extra_config: [],
        prune_runtime_sys_config_after_boot: false,
        reboot_system_after_config: false,
        validate_compile_env: false,
      };
    case "Date":
      return {
        year: REQUIRED,
        month: REQUIRED,
        day: REQUIRED,
        calendar: atom("Elixir.Calendar.ISO"),
      };
    case "Date.Range":
      return {
        first: REQUIRED,
        last: REQUIRED,
        first_in_iso_days: REQUIRED,
        last_in_iso_days: REQUIRED,
        step: REQUIRED,
      };
    case "DateTime":
      return {
        year: REQUIRED,
        month: REQUIRED,
        day: REQUIRED,
        hour: REQUIRED,
        minute: REQUIRED,
        second: REQUIRED,
        time_zone: REQUIRED,
        zone_abbr: REQUIRED,
        utc_offset: REQUIRED,
        std_offset: REQUIRED,
        microsecond: new Tuple([0, 0]),
        calendar: atom("Elixir.Calendar.ISO"),
      };
    case "Duration":
      return {
        year: 0,
        month: 0,
        week: 0,
        day: 0,
        hour: 0,
        minute: 0,
        second: 0,
        microsecond: new Tuple([0, 0]),
      };
    case "DynamicSupervisor":
      return {
        args: null,
        extra_arguments: null,
        mod: null,
        name: null,
        strategy: null,
        max_children: null,
        max_restarts: null,
        max_seconds: null,
        children: TermMap.from([]),
        restarts: [],
      };
    case "EEx.SyntaxError":
      return {
        __exception__: true,
        file: null,
        line: null,
        column: null,
        snippet: null,
        message: "syntax error",
      };
    case "Enum.EmptyError":
      return { __exception__: true, message: "empty error" };
    case "Enum.OutOfBoundsError":
      return { __exception__: true, enumerable: null, index: null, message: null };
    case "ErlangError":
      return { __exception__: true, original: null, reason: null };
    case "ExUnit.AssertionError":
      return {
        __exception__: true,
        left: atom("ex_unit_no_meaningful_value"),
        right: atom("ex_unit_no_meaningful_value"),
        message: atom("ex_unit_no_meaningful_value"),
        expr: atom("ex_unit_no_meaningful_value"),
        args: atom("ex_unit_no_meaningful_value"),
        doctest: atom("ex_unit_no_meaningful_value"),
        context: atom("=="),
      };
    case "ExUnit.Diff":
      return { "equivalent?": true, left: null, right: null };
    case "ExUnit.DocTest.Error":
      return { __exception__: true, message: null };
    case "ExUnit.MultiError":
      return { __exception__: true, errors: [] };
    case "ExUnit.Test":
      return {
        name: null,
        case: null,
        module: null,
        state: null,
        time: 0,
        tags: TermMap.from([]),
        logs: "",
        parameters: TermMap.from([]),
      };
    case "ExUnit.TestCase":
      return { name: null, state: null, tests: [] };
    case "ExUnit.TestModule":
      return {
        file: null,
        name: null,
        "setup_all?": null,
        state: null,
        parameters: TermMap.from([]),
        tags: TermMap.from([]),
        tests: [],
      };
    case "ExUnit.TimeoutError":
      return { __exception__: true, timeout: null, type: null };
    case "File.CopyError":
      return {
        __exception__: true,
        reason: null,
        source: null,
        destination: null,
        on: "",
        action: "",
      };
    case "File.Error":
      return { __exception__: true, reason: null, path: null, action: "" };
    case "File.LinkError":
      return { __exception__: true, reason: null, existing: null, "new": null, action: "" };
    case "File.RenameError":
      return {
        __exception__: true,
        reason: null,
        source: null,
        destination: null,
        on: "",
        action: "",
      };
    case "File.Stat":
      return {
        size: null,
        type: null,
        access: null,
        atime: null,
        mtime: null,
        ctime: null,
        mode: null,
        links: null,
        major_device: null,
        minor_device: null,
        inode: null,
        uid: null,
        gid: null,
      };
    case "File.Stream":
      return { path: null, modes: [], line_or_bytes: atom("line"), raw: true, node: null };
    case "FunctionClauseError":
      return {
        __exception__: true,
        module: null,
        function: null,
        arity: null,
        kind: null,
        args: null,
        clauses: null,
      };
    case "GenEvent.Stream":
      return { manager: null, timeout: atom("infinity") };
    case "HashDict":
      return { size: 0, root: new Tuple([[], [], [], [], [], [], [], []]) };
    case "HashSet":
      return { size: 0, root: new Tuple([[], [], [], [], [], [], [], []]) };
    case "IEx.History":
      return { queue: new Tuple([[], []]), size: 0, start: 1 };
    case "IEx.Server":
      return {
        parser_state: [],
        counter: 1,
        prefix: "iex",
        on_eof: atom("stop_evaluator"),
        evaluator_options: [],
        expand_fun: null,
      };
    case "IO.Stream":
      return { device: null, raw: true, line_or_bytes: atom("line") };
    case "IO.StreamError":
      return { __exception__: true, reason: null };
    case "Inspect.Error":
      return {
        __exception__: true,
        exception_module: REQUIRED,
        exception_message: REQUIRED,
        stacktrace: REQUIRED,
        inspected_struct: REQUIRED,
      };
    case "Inspect.Opts":
      return {
        base: atom("decimal"),
        binaries: atom("infer"),
        char_lists: atom("infer"),
        charlists: atom("infer"),
        custom_options: [],
        inspect_fun: new ExternalFun("Elixir.Inspect", "inspect", 2),
        limit: 100,
        pretty: false,
        printable_limit: 4096,
        safe: true,
        structs: true,
        syntax_colors: [],
        width: 80,
      };
    case "JSON.DecodeError":
      return { __exception__: true, message: null, offset: null, data: null };
    case "Kernel.TypespecError":
      return { __exception__: true, file: null, line: null, description: null };
    case "KeyError":
      return { __exception__: true, key: null, term: null, message: null };
    case "Logger.Backends.Console":
      return {
        buffer: [],
        buffer_size: 0,
        colors: null,
        device: null,
        format: null,
        level: null,
        max_buffer: null,
        metadata: null,
        output: null,
        ref: null,
      };
    case "Logger.Formatter":
      return { template: null, truncate: null, metadata: null, colors: null, "utc_log?": null };
    case "Macro.Env":
      return {
        aliases: [],
        context: null,
        context_modules: [],
        file: "nofile",
        function: null,
        functions: [],
        lexical_tracker: null,
        line: 0,
        macro_aliases: [],
        macros: [],
        module: null,
        requires: [],
        tracers: [],
        versioned_vars: TermMap.from([]),
      };
    case "MapSet":
      return { map: TermMap.from([]) };
    case "MatchError":
      return { __exception__: true, term: null };
    case "MismatchedDelimiterError":
      return {
        __exception__: true,
        file: null,
        line: null,
        column: null,
        end_line: null,
        end_column: null,
        opening_delimiter: null,
        closing_delimiter: null,
        expected_delimiter: null,
        snippet: null,
        description: "mismatched delimiter error",
      };
    case "MissingApplicationsError":
      return { __exception__: true, apps: [], description: "missing applications found" };
    case "Mix.Dep":
      return {
        scm: null,
        app: null,
        requirement: null,
        status: null,
        opts: [],
        deps: [],
        top_level: false,
        extra: [],
        manager: null,
        from: null,
        system_env: [],
      };
    case "Mix.ElixirVersionError":
      return {
        __exception__: true,
        target: null,
        expected: null,
        actual: null,
        message: null,
        mix: true,
      };
    case "Mix.Error":
      return { __exception__: true, message: null, mix: 1 };
    case "Mix.InvalidTaskError":
      return { __exception__: true, task: null, message: null, mix: true };
    case "Mix.NoProjectError":
      return {
        __exception__: true,
        message:
          "Could not find a Mix.Project, please ensure you are running Mix in a directory with a mix.exs file",
        mix: true,
      };
    case "Mix.NoTaskError":
      return { __exception__: true, task: null, message: null, mix: true };
    case "Mix.Release":
      return {
        name: null,
        version: null,
        path: null,
        version_path: null,
        applications: null,
        boot_scripts: null,
        erts_source: null,
        erts_version: null,
        config_providers: null,
        options: null,
        overlays: null,
        steps: null,
      };
    case "Mix.Shell":
      return { callback: null };
    case "Mix.Task.Compiler.Diagnostic":
      return {
        file: REQUIRED,
        source: null,
        severity: REQUIRED,
        message: REQUIRED,
        position: REQUIRED,
        compiler_name: REQUIRED,
        span: null,
        details: null,
        stacktrace: [],
      };
    case "NaiveDateTime":
      return {
        year: REQUIRED,
        month: REQUIRED,
        day: REQUIRED,
        hour: REQUIRED,
        minute: REQUIRED,
        second: REQUIRED,
        microsecond: new Tuple([0, 0]),
        calendar: atom("Elixir.Calendar.ISO"),
      };
    case "OptionParser.ParseError":
      return { __exception__: true, message: null };
    case "Protocol.UndefinedError":
      return { __exception__: true, protocol: null, value: null, description: "" };
    case "Range":
      return { first: REQUIRED, last: REQUIRED, step: REQUIRED };
    case "Regex":
      return { re_pattern: null, source: "", opts: [] };
    case "Regex.CompileError":
      return { __exception__: true, message: "regex could not be compiled" };
    case "RuntimeError":
      return { __exception__: true, message: "runtime error" };
    case "Stream":
      return { enum: null, funs: [], accs: [], done: null };
    case "SyntaxError":
      return {
        __exception__: true,
        file: null,
        line: null,
        column: null,
        snippet: null,
        description: "syntax error",
      };
    case "System.EnvError":
      return { __exception__: true, env: null };
    case "SystemLimitError":
      return { __exception__: true, message: "a system limit has been reached" };
    case "Task":
      return { mfa: REQUIRED, owner: REQUIRED, pid: REQUIRED, ref: REQUIRED };
    case "Time":
      return {
        hour: REQUIRED,
        minute: REQUIRED,
        second: REQUIRED,
        microsecond: new Tuple([0, 0]),
        calendar: atom("Elixir.Calendar.ISO"),
      };
    case "TokenMissingError":
      return {
        __exception__: true,
        file: null,
        line: null,
        column: null,
        end_line: null,
        end_column: null,
        snippet: null,
        opening_delimiter: null,
        expected_delimiter: null,
        description: "expression is incomplete",
      };
    case "TryClauseError":
      return { __exception__: true, term: null };
    case "URI":
      return {
        scheme: null,
        authority: null,
        userinfo: null,
        host: null,
        port: null,
        path: null,
        query: null,
        fragment: null,
      };
    case "URI.Error":
      return { __exception__: true, action: null, reason: null, part: null };
    case "UndefinedFunctionError":
      return {
        __exception__: true,
        module: null,
        function: null,
        arity: null,
        reason: null,
        message: null,
      };
    case "UnicodeConversionError":
      return { __exception__: true, encoded: null, message: null };
    case "Version":
      return { major: REQUIRED, minor: REQUIRED, patch: REQUIRED, pre: [], build: null };
    case "Version.InvalidRequirementError":
      return { __exception__: true, requirement: null };
    case "Version.InvalidVersionError":
      return { __exception__: true, version: null };
    case "Version.Requirement":
      return { source: null, lexed: null };
    case "WithClauseError":
      return { __exception__: true, term: null };
    default:
      return {};
  }
}
