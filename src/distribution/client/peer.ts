import { ArgumentError } from "../../base/errors.js";
import { parseTarget, type Versions, Vm } from "../../beam/call.js";
import { raised } from "../../beam/error.js";
import { type Case, decodeArgs, describeCall } from "../../beam/outcome.js";
import { assertFields, assertFunction } from "../../terms/arguments.js";
import { atom } from "../../terms/atom.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import type { WaitOptions } from "../process/deadline.js";
import { LocalProcess, type Name, registeredName } from "../process/local-process.js";
import { Mailbox } from "../process/mailbox.js";
import { OWN_SETTINGS } from "../process/payload.js";
import type { QueueLimits } from "../process/queue.js";
import { Erpc } from "./erpc.js";
import { startLeader } from "./output.js";
import { Relay } from "./relay.js";
import { RemoteServer, type ServerName } from "./remote-server.js";
import type { Rpc } from "./rpc.js";

export type RpcOptions = WaitOptions & {
  /** Gets what the function prints, which otherwise goes to the other node's console. */
  readonly onOutput?: ((text: string) => void) | undefined;
};

/** Another node. If its connection is lost, the next use makes a new one. Made by `connect`. */
export class Peer extends Vm {
  /** The other node's name, such as `shop@10.0.0.5`. */
  readonly name: string;
  readonly #rpc: Rpc;

  /** @internal */
  constructor(rpc: Rpc, name: string) {
    super();
    this.name = name;
    this.#rpc = rpc;
  }

  /**
   * Calls a function, named as `"Shop.Orders.get"` or `":lists.sort"`, in a new process there. The
   * arguments are anything that `encode` takes. Rejects with a `BeamError` if no value comes back.
   * A timeout or an abort kills the process.
   */
  async call(name: string, args: readonly unknown[] = [], options: RpcOptions = {}): Promise<Term> {
    const rpc = this.#rpc;
    const target = parseTarget(name);
    if (!Array.isArray(args)) {
      throw new ArgumentError(`expected an array of arguments, got ${show(args)}`);
    }
    assertFields(options);
    const { onOutput } = options;
    if (onOutput !== undefined) assertFunction(onOutput, "onOutput");
    const erpc = new Erpc(rpc.router, target, args);
    const arity = args.length;
    const label = (): string => `${name}/${arity} on ${this.name}`;
    return rpc.within(this.name, label, options, async (call) => {
      const leader = onOutput && startLeader(rpc.router, onOutput, rpc.ask.bind(rpc));
      try {
        const outcome = await call.run(erpc, leader?.pid);
        if (outcome.kind === "return") return outcome.value;
        call.assertRan(outcome, target, arity);
        throw await call.errorFor(outcome);
      } finally {
        leader?.exit(atom("normal"));
      }
    });
  }

  /** A GenServer or another process: by its name on this peer, by its pid, or in a registry. */
  server(server: ServerName): RemoteServer {
    return new RemoteServer(this.#rpc, this.name, server, this.call.bind(this));
  }

  /**
   * Subscribes to a topic of Phoenix.PubSub, and resolves to the mailbox that gets its messages.
   * The subscription comes back by itself after a lost connection, and ends when that is closed.
   */
  async subscribe(
    pubsub: Name,
    topic: string,
    options: WaitOptions & QueueLimits = {},
  ): Promise<Mailbox> {
    const membership = { registry: registeredName(pubsub), key: checkedTopic(topic) };
    const mailbox = new Mailbox(this.#rpc.router, undefined, options);
    try {
      const { process } = mailbox;
      await new Relay(this.#rpc, this.name, process, { action: "subscribe", ...membership }).start(
        options,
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
  async join(
    group: unknown,
    member: LocalProcess,
    options: WaitOptions & {
      /** The `:pg` scope, a separate set of groups. The default is `:pg`. */
      readonly scope?: Name | undefined;
    } = {},
  ): Promise<void> {
    if (!(member instanceof LocalProcess) || member.process.router !== this.#rpc.router) {
      throw new ArgumentError(`expected a server or a mailbox of this node, got ${show(member)}`);
    }
    assertFields(options);
    const { scope = "pg" } = options;
    const membership = { action: "join", registry: registeredName(scope), key: group } as const;
    await new Relay(this.#rpc, this.name, member.process, membership).start(options);
  }

  /** @internal */
  versions(): Promise<Versions> {
    const rpc = this.#rpc;
    const label = (): string => `the question of ${this.name}'s release`;
    return rpc.within(this.name, label, {}, ({ connection, deadline }) =>
      deadline.race(rpc.versions(connection)),
    );
  }

  /** @internal */
  callTimeout(): number {
    return this.#rpc.timeout;
  }

  /** @internal One call at a time, as the function may have state and the node is in use. */
  async *run(
    name: string,
    argLists: Iterable<Uint8Array>,
    timeout?: number,
  ): AsyncGenerator<readonly Case[]> {
    const rpc = this.#rpc;
    const target = parseTarget(name);
    for (const encoded of argLists) {
      const args = decodeArgs(encoded);
      const erpc = new Erpc(rpc.router, target, args, OWN_SETTINGS);
      const label = (): string => `${describeCall(name, args)} on ${this.name}`;
      const outcome = await rpc.within(this.name, label, { timeout }, async (call) => {
        const outcome = await call.run(erpc);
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
