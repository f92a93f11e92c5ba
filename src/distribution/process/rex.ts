// `rex` is the server of OTP's `rpc` module. `:rpc.block_call` and `:rpc.sbcast` still use it, and so
// do the nodes that cannot ask for a spawn: `erl_call`, C programs and JInterface.

import { encodePooled } from "../../etf/pooled.js";
import { atom } from "../../terms/atom.js";
import { isPid, isTagged, isTuple } from "../../terms/guards.js";
import type { Pid } from "../../terms/identifiers.js";
import type { Term } from "../../terms/term.js";
import { Tuple, tuple } from "../../terms/tuple.js";
import { type Ending, type ExposedModules, type Invocation, readFunction } from "./exposed.js";
import { isRecipient, type Message } from "./incoming.js";
import { IncomingCall } from "./incoming-call.js";
import * as send from "./outgoing.js";
import { Process } from "./process.js";
import type { Router } from "./router.js";

const REX = /* @__PURE__ */ atom("rex");

export function startRex(router: Router, exposed: ExposedModules): void {
  const onMessage = (message: Message): void => {
    const request = new RexRequest(process, message);
    exposed.take({
      payload: message.payload,
      node: message.connection.node,
      accept: (term) => request.accept(term),
      refuse: () => request.reply(badRpc(atom("system_limit"))),
    });
  };
  const process = new Process(router, { onMessage }, REX);
}

/** One of `{:"$gen_call", from, request}`, `{:"$gen_cast", request}` and `{pid, request}`. */
class RexRequest {
  readonly #rex: Process;
  readonly #message: Message;
  readonly #call: IncomingCall | undefined;
  readonly #from: Pid | undefined;

  /** The way back is found without decoding, so that a request which is refused gets an answer. */
  constructor(rex: Process, message: Message) {
    const [first] = message.payload.leading(1);
    this.#rex = rex;
    this.#message = message;
    this.#call = IncomingCall.in(rex, message);
    this.#from = isPid(first) ? first : undefined;
  }

  reply(value: unknown): void {
    this.#call?.reply(value);
    this.#answer(new Tuple([REX, value]));
  }

  accept(term: Term): Invocation | undefined {
    const request = isTuple(term) ? term.elements.at(-1) : undefined;
    if (["call", "block_call", "cast"].some((kind) => isTagged(request, kind, 5))) {
      const target = readFunction((request as Tuple<Term[]>).elements.slice(1));
      const isCall = (this.#call ?? this.#from) !== undefined;
      if (target) return { ...target, isCall, finish: (ending) => this.reply(resultOf(ending)) };
      this.reply(badRpc(atom("badarg")));
    } else if (request === atom("features_request")) {
      this.#answer(tuple(atom("features_reply"), this.#node, [atom("erpc")]));
    } else if (isTagged(request, "sbcast", 3)) {
      const [, name, message] = request.elements;
      if (this.#forward(name, message)) this.#answer(tuple(REX, this.#node, this.#node));
    } else if (isTagged(request, "send", 3)) {
      this.#forward(request.elements[1], tuple(this.#from ?? null, request.elements[2]));
    }
    return undefined;
  }

  get #node(): Term {
    return atom(this.#rex.pid.node);
  }

  /** Passes a message to one of our processes, and returns whether that is there. */
  #forward(to: Term, message: unknown): boolean {
    const { router, pid } = this.#rex;
    const isThere = isRecipient(to) && router.processOf(to) !== undefined;
    if (isThere) send.message(router.network.to(pid.node), pid, to, encodePooled(message));
    else this.#answer(tuple(REX, this.#node, tuple(atom("nonexisting_name"), to)));
    return isThere;
  }

  #answer(answer: unknown): void {
    if (this.#from === undefined) return;
    send.message(this.#message.connection, this.#rex.pid, this.#from, encodePooled(answer));
  }
}

/** What `:rpc.call` gives. A value that is thrown counts as returned. */
function resultOf([kind, value, stack]: Ending): unknown {
  if (kind === atom("error")) return badRpc(new Tuple([value, stack]));
  return kind === atom("exit") ? badRpc(value) : value;
}

function badRpc(reason: unknown): unknown {
  return new Tuple([atom("badrpc"), new Tuple([atom("EXIT"), reason])]);
}
