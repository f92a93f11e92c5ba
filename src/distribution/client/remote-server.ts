import { ArgumentError } from "../../base/errors.js";
import { Deadline, type WaitOptions } from "../../beam/deadline.js";
import { BeamError, raised } from "../../beam/error.js";
import { STILL_RUNNING, withDefaults } from "../../beam/rpc-options.js";
import { encodePooled } from "../../etf/pooled.js";
import { type ValueReader, valueReader } from "../../schema/compile/transport.js";
import type { Schema } from "../../schema/schema.js";
import { atom, atomName } from "../../terms/atom.js";
import { isAtom, isMap, isPid, isTagged, isTuple } from "../../terms/guards.js";
import type { Pid, Reference } from "../../terms/identifiers.js";
import { show } from "../../terms/print/flat.js";
import { exceptionMessage, isException } from "../../terms/structs/exception.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import type { Recipient } from "../process/incoming.js";
import { type Name, registeredName } from "../process/local-process.js";
import * as send from "../process/outgoing.js";
import { encodeAround, type Payload, readReason } from "../process/payload.js";
import type { Router, Watch } from "../process/router.js";
import { aliasTag, GEN_CALL, GEN_CAST } from "../process/tags.js";
import { Trace } from "./diagnostics.js";
import { type Route, routeTo } from "./route.js";
import { RemoteCall, type Rpc } from "./rpc.js";

/** Identifies a server, in the forms that `GenServer.call` accepts. */
export type ServerName =
  | Name
  | Pid
  | {
      /** A name that is registered for the whole cluster, with Erlang's `:global`. */
      readonly global: unknown;
    }
  | {
      /** A registry's module, such as `"Registry"`, and the name that the server has in it. */
      readonly via: readonly [module: Name, name: unknown];
    };

/** The options of a call to a server. */
export interface ServerCallOptions<T = Term> extends WaitOptions {
  /** Reads the reply as a typed value. A reply that does not fit rejects with a `SchemaError`. */
  readonly schema?: Schema<T> | undefined;
}

/** Calls a function of the peer's, and gives what it returns. */
type CallPeer = (name: string, args: readonly unknown[], options: WaitOptions) => Promise<Term>;

type Via = readonly [registry: AnyAtom, name: unknown];

/** Where a server has been found. */
type Place = readonly [Connection, Recipient];

/** Sends something to a server that has been found. */
type Deliver = (connection: Connection, to: Recipient) => void;

/** A client for a GenServer, or any other process, on another node. `peer.server` returns it. */
export class RemoteServer {
  readonly #rpc: Rpc;
  readonly #route: Route;
  /** The default options that the peer's `with` has set. */
  readonly #defaults: WaitOptions;
  readonly #callPeer: CallPeer;
  /** A pid or a registered name; or else the registry that knows the pid, and the name there. */
  readonly #target: Recipient | Via;
  /** A name that was given as a string, and is past the node's limit on atoms. */
  readonly #unadmitted: string[] | undefined;
  /** Settles once every message that waited for the server's lookup has been sent. */
  #lastSent: Promise<unknown> | undefined;

  /** @internal */
  constructor(
    rpc: Rpc,
    route: Route,
    server: ServerName,
    defaults: WaitOptions,
    callPeer: CallPeer,
  ) {
    this.#rpc = rpc;
    this.#target = targetOf(server);
    this.#route = isPid(server) ? routeTo(rpc.router.network, server.node) : route;
    if (typeof server === "string") {
      this.#unadmitted = rpc.router.atoms.admit([atomName(this.#target as AnyAtom)]);
    }
    this.#defaults = defaults;
    this.#callPeer = callPeer;
  }

  /**
   * Sends a request and resolves to the server's reply, as `GenServer.call` does. If the server
   * does not exist or ends before it replies, the call rejects with a `BeamError` of kind `"exit"`.
   * Its `reason` is `:noproc`, or the server's exit reason.
   */
  async call<T = Term>(request: unknown, options: ServerCallOptions<T> = {}): Promise<NoInfer<T>> {
    const { router, timeout } = this.#rpc;
    const wait = withDefaults(options, this.#defaults);
    const subject = (): string => `${call.label()} did run, but its reply`;
    const reader = options.schema === undefined ? undefined : valueReader(options.schema, subject);
    const call = new OutgoingCall<T>(router, request, this.#label, reader);
    const deadline = new Deadline(
      wait,
      timeout,
      () => call.describeWait(),
      () => call.connection && STILL_RUNNING,
    );
    const trace = Trace.start("server", this.#publicName, this.#route.name);
    try {
      return await deadline.step<T>((resolve, reject) => {
        const start: Deliver = (connection, to) => call.start(connection, to, resolve, reject);
        const onMissing = (): void => reject(call.exited(atom("noproc")));
        this.#dispatch(start, onMissing, wait)?.catch(reject);
        return () => call.stop();
      });
    } catch (error) {
      trace?.fail(error);
      throw needsExplaining(error) ? await this.#explained(error, call, deadline) : error;
    } finally {
      deadline.clear();
      trace?.end(call.connection?.node);
    }
  }

  /** The same exit, with the account of the server's node if that gives one in time. */
  async #explained(
    exit: BeamError,
    call: OutgoingCall<unknown>,
    deadline: Deadline,
  ): Promise<BeamError> {
    const rpc = this.#rpc;
    const outcome = { kind: "exit", value: exit.reason, stack: [], wasSignalled: false } as const;
    try {
      return await new RemoteCall(rpc, call.connection!, deadline, call.label).errorFor(outcome);
    } catch {
      return exit;
    }
  }

  /**
   * Sends a request that has no reply, as `GenServer.cast` does. Resolves when the socket has room
   * for more.
   */
  async cast(message: unknown): Promise<void> {
    return this.#send(encodeAround(new Tuple([GEN_CAST, message]), message));
  }

  /**
   * Sends a plain message, and resolves when the socket has room for more. As on the BEAM, sending
   * to a server that does not exist is not an error.
   */
  async send(message: unknown): Promise<void> {
    return this.#send(encodePooled(message));
  }

  #send(payload: Uint8Array): Promise<void> | undefined {
    const from = this.#rpc.router.caller.pid;
    let room: Promise<void> | undefined;
    const deliver: Deliver = (connection, to) => {
      room = send.oneWay(connection, from, to, payload);
    };
    const sent = this.#dispatch(deliver, () => {}, {});
    if (sent === undefined) return room;
    this.#rpc.router.holdClose(sent);
    return sent.then(() => room);
  }

  /** Lookups of the server run concurrently, but their messages are still sent in order. */
  #dispatch(deliver: Deliver, onMissing: () => void, wait: WaitOptions): Promise<void> | undefined {
    const found = this.#find(wait);
    if (!(found instanceof Promise) && this.#lastSent === undefined) return void deliver(...found);
    const search = Promise.resolve(found);
    search.catch(() => {});
    const sent = Promise.resolve(this.#lastSent)
      .then(() => search)
      .then((place) => (place ? deliver(...place) : onMissing()));
    const onSettled = (): void => {
      if (this.#lastSent === settled) this.#lastSent = undefined;
    };
    const settled = sent.then(onSettled, onSettled);
    this.#lastSent = settled;
    return sent;
  }

  /** A name in a registry is looked up each time, as the process may have been restarted. */
  #find(wait: WaitOptions): Place | Promise<Place | undefined> {
    const target = this.#target;
    if (!isPid(target) && !isAtom(target)) return this.#lookUp(target, wait);
    const picked = this.#route.pick();
    const names = this.#unadmitted;
    if (!(picked instanceof Promise) && names === undefined) return [picked, target];
    // No process can have a name that is not yet an atom there.
    return Promise.resolve(picked).then(async (connection) =>
      !names || (await this.#rpc.hasAtoms(connection, names)) ? [connection, target] : undefined,
    );
  }

  async #lookUp([registry, name]: Via, wait: WaitOptions): Promise<Place | undefined> {
    const pid = await this.#callPeer(
      ":erlang.apply",
      [registry, atom("whereis_name"), [name]],
      wait,
    );
    return isPid(pid) ? [this.#rpc.router.network.to(pid.node), pid] : undefined;
  }

  /** For diagnostics. A name in a registry is any term, and may hold a user's data. */
  get #publicName(): string {
    const target = this.#target;
    return isPid(target) ? "pid" : atomName(isAtom(target) ? target : target[0]);
  }

  readonly #label = (node = this.#route.name): string => {
    const target = this.#target;
    const name = isPid(target) || isAtom(target) ? show(target) : target.map(show).join("'s ");
    return `the call to ${name} on ${node}`;
  };
}

/** Whether a server ended with `{exception, stack}`, and only its node can write the message. */
function needsExplaining(error: unknown): error is BeamError {
  if (!(error instanceof BeamError) || error.kind !== "exit" || !isTuple(error.reason))
    return false;
  const [exception] = error.reason.elements;
  return isMap(exception) && isException(exception) && exceptionMessage(exception) === undefined;
}

function targetOf(server: ServerName): Recipient | Via {
  if (isPid(server)) return server;
  if (typeof server === "string" || isAtom(server)) return registeredName(server);
  const { global, via } = Object(server) as { global?: unknown; via?: unknown };
  if (global !== undefined && via === undefined) return [atom("global"), global];
  if (global === undefined && Array.isArray(via) && via.length === 2) {
    return [registeredName(via[0]), via[1]];
  }
  const forms = "a name, a pid, { global: name } or { via: [module, name] }";
  throw new ArgumentError(`expected a server as ${forms}, got ${show(server)}`);
}

/** What `gen:call` does: it monitors the server, sends the request, and waits for either. */
class OutgoingCall<T> {
  /** Set once the request has been sent. */
  connection: Connection | undefined;
  readonly #router: Router;
  readonly #ref: Reference;
  readonly #payload: Uint8Array;
  readonly #label: (node: string | undefined) => string;
  readonly #reader: ValueReader<T> | undefined;
  #to: Recipient = null;
  #isStopped = false;

  constructor(
    router: Router,
    request: unknown,
    label: (node: string | undefined) => string,
    reader: ValueReader<T> | undefined,
  ) {
    this.#router = router;
    this.#ref = router.identity.newReference();
    const from = new Tuple([router.caller.pid, aliasTag(this.#ref)]);
    this.#payload = encodeAround(new Tuple([GEN_CALL, from, request]), request);
    this.#label = label;
    this.#reader = reader;
  }

  start(
    connection: Connection,
    to: Recipient,
    resolve: (reply: T) => void,
    reject: (error: unknown) => void,
  ): void {
    if (this.#isStopped) return;
    connection.assertRoom();
    this.connection = connection;
    this.#to = to;
    const watch: Watch = {
      connection,
      onDown: (reason) => reject(this.exited(readReason(reason))),
      onLost: reject,
      onReply: (payload) => {
        this.stop();
        try {
          resolve(this.#replyIn(payload));
        } catch (error) {
          reject(error);
        }
      },
    };
    const from = this.#router.caller.pid;
    this.#router.watch(this.#ref, watch);
    send.monitor(connection, from, to, this.#ref);
    send.message(connection, from, to, this.#payload);
  }

  /** Stops waiting. A reply that comes later is dropped. */
  stop(): void {
    this.#isStopped = true;
    if (!this.#router.unwatch(this.#ref)) return;
    send.demonitor(this.connection!, this.#router.caller.pid, this.#to, this.#ref);
  }

  readonly label = (): string => this.#label(this.connection?.node);

  describeWait(): string {
    const isConnecting = this.connection?.wasUp === false;
    return `${this.label()} had no ${isConnecting ? "connection" : "reply"}`;
  }

  exited(reason: Term): BeamError {
    const hint = reason === atom("noproc") ? "No such process is running." : "";
    return raised(this.label(), "exit", reason, hint);
  }

  /** The answer is `{tag, reply}`. */
  #replyIn(payload: Payload): T {
    const reader = this.#reader;
    if (reader !== undefined && payload.arity === 2) return payload.readAs(reader, 1);
    const answer = payload.read();
    // One of our servers fails a call in this way when it came through a relay.
    if (isTagged(answer, "DOWN", 5)) throw this.exited(answer.elements[4]);
    if (!isTuple(answer) || answer.elements.length !== 2) {
      throw this.exited(new Tuple([atom("bad_reply"), answer]));
    }
    const reply = answer.elements[1]!;
    return reader === undefined ? (reply as T) : reader.fromTerm(reply);
  }
}
