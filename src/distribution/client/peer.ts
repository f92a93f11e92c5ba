import { ArgumentError } from "../../base/errors.js";
import { parseTarget, type Versions, type Vm } from "../../beam/call.js";
import type { WaitOptions } from "../../beam/deadline.js";
import { raised } from "../../beam/error.js";
import { type Case, decodeArgs, describeCall } from "../../beam/outcome.js";
import { type RpcOptions, withDefaults } from "../../beam/rpc-options.js";
import { encodePooled } from "../../etf/pooled.js";
import { encodeValues, type ValueReader, valueReader } from "../../schema/compile/transport.js";
import { CALL_TYPED, resultOf, type Signature } from "../../schema/remote.js";
import { atom } from "../../terms/atom.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { LocalProcess, type Name, registeredName } from "../process/local-process.js";
import { type InboxOptions, Mailbox } from "../process/mailbox.js";
import { OWN_SETTINGS } from "../process/payload.js";
import { Erpc } from "./erpc.js";
import { Relay } from "./relay.js";
import { RemoteServer, type ServerName } from "./remote-server.js";
import type { Rpc } from "./rpc.js";

/** The options of `subscribe`: how long to wait for the subscription, and those of its mailbox. */
export interface SubscribeOptions<T = Term> extends WaitOptions, InboxOptions<T> {}

/** The options of `join`. */
export interface JoinOptions extends WaitOptions {
  /** The `:pg` scope, a separate set of groups. The default is `:pg`. */
  readonly scope?: Name | undefined;
}

/** Another node. If its connection is lost, the next use makes a new one. Made by `connect`. */
export class Peer implements Vm {
  /** The other node's name, such as `shop@10.0.0.5`. */
  readonly name: string;
  readonly #rpc: Rpc;
  /** What `with` has set. */
  readonly #options: RpcOptions;

  /** @internal */
  constructor(rpc: Rpc, name: string, options: RpcOptions = {}) {
    this.name = name;
    this.#rpc = rpc;
    this.#options = options;
  }

  /**
   * Calls a function, named as `"Shop.Orders.get"` or `":lists.sort"`, in a new process there. The
   * arguments are anything that `encode` takes. Rejects with a `BeamError` if no value comes back.
   * A timeout or an abort kills the process.
   */
  async call(name: string, args: readonly unknown[] = [], options: RpcOptions = {}): Promise<Term> {
    if (!Array.isArray(args)) {
      throw new ArgumentError(`expected an array of arguments, got ${show(args)}`);
    }
    return this.#call(name, encodePooled(args), args.length, withDefaults(options, this.#options));
  }

  /**
   * The same node, as a caller whose calls all have these options unless they give their own. It is
   * how a typed call gets a timeout or a signal. Its servers, subscriptions and groups take them too.
   */
  with(options: RpcOptions): Peer {
    return new Peer(this.#rpc, this.name, withDefaults(options, this.#options));
  }

  /** @internal */
  [CALL_TYPED](name: string, signature: Signature, values: readonly unknown[]): Promise<unknown> {
    const args = encodeValues(name, signature, values);
    const result = valueReader(signature.result, resultOf(name, values.length));
    return this.#call(name, args, values.length, this.#options, result);
  }

  #call(
    name: string,
    args: Uint8Array,
    arity: number,
    options: RpcOptions,
    result?: ValueReader<unknown>,
  ): Promise<Term> {
    const rpc = this.#rpc;
    const target = parseTarget(name);
    const erpc = new Erpc(rpc.router, target, args, { result });
    const label = (): string => `${name}/${arity} on ${this.name}`;
    return rpc.within(this.name, label, options, async (call) => {
      const outcome = await call.run(erpc, options.onOutput);
      if (outcome.kind === "return") return outcome.value;
      call.assertRan(outcome, target, arity);
      throw await call.errorFor(outcome);
    });
  }

  /** A GenServer or another process: by its name on this peer, by its pid, or in a registry. */
  server(server: ServerName): RemoteServer {
    return new RemoteServer(this.#rpc, this.name, server, this.#options, this.call.bind(this));
  }

  /**
   * Subscribes to a topic of Phoenix.PubSub, and resolves to the mailbox that gets its messages.
   * The subscription comes back by itself after a lost connection, and ends when that is closed.
   */
  async subscribe<T = Term>(
    pubsub: Name,
    topic: string,
    options: SubscribeOptions<T> = {},
  ): Promise<Mailbox<NoInfer<T>>> {
    const wait = withDefaults(options, this.#options);
    const membership = { registry: registeredName(pubsub), key: checkedTopic(topic) };
    const mailbox = new Mailbox(this.#rpc.router, undefined, options);
    try {
      const { process } = mailbox;
      await new Relay(this.#rpc, this.name, process, { action: "subscribe", ...membership }).start(
        wait,
      );
      return mailbox;
    } catch (error) {
      mailbox.close();
      throw error;
    }
  }

  /**
   * Sends `message` to every subscriber of `topic`, as `Phoenix.PubSub.broadcast` does, this node's
   * own included. `pubsub` is the name of the PubSub server, such as `"Shop.PubSub"`.
   */
  async broadcast(
    pubsub: Name,
    topic: string,
    message: unknown,
    options: WaitOptions = {},
  ): Promise<void> {
    const name = "Phoenix.PubSub.broadcast";
    const result = await this.call(
      name,
      [registeredName(pubsub), checkedTopic(topic), message],
      options,
    );
    if (result !== atom("ok")) throw raised(`${name}/3 on ${this.name}`, "error", result);
  }

  /**
   * Adds a server or a mailbox to a group of Erlang's `:pg`, by which other processes can find it,
   * until it is closed. The group is any term, so a string here is a binary. It joins again after a
   * lost connection.
   */
  async join(group: unknown, member: LocalProcess, options: JoinOptions = {}): Promise<void> {
    if (!(member instanceof LocalProcess) || member.process.router !== this.#rpc.router) {
      throw new ArgumentError(`expected a server or a mailbox of this node, got ${show(member)}`);
    }
    const wait = withDefaults(options, this.#options);
    const { scope = "pg" } = options;
    const membership = { action: "join", registry: registeredName(scope), key: group } as const;
    await new Relay(this.#rpc, this.name, member.process, membership).start(wait);
  }

  /** @internal */
  versions(): Promise<Versions> {
    const rpc = this.#rpc;
    const label = (): string => `the question of ${this.name}'s release`;
    return rpc.within(this.name, label, this.#options, ({ connection, deadline }) =>
      deadline.race(rpc.versions(connection)),
    );
  }

  /** @internal */
  callTimeout(): number {
    return this.#options.timeout ?? this.#rpc.timeout;
  }

  /** @internal One call at a time, as the function may have state and the node is in use. */
  async *run(
    name: string,
    argLists: Iterable<Uint8Array>,
    timeout?: number,
  ): AsyncGenerator<readonly Case[]> {
    const rpc = this.#rpc;
    const target = parseTarget(name);
    const options = withDefaults({ timeout }, this.#options);
    for (const encoded of argLists) {
      // A fixture's bytes may be compressed, and then could not be a part of the request.
      const args = decodeArgs(encoded);
      const erpc = new Erpc(rpc.router, target, encodePooled(args), { settings: OWN_SETTINGS });
      const label = (): string => `${describeCall(name, args)} on ${this.name}`;
      const outcome = await rpc.within(this.name, label, options, async (call) => {
        const outcome = await call.run(erpc, options.onOutput);
        call.assertRan(outcome, target, args.length);
        return call.normalize(outcome);
      });
      yield [{ args: encoded, outcome }];
    }
  }
}

function checkedTopic(topic: string): string {
  if (typeof topic === "string") return topic;
  throw new ArgumentError(`expected a topic as a string, got ${show(topic)}`);
}
