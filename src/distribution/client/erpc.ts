// Runs a function on another node as `:erpc.call` does: in a new process there, which is monitored
// and exits with the outcome.

import type { Target } from "../../beam/call.js";
import type { Outcome } from "../../beam/outcome.js";
import type { DecodeSettings } from "../../etf/options.js";
import { encodeList } from "../../etf/splice.js";
import type { ValueReader } from "../../schema/compile/transport.js";
import { atom } from "../../terms/atom.js";
import { isTuple } from "../../terms/guards.js";
import { Pid, type Reference } from "../../terms/identifiers.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import type { Recipient } from "../process/incoming.js";
import * as send from "../process/outgoing.js";
import type { Payload } from "../process/payload.js";
import type { Router, Watch } from "../process/router.js";
import { EXECUTE_CALL } from "../process/spawn.js";

export interface RemoteOutcome extends Outcome {
  /** The stack trace, if the function raised an error. */
  readonly stack: Term;
  /** Whether a signal ended the process, so that the function neither returned nor raised. */
  readonly wasSignalled: boolean;
}

export interface Listeners {
  onOutcome(outcome: RemoteOutcome): void;
  onError(error: unknown): void;
  /** For a message that the function sends to the call's `ref`. */
  onReply?(reply: Payload): void;
}

export interface ErpcOptions {
  /** The limits for the outcome, in place of the node's own. */
  readonly settings?: DecodeSettings;
  readonly ref?: Reference;
  /** Reads what the function returns. The `value` of that outcome is then no term, but its result. */
  readonly result?: ValueReader<unknown> | undefined;
}

/** One call. */
export class Erpc {
  readonly ref: Reference;
  /** The process that runs the function, once the other node has told of it. */
  pid: Pid | undefined;
  readonly #router: Router;
  readonly #args: Uint8Array;
  readonly #settings: DecodeSettings | undefined;
  readonly #result: ValueReader<unknown> | undefined;
  #connection: Connection | undefined;

  /** `args` are the bytes of the list of arguments. */
  constructor(router: Router, { module, name }: Target, args: Uint8Array, options: ErpcOptions) {
    this.ref = options.ref ?? router.identity.newReference();
    this.#router = router;
    this.#args = encodeList([this.ref, module, name], [args]);
    this.#settings = options.settings;
    this.#result = options.result;
  }

  /** `leader` gets what the function prints. */
  start(connection: Connection, leader: Pid, listeners: Listeners): void {
    const { ref } = this;
    const router = this.#router;
    const from = router.caller.pid;
    connection.assertRoom();
    this.#connection = connection;
    router.watch(ref, this.#watch(connection, listeners));
    send.spawn(connection, { ref, from, leader, entry: EXECUTE_CALL, args: this.#args });
  }

  /** Stops waiting for the outcome. The remote process keeps running unless `kills` is set. */
  abandon(kills: boolean): void {
    const { ref } = this;
    const router = this.#router;
    const connection = this.#connection!;
    const from = router.caller.pid;
    const release = (result: Recipient): void => {
      router.unwatch(ref);
      if (!(result instanceof Pid)) return;
      if (kills) send.kill(connection, from, result);
      else send.demonitor(connection, from, result, ref);
    };
    if (!router.unwatch(ref)) return;
    if (this.pid) release(this.pid);
    else {
      const released = new Promise((resolve) => {
        const onSpawned = (result: Recipient): void => resolve(release(result));
        router.watch(ref, { connection, onSpawned, onDown: resolve, onLost: resolve });
      });
      if (kills) router.holdClose(released);
    }
  }

  #watch(connection: Connection, { onOutcome, onError, onReply = ignore }: Listeners): Watch {
    const onDown = (payload: Payload): void => {
      let outcome: RemoteOutcome;
      try {
        outcome = this.#outcomeIn(payload);
      } catch (error) {
        onError(error);
        return;
      }
      onOutcome(outcome);
    };
    const onSpawned = (result: Recipient): void => {
      if (result instanceof Pid) this.pid = result;
      else {
        this.#router.unwatch(this.ref);
        const value = new Tuple([atom("erpc"), result]);
        onOutcome({ kind: "error", value, stack: [], wasSignalled: false });
      }
    };
    return { connection, onDown, onSpawned, onReply, onLost: onError };
  }

  #outcomeIn(payload: Payload): RemoteOutcome {
    const result = this.#result;
    if (result !== undefined && isReturn(payload, this.ref))
      return returned(payload.readAs(result, 2));
    const outcome = outcomeOf(payload.read(this.#settings), this.ref);
    // An older node puts the reason inside the control message, which has been decoded already.
    return result && outcome.kind === "return" ? returned(result.fromTerm(outcome.value)) : outcome;
  }
}

/** Whether a reason is `{ref, :return, value}`, which is found without reading the value. */
function isReturn(reason: Payload, ref: Reference): boolean {
  const [tag = null, label] = reason.arity === 3 ? reason.leading(2) : [];
  return label === atom("return") && strictEqual(tag, ref);
}

function returned(value: unknown): RemoteOutcome {
  return { kind: "return", value: value as Term, stack: [], wasSignalled: false };
}

const KINDS = ["return", "throw", "exit", "error"] as const;

/** The reason is `{ref, :return | :throw | :exit, value}` or `{ref, :error, reason, stack}`. */
function outcomeOf(reason: Term, ref: Reference): RemoteOutcome {
  const [tag = null, label, value, stack = []] = isTuple(reason) ? reason.elements : [];
  const kind = strictEqual(tag, ref) ? KINDS.find((name) => atom(name) === label) : undefined;
  if (kind !== undefined && value !== undefined) return { kind, value, stack, wasSignalled: false };
  return { kind: "exit", value: reason, stack: [], wasSignalled: true };
}

function ignore(): void {}
