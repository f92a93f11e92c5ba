// Phoenix.PubSub and `:pg` take only processes of their own node. So a small process is started
// there, which subscribes or joins in place of one of ours and passes its messages on. It runs in
// Erlang's interpreter, so nothing has to be installed.

import { parseTarget } from "../../beam/call.js";
import type { WaitOptions } from "../../beam/deadline.js";
import { BeamError } from "../../beam/error.js";
import { fromJS } from "../../convert/from-js.js";
import { encode } from "../../etf/encode.js";
import { atom } from "../../terms/atom.js";
import { charlist, keyword } from "../../terms/builders.js";
import { isTagged } from "../../terms/guards.js";
import type { Pid } from "../../terms/identifiers.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { backOff } from "../net/backoff.js";
import type { Connection } from "../net/connection.js";
import { OWN_SETTINGS } from "../process/payload.js";
import type { Process, StandIn } from "../process/process.js";
import { Erpc, type RemoteOutcome } from "./erpc.js";
import type { RemoteCall, Rpc } from "./rpc.js";

/**
 * Values come in as bindings, and never as source. The relay ends with its owner's reason, so that
 * a caller sees the owner go down. It also ends with the registry, which has then forgotten it.
 * Its queue is off its heap, or each garbage collection would copy a backlog again.
 */
const SOURCE = `
  process_flag(message_queue_data, off_heap),
  OwnerMonitor = monitor(process, Owner),
  RegistryMonitor = is_pid(whereis(Registry)) andalso monitor(process, Registry),
  ok = case Action of
    subscribe -> 'Elixir.Phoenix.PubSub':subscribe(Registry, Key);
    join -> pg:join(Registry, Key, self())
  end,
  Ready ! ready,
  Loop = fun Loop() ->
    receive
      {'DOWN', Monitor, _, _, Reason} when Monitor =:= OwnerMonitor; Monitor =:= RegistryMonitor ->
        exit(self(), Reason);
      {Owner, forward, To, Reply} -> To ! Reply;
      Message -> erlang:send(Owner, Message, [noconnect])
    end,
    Loop()
  end,
  Loop().`;

/** What a relay does: subscribe to a topic of a PubSub, or join a group in a scope. */
export interface Membership {
  readonly action: "subscribe" | "join";
  readonly registry: AnyAtom;
  readonly key: unknown;
}

/** Keeps a relay running on one node for as long as its owner lives. */
export class Relay implements StandIn {
  readonly node: string;
  readonly #rpc: Rpc;
  readonly #owner: Process;
  readonly #membership: Membership;
  #erpc: Erpc | undefined;
  #failures = 0;
  /** Cuts short the wait before the next try. */
  #pause: AbortController | undefined;

  constructor(rpc: Rpc, node: string, owner: Process, membership: Membership) {
    this.node = node;
    this.#rpc = rpc;
    this.#owner = owner;
    this.#membership = { ...membership, key: fromJS(membership.key) };
  }

  get pid(): Pid | undefined {
    return this.#erpc?.pid;
  }

  /** Resolves once the relay is a member. Only a relay that got so far is ever started again. */
  async start(options: WaitOptions): Promise<void> {
    this.#owner.relays.add(this);
    try {
      await this.#spawn(options);
    } catch (error) {
      this.#owner.relays.delete(this);
      throw error;
    }
  }

  onNodeUp(node: string): void {
    if (node !== this.node || this.#pause === undefined) return;
    this.#failures = 0;
    this.#pause.abort();
  }

  onOwnerExit(): void {
    this.#pause?.abort();
  }

  #spawn(options: WaitOptions): Promise<void> {
    const { action, registry, key } = this.#membership;
    const label = (): string => `${action}(${show(registry)}, ${show(key)}) on ${this.node}`;
    return this.#rpc.within(this.node, label, options, async (call) => {
      const failure = await this.#run(call);
      if (failure) throw await call.errorFor(failure);
    });
  }

  /** Resolves to nothing when the relay is ready, or to the outcome of one that never was. */
  async #run({ connection, deadline }: RemoteCall): Promise<RemoteOutcome | undefined> {
    const rpc = this.#rpc;
    const [expressions, leader] = await deadline.race(
      Promise.all([parsedSource(rpc, connection), rpc.leader(connection)]),
    );
    const ref = rpc.router.identity.newReference();
    const { action, registry, key } = this.#membership;
    // `erl_eval` takes its bindings in the order of their names.
    const values = { Action: atom(action), Key: key, Owner: this.#owner.pid, Ready: ref };
    const args = encode([expressions, keyword({ ...values, Registry: registry })]);
    const erpc = new Erpc(rpc.router, parseTarget(":erl_eval.exprs"), args, {
      settings: OWN_SETTINGS,
      ref,
    });
    this.#erpc = erpc;
    return deadline.step((resolve, reject) => {
      let isReady = false;
      const restart = (): void => void this.#restart();
      return erpc.start(connection, leader, {
        onReply: () => {
          isReady = true;
          resolve(undefined);
        },
        onOutcome: (outcome) => (isReady ? restart() : resolve(outcome)),
        onError: (error) => (isReady ? restart() : reject(error)),
      });
    });
  }

  async #restart(): Promise<void> {
    const { network, events } = this.#rpc.router;
    const isWanted = (): boolean => this.#owner.isAlive && !network.isClosed;
    for (this.#failures = 0; isWanted(); ) {
      this.#pause = new AbortController();
      await backOff(this.#failures++, this.#pause.signal);
      this.#pause = undefined;
      try {
        if (isWanted()) await this.#spawn({});
        return;
      } catch (error) {
        if (isWanted()) events.onError(error as Error);
      }
    }
  }
}

/** The other node parses the source itself, since the form of the result is up to its release. */
function parsedSource(rpc: Rpc, connection: Connection): Promise<Term> {
  const parse = async (name: string, input: Term): Promise<Term> => {
    const result = await rpc.ask(connection, name, input);
    if (isTagged(result, "ok")) return result.elements[1]!;
    const message = `${connection.node} cannot run a relay, since it has no ${name}; is it a BEAM?`;
    throw new BeamError("undefined_function", "error", atom("undef"), message);
  };
  return rpc.fact(connection, "parsedRelay", async () =>
    parse(":erl_parse.parse_exprs", await parse(":erl_scan.string", charlist(SOURCE))),
  );
}
