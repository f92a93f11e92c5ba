import { atom } from "../../terms/atom.js";
import type { Rpc } from "../client/rpc.js";
import { script } from "../client/script.js";
import type { Connection } from "../net/connection.js";
import { OWN_SETTINGS } from "../process/payload.js";
import { Process } from "../process/process.js";

/**
 * A release can be dialled before its applications have started, and for a while after they have
 * stopped, and a call would fail at either time. OTP announces neither, so this process asks. It
 * replies whether the node has started, and ends when the node begins to stop. It asks every 50 ms,
 * and at once when an application ends, since a whole application can stop in less.
 */
const SOURCE = `
  OwnerMonitor = monitor(process, Owner),
  Watch = fun Watch(Before) ->
    HasStarted = case init:get_status() of
      {stopping, _} -> exit(stopping);
      {_, Progress} -> Progress =:= started
    end,
    HasStarted =:= Before orelse begin
      [monitor(process, Master) || HasStarted, {running, Running} <- application:info(), {_, Master} <- Running, is_pid(Master)],
      Reply ! HasStarted
    end,
    receive
      {'DOWN', Monitor, _, _, _} -> Monitor =:= OwnerMonitor andalso exit(normal)
    after 50 -> ok
    end,
    Watch(HasStarted)
  end,
  Watch(unknown).`;

/** One node of a cluster, over one connection. */
export class Member {
  readonly connection: Connection;
  /** The place and the candidate by which the latest search has found it. */
  place: string;
  candidate: string;
  /** Whether its place was among the latest that discovery gave. */
  isListed = true;
  readonly #rpc: Rpc;
  readonly #owner: Process;
  #state: "starting" | "started" | "gone" = "starting";
  #unansweredChecks = 0;

  constructor(rpc: Rpc, connection: Connection, place: string, candidate: string) {
    this.connection = connection;
    this.place = place;
    this.candidate = candidate;
    this.#rpc = rpc;
    this.#owner = new Process(rpc.router, { onMessage: () => {} });
  }

  get isUp(): boolean {
    return this.#state === "started" && this.connection.error === undefined;
  }

  get isGone(): boolean {
    return this.#state === "gone" || this.connection.error !== undefined;
  }

  /** Whether this member is preferred. Other members get work only if no preferred member is up. */
  get isSound(): boolean {
    return this.isListed && this.#unansweredChecks < 2;
  }

  /** Resolves when its state is known. `onUp` is called once it has started. */
  async watch(onUp: () => void): Promise<void> {
    const { connection } = this;
    const rpc = this.#rpc;
    const onStarted = (): void => {
      if (this.#state === "starting") this.#state = "started";
      onUp();
    };
    const [erpc, leader] = await Promise.all([
      script(rpc, connection, SOURCE, { Owner: this.#owner.pid }),
      rpc.leader(connection),
    ]);
    // A node that is no BEAM is up for as long as it is connected.
    if (erpc === undefined) return onStarted();
    await new Promise<void>((resolve) => {
      const onEnd = (): void => resolve(this.leave());
      erpc.start(connection, leader, {
        onReply: (reply) => resolve(reply.read(OWN_SETTINGS) === true ? onStarted() : undefined),
        onOutcome: onEnd,
        onError: onEnd,
      });
    });
  }

  /** A host that vanishes is noticed only after `tickSeconds`, which is long to keep choosing it. */
  check(): void {
    if (this.#unansweredChecks++ > 0) return;
    const onAnswer = (): void => {
      this.#unansweredChecks = 0;
    };
    this.#rpc.ask(this.connection, ":erlang.node").then(onAnswer, onAnswer);
  }

  /** The connection stays, for the calls that are under way. */
  leave(): void {
    this.#state = "gone";
    this.#owner.exit(atom("normal"));
  }
}
