// Puts a fresh server on the BEAM through a sequence of calls. A server ends with the process that
// started it, and each call of ours has a process of its own, so the whole sequence is one call. It
// runs in Erlang's interpreter, so that nothing has to be installed on a `Peer`.

import { printable } from "../../base/messages.js";
import { parseTarget, timeoutTerm } from "../../beam/call.js";
import { describeCall, describeOutcome, describeTerm } from "../../beam/describe.js";
import { decodeArgs } from "../../beam/encoding.js";
import { BeamError } from "../../beam/error.js";
import type { Outcome } from "../../beam/outcome.js";
import { Script } from "../../beam/script.js";
import { MAX_DELAY_MS } from "../../terms/arguments.js";
import { type Atom, atom } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Runner } from "../caller.js";
import type { ServerStep, Start } from "./steps.js";

/**
 * Takes `Start`, `Names`, `Steps` and two timeouts as bindings, and gives a `{Kind, Value, Down}` for
 * the start and for each step. `Names` has the server's name, if commands take that in place of its
 * pid. A client process makes the calls and reports each, so that this one can keep the time. `Down`
 * is `[]`, or a list of the reason that the server has ended with.
 */
const SOURCE = `(fun() ->
  Keeper = self(),
  Tag = make_ref(),
  Normalize = fun(Reason, Stack) ->
    try 'Elixir.Exception':normalize(error, Reason, Stack) catch error:undef -> Reason end
  end,
  %% An exit reason, without the call and the stack trace around it, which differ in each run.
  Cause = fun
    Cause({Reason, {_, call, [_ | _]}}) -> Cause(Reason);
    Cause({Reason, [{_, _, _, _} | _] = Stack}) -> Normalize(Reason, Stack);
    Cause(Reason) -> Reason
  end,
  Attempt = fun(Module, Function, Args) ->
    try {return, apply(Module, Function, Args)} catch
      exit:Reason -> {exit, Cause(Reason)};
      throw:Value -> {throw, Value};
      error:Reason:Stack ->
        case Reason =:= undef andalso not erlang:function_exported(Module, Function, length(Args)) of
          true -> {undefined, undef};
          false -> {error, Normalize(Reason, Stack)}
        end
    end
  end,
  %% An OTP process answers a system message only once it has handled the casts before it.
  Settle = fun(Server, Monitor) ->
    try proc_lib:initial_call(Server) =/= false andalso sys:statistics(Server, get, infinity)
    catch exit:_ -> ended end,
    case is_process_alive(Server) of
      true -> [];
      false -> receive {'DOWN', Monitor, _, _, Reason} -> [Cause(Reason)] end
    end
  end,
  Run = fun
    Run([], _, _, _) -> done;
    Run([{Module, Function, Args} | Rest], Server, Monitor, WasDown) ->
      {Kind, Value} = Attempt(Module, Function, [hd(Names ++ [Server]) | Args]),
      Down = case WasDown of [] -> Settle(Server, Monitor); _ -> WasDown end,
      Keeper ! {Tag, {Kind, Value, Down}},
      IsOver = Kind =:= undefined orelse (Kind =/= return andalso Down =/= []),
      IsOver orelse Run(Rest, Server, Monitor, Down)
  end,
  {Client, ClientMonitor} = spawn_monitor(fun() ->
    process_flag(trap_exit, true),
    case apply(Attempt, tuple_to_list(Start)) of
      {return, {ok, Server}} when is_pid(Server), node(Server) =:= node() ->
        Monitor = monitor(process, Server),
        Keeper ! {Tag, {started, Server, []}},
        Run(Steps, Server, Monitor, []),
        Keeper ! {Tag, done},
        try proc_lib:initial_call(Server) =/= false andalso proc_lib:stop(Server, shutdown, infinity)
        catch exit:_ -> ended end;
      {Kind, Value} ->
        Keeper ! {Tag, {Kind, Value, []}},
        Keeper ! {Tag, done}
    end
  end),
  Collect = fun Collect(Limit) ->
    receive
      {Tag, done} -> receive {'DOWN', ClientMonitor, _, _, _} -> [] after Timeout -> [] end;
      {Tag, Report} -> [Report | Collect(Timeout)];
      {'DOWN', ClientMonitor, _, _, Reason} -> [{killed, Reason, []}]
    after Limit -> [{timeout, timeout, []}]
    end
  end,
  Reports = Collect(StartTimeout),
  %% The next run may want the server's name, so wait until it is gone.
  Kill = fun(Pid) ->
    Ending = monitor(process, Pid),
    exit(Pid, kill),
    receive {'DOWN', Ending, _, _, _} -> ok end
  end,
  lists:foreach(Kill, [Pid || {started, Pid, _} <- Reports] ++ [Client]),
  Reports
end)().`;

/** Each of these may take a whole timeout, as each step may: starting, stopping, and the rest. */
const OTHER_WAITS = 3;

type Report = Tuple<readonly [kind: Atom, value: Term, down: readonly Term[]]>;

/** A step that is yet to be made. */
export type Call = Pick<ServerStep, "call" | "nth" | "args">;

export interface Result {
  /** There are fewer than the calls if the server crashed, or if there is a `fault`. */
  readonly steps: ServerStep[];
  /** Why the next call has no outcome: it hung, or could not be made. */
  readonly fault: BeamError | undefined;
}

export class Driver {
  readonly #vm: Runner;
  readonly #start: Start;
  readonly #script: Script;

  constructor(vm: Runner, start: Start) {
    this.#vm = vm;
    this.#start = start;
    this.#script = new Script(vm, SOURCE);
  }

  /**
   * Starts a server, makes the calls, and stops it. Throws `BeamError` if it does not start. `timeout`
   * is for each call.
   */
  async run(calls: readonly Call[], timeout: number = this.#vm.callTimeout()): Promise<Result> {
    const [started, ...reports] = await this.#evaluate(calls, timeout);
    this.#assertStarted(started!);
    this.#assertReached(reports[0]);
    const steps: ServerStep[] = [];
    for (const [i, report] of reports.entries()) {
      const [kind, value, down] = report.elements;
      const call = calls[Math.min(i, calls.length - 1)]!;
      const fault = this.#faultOf(report, () => `${describeStep(call)}, in step ${i + 1},`);
      if (fault !== undefined) return { steps, fault };
      const outcome = { kind: kind.name as Outcome["kind"], value };
      steps.push({ call: call.call, nth: call.nth, args: call.args, outcome, down: down[0] });
    }
    return { steps, fault: undefined };
  }

  async #evaluate(calls: readonly Call[], each: number): Promise<readonly Report[]> {
    const { name } = this.#start;
    const variables = {
      Start: mfa(this.#start),
      Names: name === undefined ? [] : [name],
      Steps: calls.map(mfa),
      Timeout: timeoutTerm(each),
      StartTimeout: timeoutTerm(this.#vm.callTimeout()),
    };
    const whole = Math.min(
      each * calls.length + this.#vm.callTimeout() * OTHER_WAITS,
      MAX_DELAY_MS,
    );
    return (await this.#script.run(variables, whole)) as Report[];
  }

  #assertStarted(report: Report): void {
    const [kind, value] = report.elements;
    if (kind.name === "started") return;
    const label = (): string => describeCall(this.#start.call, decodeArgs(this.#start.args));
    const fault = this.#faultOf(report, label);
    if (fault !== undefined) throw fault;
    const outcome = { kind: kind.name as Outcome["kind"], value };
    const message = `${label()} ${describeOutcome(outcome)}, and must return {:ok, pid}`;
    const as = outcome.kind === "return" ? "error" : outcome.kind;
    throw new BeamError("server_not_started", as, value, message);
  }

  /** A wrong name would otherwise be reported as a mistake in the port. */
  #assertReached(first: Report | undefined): void {
    const { call, name } = this.#start;
    const [kind, value, down] = first?.elements ?? [];
    if (name === undefined || kind?.name !== "exit" || value !== atom("noproc") || down!.length > 0)
      return;
    const message = `${printable(call)} started a server, but no process has the name ${describeTerm(name)}`;
    throw new BeamError("server_not_started", "exit", value, message);
  }

  #faultOf({ elements: [kind, value] }: Report, label: () => string): BeamError | undefined {
    switch (kind.name) {
      case "timeout": {
        const wait = `did not finish within ${this.#vm.callTimeout()} ms`;
        const message = `${label()} ${wait}; the option timeout of a Beam or a Peer allows more`;
        return new BeamError("beam_timeout", "timeout", value, message);
      }
      case "killed":
        return new BeamError("beam_killed", "exit", value, `${label()} was killed`);
      case "undefined": {
        const message = `${label()} is undefined or private`;
        return new BeamError("undefined_function", "error", value, message);
      }
      default:
        return undefined;
    }
  }
}

function mfa({ call, args }: Start): Term {
  const { module, name } = parseTarget(call);
  return new Tuple([module, name, decodeArgs(args)]);
}

/** A call as Elixir, with the variable `server` for the pid. */
export function describeStep(
  { call, args }: Start,
  describe: typeof describeTerm = describeTerm,
): string {
  return `${printable(call)}(${["server", ...decodeArgs(args).map(describe)].join(", ")})`;
}
