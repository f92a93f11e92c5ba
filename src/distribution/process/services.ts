// The registered processes that a BEAM expects every node to have.

import { encode } from "../../etf/encode.js";
import { atom } from "../../terms/atom.js";
import { isMap, isPid, isTagged } from "../../terms/guards.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Message } from "./incoming.js";
import { IncomingCall } from "./incoming-call.js";
import * as send from "./outgoing.js";
import { OWN_SETTINGS } from "./payload.js";
import { Process } from "./process.js";
import type { Router } from "./router.js";

export function startServices(router: Router): void {
  startService(router, answerPing, "net_kernel");
  startService(router, returnLog, "logger_proxy");
}

export type Service = (term: Term, message: Message, self: Process) => void;

/** Starts a process of the node's own, which the user's limits on decoding do not concern. */
export function startService(router: Router, service: Service, name?: string): Process {
  const onMessage = (message: Message): void => {
    try {
      service(message.payload.read(OWN_SETTINGS), message, process);
    } catch (error) {
      router.events.onError(error as Error);
    }
  };
  const process = new Process(router, { onMessage }, name === undefined ? name : atom(name));
  return process;
}

/** `Node.ping` asks `{:is_auth, node}`, and disconnects on any answer but `:yes`. */
function answerPing(term: Term, message: Message, self: Process): void {
  if (!isTagged(term, "$gen_call", 3)) return;
  const [, replyTo, request] = term.elements;
  const call = IncomingCall.of(self, message, replyTo);
  if (isTagged(request, "is_auth")) call?.reply(atom("yes"));
  else call?.fail(atom("notsup"));
}

/**
 * A process whose group leader is ours, as under `onOutput`, sends its log events here. They belong
 * in its own node's log, so they go back, naming a process of that node as their leader.
 */
function returnLog(term: Term, { connection, sender }: Message, self: Process): void {
  if (!isTagged(term, "log") || sender === undefined) return;
  const metadata = term.elements.at(-1);
  if (!isMap(metadata)) return;
  const leader = metadata.fetch(atom("gl"));
  // If this process is the leader, the event has been here before.
  if (!isPid(leader) || strictEqual(leader, self.pid)) return;
  const event = new Tuple(term.elements.with(-1, metadata.put(atom("gl"), sender)));
  send.message(connection, self.pid, atom("logger_proxy"), encode(event));
}
