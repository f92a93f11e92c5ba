// The registered processes that a BEAM expects every node to have.

import { atom } from "../../terms/atom.js";
import { isTagged } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import type { ExposedModules } from "./exposed.js";
import type { Message } from "./incoming.js";
import { IncomingCall } from "./incoming-call.js";
import { OWN_SETTINGS } from "./payload.js";
import { Process } from "./process.js";
import { startRex } from "./rex.js";
import type { Router } from "./router.js";

export function startServices(router: Router, exposed: ExposedModules): void {
  startService(router, answerPing, "net_kernel");
  startRex(router, exposed);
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
