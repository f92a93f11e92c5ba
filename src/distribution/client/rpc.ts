import { Budget } from "../../base/budget.js";
import { parseTarget, type Target, type Versions } from "../../beam/call.js";
import { Deadline, type WaitOptions } from "../../beam/deadline.js";
import { BeamError, raised } from "../../beam/error.js";
import { type Ask, explain } from "../../beam/explanation.js";
import type { Outcome, RaiseKind } from "../../beam/outcome.js";
import { encode } from "../../etf/encode.js";
import { atom } from "../../terms/atom.js";
import { isPid, isProperList, isTuple } from "../../terms/guards.js";
import type { Pid } from "../../terms/identifiers.js";
import { readChardata } from "../../terms/iodata.js";
import type { Term } from "../../terms/term.js";
import type { Connection } from "../net/connection.js";
import { OWN_SETTINGS } from "../process/payload.js";
import type { Process } from "../process/process.js";
import type { Router } from "../process/router.js";
import { Erpc, type RemoteOutcome } from "./erpc.js";
import { startLeader } from "./output.js";

/** What is asked of a node once for each connection, since after a restart it may differ. */
interface Facts {
  leader?: Promise<Pid>;
  versions?: Promise<Versions>;
  parsedRelay?: Promise<Term>;
}

/** What a node's calls to other nodes share. */
export class Rpc {
  readonly router: Router;
  /** The default for each call, in milliseconds. */
  readonly timeout: number;
  readonly #facts = new WeakMap<Connection, Facts>();
  /** The group leader for nodes that have no `:user`. It drops what is printed. */
  readonly #silentLeader: Process;

  constructor(router: Router, timeout: number) {
    this.router = router;
    this.timeout = timeout;
    this.#silentLeader = startLeader(router, () => {});
  }

  /** Runs the steps of one call to `node` within its deadline. `label` names the call in errors. */
  async within<T>(
    node: string,
    label: () => string,
    options: WaitOptions,
    steps: (call: RemoteCall) => Promise<T>,
  ): Promise<T> {
    let connection: Connection | undefined;
    const deadline = new Deadline(options, this.timeout, () =>
      connection?.wasUp ? `${label()} did not return` : `${label()} had no connection`,
    );
    try {
      connection = this.router.network.to(node);
      return await steps(new RemoteCall(this, connection, deadline, label));
    } finally {
      deadline.clear();
    }
  }

  /** Calls one of OTP's or Elixir's own functions for us. It gives `undefined` if that raises. */
  async ask(connection: Connection, name: string, ...args: unknown[]): Promise<Term | undefined> {
    const erpc = new Erpc(this.router, parseTarget(name), encode(args), { settings: OWN_SETTINGS });
    const { kind, value } = await new Promise<RemoteOutcome>((onOutcome, onError) => {
      erpc.start(connection, this.#silentLeader.pid, { onOutcome, onError });
    });
    return kind === "return" ? value : undefined;
  }

  /** Remembers what `find` resolves to. A failure is not remembered. */
  fact<Name extends keyof Facts>(
    connection: Connection,
    name: Name,
    find: () => NonNullable<Facts[Name]>,
  ): NonNullable<Facts[Name]> {
    const facts = this.#facts.get(connection) ?? {};
    if (facts[name] !== undefined) return facts[name];
    const found = find();
    this.#facts.set(connection, Object.assign(facts, { [name]: found }));
    found.catch(() => delete facts[name]);
    return found;
  }

  /** With the node's own `:user` as group leader, output and logs go where they usually do. */
  leader(connection: Connection): Promise<Pid> {
    return this.fact(connection, "leader", async () => {
      const user = await this.ask(connection, ":erlang.whereis", atom("user"));
      return isPid(user) ? user : this.#silentLeader.pid;
    });
  }

  versions(connection: Connection): Promise<Versions> {
    return this.fact(connection, "versions", async () => {
      const [otp, elixir] = await Promise.all([
        this.ask(connection, ":erlang.system_info", atom("otp_release")),
        this.ask(connection, "System.version"),
      ]);
      return { otp: Number(textOf(otp)), elixir: textOf(elixir) };
    });
  }
}

/** The steps of a call that the program makes, which share a connection and a deadline. */
export class RemoteCall {
  readonly connection: Connection;
  readonly deadline: Deadline;
  readonly #rpc: Rpc;
  readonly #label: () => string;

  constructor(rpc: Rpc, connection: Connection, deadline: Deadline, label: () => string) {
    this.connection = connection;
    this.deadline = deadline;
    this.#rpc = rpc;
    this.#label = label;
  }

  /** Without `onOutput`, output goes to the other node's console. */
  async run(erpc: Erpc, onOutput: ((text: string) => void) | undefined): Promise<RemoteOutcome> {
    const { connection, deadline } = this;
    const rpc = this.#rpc;
    const own = onOutput && startLeader(rpc.router, onOutput, rpc.ask.bind(rpc));
    try {
      const leader = own?.pid ?? (await deadline.race(rpc.leader(connection)));
      return await deadline.step((onOutcome, onError) =>
        erpc.start(connection, leader, { onOutcome, onError }),
      );
    } finally {
      own?.exit(atom("normal"));
    }
  }

  /** As in the testing kit, it throws if the function was killed or is not there to be called. */
  assertRan(outcome: RemoteOutcome, target: Target, arity: number): void {
    const { value } = outcome;
    if (outcome.wasSignalled && value === atom("killed")) {
      throw new BeamError("beam_killed", "exit", value, `${this.#label()} was killed`);
    }
    if (isUndefined(outcome, target, arity)) {
      const message = `${this.#label()} is undefined or private`;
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
    return raised(this.#label(), kind, normal.value, explanation);
  }

  async #hasElixir(): Promise<boolean> {
    return (await this.deadline.race(this.#rpc.versions(this.connection))).elixir !== undefined;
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
