// Phoenix.PubSub and `:pg` take only processes of their own node. So a small process is started
// there, which subscribes or joins in place of one of ours and passes its messages on.

import { BeamTermsError } from "../../base/errors.js";
import type { WaitOptions } from "../../beam/deadline.js";
import { describeTerm } from "../../beam/describe.js";
import { BeamError, raised } from "../../beam/error.js";
import { isTuple } from "../../terms/guards.js";
import type { Pid } from "../../terms/identifiers.js";
import { strictEqual } from "../../terms/order.js";
import type { AnyAtom } from "../../terms/term.js";
import { backOff } from "../net/backoff.js";
import { handlerFailed } from "../process/failures.js";
import type { Process, StandIn } from "../process/process.js";
import { type Application, bindingsOf } from "./application.js";
import { publishGap } from "./diagnostics.js";
import type { Erpc, RemoteOutcome } from "./erpc.js";
import type { Route } from "./route.js";
import type { RemoteCall, Rpc } from "./rpc.js";
import { noInterpreter, script } from "./script.js";

/**
 * The relay ends with its owner's reason, so that a caller sees the owner go down. It also ends with
 * the registry, which has then forgotten it: Elixir's `Registry` links to its members, and `:pg` has
 * to be monitored. Its queue is off its heap, or each garbage collection would copy a backlog again.
 */
const SOURCE = `
  process_flag(message_queue_data, off_heap),
  OwnerMonitor = monitor(process, Owner),
  RegistryMonitor = is_pid(whereis(Registry)) andalso monitor(process, Registry),
  case apply(Module, Function, Args ++ [self() || AddsSelf]) of
    {error, _} = Error -> throw({Reply, Error});
    error -> throw({Reply, error});
    _ -> process_flag(trap_exit, false)
  end,
  Reply ! ready,
  Loop = fun Loop() ->
    receive
      {'DOWN', Monitor, _, _, Reason} when Monitor =:= OwnerMonitor; Monitor =:= RegistryMonitor ->
        exit(self(), Reason);
      {Owner, forward, To, Answer} -> To ! Answer;
      Message -> erlang:send(Owner, Message, [noconnect]) =:= ok orelse exit(self(), noconnection)
    end,
    Loop()
  end,
  Loop().`;

/** A period in which a subscription was lost, and so received no messages. */
export type Gap = {
  /** When the loss was noticed. Messages from before this time may have been missed too. */
  readonly since: Date;
  /** Why the subscription was lost, such as a lost connection or a restart of the PubSub. */
  readonly cause: Error;
  /** The node that holds the restored subscription. */
  readonly node: string;
};

/** What a relay does to become a member. */
export interface Membership {
  /** Names the membership in error messages. */
  readonly label: string;
  readonly application: Application;
  /** The name of the process that keeps the members, if that is known. */
  readonly registry?: AnyAtom;
  /** Whether it joins a group: it then adds its own pid to the arguments, and has no gaps to tell. */
  readonly isJoin?: boolean;
  readonly onGap?: ((gap: Gap) => unknown) | undefined;
}

/** Keeps a relay running for as long as its owner lives, on one node at a time. */
export class Relay implements StandIn {
  readonly #rpc: Rpc;
  readonly #route: Route;
  readonly #owner: Process;
  readonly #membership: Membership;
  #erpc: Erpc | undefined;
  #timeout: number | undefined;
  #failures = 0;
  /** Cuts short the wait before the next try. */
  #pause: AbortController | undefined;

  constructor(rpc: Rpc, route: Route, owner: Process, membership: Membership) {
    this.#rpc = rpc;
    this.#route = route;
    this.#owner = owner;
    this.#membership = membership;
  }

  get pid(): Pid | undefined {
    return this.#erpc?.pid;
  }

  /** Resolves once the relay is a member. Only a relay that got so far is ever started again. */
  async start({ timeout, signal }: WaitOptions): Promise<void> {
    this.#timeout = timeout;
    this.#owner.relays.add(this);
    try {
      await this.#spawn({ timeout, signal }, () => {});
    } catch (error) {
      this.#owner.relays.delete(this);
      throw error;
    }
  }

  onNodeUp(node: string): void {
    if (node !== this.#route.name || this.#pause === undefined) return;
    this.#failures = 0;
    this.#pause.abort();
  }

  onOwnerExit(): void {
    this.#pause?.abort();
  }

  /** `onReady` is called before the relay's first message is delivered. */
  #spawn(options: WaitOptions, onReady: (node: string) => void): Promise<void> {
    const { label, application } = this.#membership;
    return this.#rpc.within(
      this.#route,
      () => label,
      options,
      async (call) => {
        await call.admit(application);
        const failure = await this.#run(call, onReady);
        if (failure === undefined) return;
        const [tag = null, result = null] = isTuple(failure.value) ? failure.value.elements : [];
        if (strictEqual(tag, this.#erpc!.ref)) {
          throw new BeamError(
            "beam_raised",
            "error",
            result,
            `${call.label()} gave ${describeTerm(result)}`,
          );
        }
        call.assertRan(failure, application.target, application.arity);
        throw await call.errorFor(failure);
      },
    );
  }

  /** Resolves to nothing when the relay is ready, or to the outcome of one that never was. */
  async #run(
    call: RemoteCall,
    onReady: (node: string) => void,
  ): Promise<RemoteOutcome | undefined> {
    const { connection, deadline, label } = call;
    const rpc = this.#rpc;
    const { application, registry = null, isJoin = false } = this.#membership;
    const values = { Owner: this.#owner.pid, Registry: registry, AddsSelf: isJoin };
    const [erpc, leader] = await deadline.race(
      Promise.all([
        script(rpc, connection, SOURCE, { ...bindingsOf(application), ...values }),
        rpc.leader(connection),
      ]),
    );
    if (erpc === undefined) throw noInterpreter(connection, "a relay");
    this.#erpc = erpc;
    return deadline.step((resolve, reject) => {
      let isReady = false;
      const restart = (cause: unknown): void => void this.#restart(cause as Error);
      erpc.start(connection, leader, {
        onReply: () => {
          isReady = true;
          resolve(undefined);
          onReady(connection.node);
        },
        onOutcome: (outcome) =>
          isReady ? restart(raised(label(), "exit", outcome.value)) : resolve(outcome),
        onError: (error) => (isReady ? restart(error) : reject(error)),
      });
      // A relay that came up late would deliver each message a second time.
      return () => isReady || erpc.abandon(true);
    });
  }

  async #restart(cause: Error): Promise<void> {
    const { network, events } = this.#rpc.router;
    const since = new Date();
    const isWanted = (): boolean => this.#owner.isAlive && !network.isClosed;
    const onReady = (node: string): void => void this.#announce({ since, cause, node });
    for (this.#failures = 0; isWanted(); ) {
      this.#pause = new AbortController();
      await backOff(this.#failures++, this.#pause.signal);
      this.#pause = undefined;
      try {
        if (isWanted()) await this.#spawn({ timeout: this.#timeout }, onReady);
        return;
      } catch (error) {
        if (isWanted()) events.onError(error as Error);
      }
    }
  }

  /** A gap is reported only after it ends, so that the program's reload cannot miss a change. */
  async #announce(gap: Gap): Promise<void> {
    const { label, isJoin, onGap } = this.#membership;
    if (isJoin || !this.#owner.isAlive) return;
    const { events } = this.#rpc.router;
    const { since, cause, node } = gap;
    const duration = Date.now() - since.getTime();
    publishGap(node, duration, cause);
    if (onGap === undefined) {
      const reason = `${label} was lost for ${duration} ms, and has missed what was sent meanwhile`;
      const message = `${reason}; give it the option onGap to catch up. The cause: ${cause.message}`;
      return events.onError(new BeamTermsError("subscription_gap", message, { cause }));
    }
    try {
      await onGap(gap);
    } catch (error) {
      events.onError(handlerFailed("onGap", error));
    }
  }
}
