import { Budget } from "../../base/budget.js";
import { parseTarget, type Target, type Versions } from "../../beam/call.js";
import { Deadline, type WaitOptions } from "../../beam/deadline.js";
import { BeamError, raised } from "../../beam/error.js";
import { type Ask, explain } from "../../beam/explanation.js";
import type { Outcome, RaiseKind } from "../../beam/outcome.js";
import { type RpcOptions, STILL_RUNNING } from "../../beam/rpc-options.js";
import { encode } from "../../etf/encode.js";
import { atom } from "../../terms/atom.js";
import { externalFun } from "../../terms/funs.js";
import { isPid, isProperList, isTagged, isTuple } from "../../terms/guards.js";
import type { Pid } from "../../terms/identifiers.js";
import { readChardata } from "../../terms/iodata.js";
import type { Term } from "../../terms/term.js";
import type { Connection } from "../net/connection.js";
import { OWN_SETTINGS } from "../process/payload.js";
import type { Process } from "../process/process.js";
import type { Router } from "../process/router.js";
import type { Application } from "./application.js";
import { Erpc, type RemoteOutcome } from "./erpc.js";
import { leaderFor } from "./leader.js";
import { startLeader } from "./output.js";
import type { Route } from "./route.js";

/** The state that all of a node's outgoing calls share. */
export class Rpc {
  readonly router: Router;
  /** The default for each call, in milliseconds. */
  readonly timeout: number;
  /** The group leader of our own questions. It drops what is printed. */
  readonly silentLeader: Process;
  /** The calls that are running with `kill`. Closing the node ends their wait, and so kills them. */
  readonly killable = new Set<RemoteCall>();
  /** Facts about a node, cached per connection because they may change when the node restarts. */
  readonly #facts = new WeakMap<Connection, Map<string, Promise<unknown>>>();

  constructor(router: Router, timeout: number) {
    this.router = router;
    this.timeout = timeout;
    this.silentLeader = startLeader(router, () => {});
  }

  /** Runs the steps of one call within its deadline. `subject` names the call in errors. */
  async within<T>(
    route: Route,
    subject: () => string,
    options: WaitOptions,
    steps: (call: RemoteCall) => Promise<T>,
  ): Promise<T> {
    let call: RemoteCall | undefined;
    const label = (): string => `${subject()} on ${call?.connection.node ?? route.name}`;
    const deadline = new Deadline(
      options,
      this.timeout,
      () => `${label()} ${call?.connection.wasUp ? "did not return" : "had no connection"}`,
      () => (call?.mayOutlive ? STILL_RUNNING : undefined),
    );
    try {
      const picked = route.pick();
      const connection = picked instanceof Promise ? await deadline.race(picked) : picked;
      call = new RemoteCall(this, connection, deadline, label);
      return await steps(call);
    } finally {
      deadline.clear();
    }
  }

  /** Calls one of OTP's or Elixir's own functions for us. It gives `undefined` if that raises. */
  async ask(connection: Connection, name: string, ...args: unknown[]): Promise<Term | undefined> {
    const { kind, value } = await this.#outcomeOf(connection, name, args);
    return kind === "return" ? value : undefined;
  }

  /**
   * As `ask`, for an answer that is remembered. It gives `undefined` only if the node lacks the
   * function, and rejects on a failure that may pass, such as a full process table.
   */
  async learn(connection: Connection, name: string, ...args: unknown[]): Promise<Term | undefined> {
    const { kind, value } = await this.#outcomeOf(connection, name, args);
    if (kind === "return") return value;
    const cannotSpawn = isTagged(value, "erpc", 2) && value.elements[1] === atom("notsup");
    if (cannotSpawn || value === atom("undef")) return undefined;
    throw raised(`${name}/${args.length} on ${connection.node}`, kind, value);
  }

  #outcomeOf(connection: Connection, name: string, args: unknown[]): Promise<RemoteOutcome> {
    const erpc = new Erpc(this.router, parseTarget(name), encode(args), { settings: OWN_SETTINGS });
    return new Promise((onOutcome, onError) => {
      erpc.start(connection, this.silentLeader.pid, { onOutcome, onError });
    });
  }

  /** Remembers what `find` resolves to. A failure is not remembered. */
  fact<T>(connection: Connection, key: string, find: () => Promise<T>): Promise<T> {
    const facts = this.#facts.get(connection) ?? new Map<string, Promise<unknown>>();
    const known = facts.get(key);
    if (known !== undefined) return known as Promise<T>;
    const found = find();
    this.#facts.set(connection, facts.set(key, found));
    found.catch(() => facts.delete(key));
    return found;
  }

  /** Whether the other node has all these atoms already, so that sending them would add none. */
  async hasAtoms(connection: Connection, names: readonly string[]): Promise<boolean> {
    const toAtom = externalFun("erlang", "binary_to_existing_atom", 1);
    return (await this.ask(connection, ":lists.foreach", toAtom, names)) !== undefined;
  }

  /** With the node's own `:user` as group leader, output and logs go where they usually do. */
  leader(connection: Connection): Promise<Pid> {
    return this.fact(connection, "leader", async () => {
      const user = await this.learn(connection, ":erlang.whereis", atom("user"));
      if (user === undefined || isPid(user)) return user ?? this.silentLeader.pid;
      // A node that is still booting may have one at the next call.
      this.#facts.get(connection)?.delete("leader");
      return this.fact(connection, "silent leader", () =>
        leaderFor(this, connection, this.silentLeader),
      );
    });
  }

  versions(connection: Connection): Promise<Versions> {
    return this.fact(connection, "versions", async () => {
      const [otp, elixir] = await Promise.all([
        this.learn(connection, ":erlang.system_info", atom("otp_release")),
        this.learn(connection, "System.version"),
      ]);
      return { otp: Number(textOf(otp)), elixir: textOf(elixir) };
    });
  }
}

/** The steps of a call that the program makes, which share a connection and a deadline. */
export class RemoteCall {
  readonly connection: Connection;
  readonly deadline: Deadline;
  readonly label: () => string;
  /** Whether its function is running, and will go on if we stop waiting. */
  mayOutlive = false;
  readonly #rpc: Rpc;

  constructor(rpc: Rpc, connection: Connection, deadline: Deadline, label: () => string) {
    this.connection = connection;
    this.deadline = deadline;
    this.#rpc = rpc;
    this.label = label;
  }

  /** Throws if the arguments would add atoms to the other node, past this node's limit. */
  async admit({ atoms }: Application): Promise<void> {
    const ledger = this.#rpc.router.atoms;
    const excess = atoms && ledger.admit(atoms);
    if (!excess || (await this.deadline.race(this.#rpc.hasAtoms(this.connection, excess)))) return;
    throw ledger.refusal(`${this.label()} was not called, as it`);
  }

  /** Without `onOutput`, output goes to the other node's console. */
  async run(erpc: Erpc, { onOutput, kill = false, handsOver }: RpcOptions): Promise<RemoteOutcome> {
    const { connection, deadline } = this;
    const rpc = this.#rpc;
    const own = onOutput && startLeader(rpc.router, onOutput, rpc.ask.bind(rpc));
    try {
      const leader = await deadline.race(
        own ? leaderFor(rpc, connection, own) : rpc.leader(connection),
      );
      const outcome = await deadline.step<RemoteOutcome>((onOutcome, onError) => {
        erpc.start(connection, leader, { onOutcome, onError });
        this.mayOutlive = !kill;
        if (kill) rpc.killable.add(this);
        return () => erpc.abandon(kill);
      });
      this.mayOutlive = false;
      return outcome;
    } finally {
      if (kill) rpc.killable.delete(this);
      own?.exit(atom(this.mayOutlive || handsOver ? "hand_over" : "normal"));
    }
  }

  /** As in the testing kit, it throws if the function was killed or is not there to be called. */
  assertRan(outcome: RemoteOutcome, target: Target, arity: number): void {
    const { value } = outcome;
    if (outcome.wasSignalled && value === atom("killed")) {
      throw new BeamError("beam_killed", "exit", value, `${this.label()} was killed`);
    }
    if (isUndefined(outcome, target, arity)) {
      const message = `${this.label()} is undefined or private`;
      throw new BeamError("undefined_function", "error", value, message);
    }
  }

  /** Under Elixir, an Erlang error such as `:badarith` becomes the exception that `rescue` gives. */
  async normalize({ kind, value, stack }: RemoteOutcome): Promise<Outcome> {
    if (kind !== "error" || !(await this.#hasElixir())) return { kind, value };
    return {
      kind,
      value: (await this.#ask("Exception.normalize", atom(kind), value, stack)) ?? value,
    };
  }

  /** The error for an outcome that is no return, with the other node's own account of it. */
  async errorFor(outcome: RemoteOutcome): Promise<BeamError> {
    const kind = outcome.kind as RaiseKind;
    const ask: Ask = (name, args) => this.#ask(name, ...args);
    const explanation = await explain({ ...outcome, kind }, await this.#hasElixir(), ask);
    const normal = await this.normalize(outcome);
    return raised(this.label(), kind, normal.value, explanation);
  }

  async #hasElixir(): Promise<boolean> {
    // The call's own failure matters more than one in explaining it.
    const versions = this.#rpc.versions(this.connection).catch(() => undefined);
    return (await this.deadline.race(versions))?.elixir !== undefined;
  }

  #ask(name: string, ...args: unknown[]): Promise<Term | undefined> {
    return this.deadline.race(this.#rpc.ask(this.connection, name, ...args));
  }
}

/** Whether it was the function itself that was missing, and not one that it called. */
function isUndefined(
  { kind, value, stack }: RemoteOutcome,
  target: Target,
  arity: number,
): boolean {
  if (kind !== "error" || value !== atom("undef") || !isProperList(stack)) return false;
  const [module, name, args] = isTuple(stack[0]) ? stack[0].elements : [];
  return (
    module === target.module && name === target.name && isProperList(args) && args.length === arity
  );
}

function textOf(chardata: Term | undefined): string | undefined {
  const text = chardata === undefined ? undefined : readChardata(chardata, new Budget(undefined));
  return typeof text === "string" ? text : undefined;
}
