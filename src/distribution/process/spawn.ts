// `:rpc` and `:erpc` run a function by asking the other node to spawn `:erpc.execute_call`, and
// take the outcome from the reason that the process exits with.

import { atom } from "../../terms/atom.js";
import { isProperList, isTagged } from "../../terms/guards.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import { type Ending, type ExposedModules, type Invocation, readFunction } from "./exposed.js";
import { keyOf } from "./identity.js";
import type { SpawnRequest } from "./incoming.js";
import * as send from "./outgoing.js";
import { Process } from "./process.js";
import type { Router } from "./router.js";

/** The arguments are `[ref, module, function, args]`, and the same without `ref`. */
export const EXECUTE_CALL: Tuple = /* @__PURE__ */ erpcEntry("execute_call", 4);
const EXECUTE_CAST = /* @__PURE__ */ erpcEntry("execute_cast", 3);

function erpcEntry(name: string, arity: number): Tuple {
  return new Tuple([atom("erpc"), atom(name), arity]);
}

export function serveSpawn(
  router: Router,
  exposed: ExposedModules,
  connection: Connection,
  { args: payload, entry, ref, from, options }: SpawnRequest,
): void {
  const isCall = strictEqual(entry, EXECUTE_CALL);
  const refuse = (reason: string): undefined =>
    void send.spawnReply(connection, { ref, from }, atom(reason));
  if (!isCall && !strictEqual(entry, EXECUTE_CAST)) {
    refuse("notsup");
    return;
  }

  function spawn(): Process {
    const process = new Process(router, { onMessage: () => {} });
    const isLinked = options.includes(atom("link"));
    const isMonitored = options.some((it) => it === atom("monitor") || isTagged(it, "monitor"));
    if (isLinked) process.links.onLink(connection, from);
    const watcher = { connection, pid: from, ref, target: process.pid };
    if (isMonitored) process.watchers.set(keyOf(ref), watcher);
    send.spawnReply(connection, { ref, from }, process.pid, { isLinked, isMonitored });
    return process;
  }

  function accept(given: Term): Invocation | undefined {
    if (!isProperList(given) || given.length !== (isCall ? 4 : 3)) return refuse("badarg");
    const target = readFunction(given.slice(-3));
    if (target === undefined) return refuse("badarg");
    const process = spawn();
    const finish = (ending: Ending): void =>
      process.exit(isCall ? new Tuple([given[0], ...ending]) : atom("normal"));
    return { module: target.module, name: target.name, args: target.args, isCall, finish };
  }

  exposed.take({ payload, node: connection.node, accept, refuse: () => refuse("system_limit") });
}
