// `:rpc` and `:erpc` run a function by asking the other node to spawn `:erpc.execute_call`, and
// take the outcome from the reason that the process exits with.

import { ArgumentError } from "../../base/errors.js";
import { assertFields } from "../../terms/arguments.js";
import { atom, atomName } from "../../terms/atom.js";
import { isAtom, isProperList, isTagged } from "../../terms/guards.js";
import { strictEqual } from "../../terms/order.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import { asRaised, handlerFailed, stackAt } from "./failures.js";
import { keyOf } from "./identity.js";
import type { SpawnRequest } from "./incoming.js";
import * as send from "./outgoing.js";
import { Process } from "./process.js";
import type { Router } from "./router.js";

/** Past this many calls that have not returned, another gets `:system_limit`. */
const MAX_RUNNING = 100_000;

/** The arguments are `[ref, module, function, args]`, and the same without `ref`. */
export const EXECUTE_CALL: Tuple = /* @__PURE__ */ erpcEntry("execute_call", 4);
const EXECUTE_CAST = /* @__PURE__ */ erpcEntry("execute_cast", 3);

function erpcEntry(name: string, arity: number): Tuple {
  return new Tuple([atom("erpc"), atom(name), arity]);
}

export type Exposed = (...args: Term[]) => unknown;

/** The function of a module that has this name and arity, if it has one. */
export type Exports = (name: string, arity: number) => Exposed | undefined;

interface Invocation {
  /** What marks the outcome. A cast has none. */
  readonly tag: Term | undefined;
  readonly module: AnyAtom;
  readonly name: AnyAtom;
  readonly args: readonly Term[];
}

/** The functions that other nodes may call. */
export class ExposedModules {
  readonly #router: Router;
  readonly #modules = new Map<AnyAtom, Exports>();
  #running = 0;

  constructor(router: Router) {
    this.#router = router;
  }

  add(module: AnyAtom, exports: Exports): void {
    this.#modules.set(module, exports);
  }

  onSpawn(connection: Connection, request: SpawnRequest): void {
    const invocation = this.#running < MAX_RUNNING ? invocationOf(request) : "system_limit";
    if (typeof invocation === "string") send.spawnReply(connection, request, atom(invocation));
    else void this.#run(this.#spawn(connection, request), invocation);
  }

  #spawn(connection: Connection, request: SpawnRequest): Process {
    const { ref, from, options } = request;
    const process = new Process(this.#router, { onMessage: () => {} });
    const isLinked = options.includes(atom("link"));
    const isMonitored = options.some((it) => it === atom("monitor") || isTagged(it, "monitor"));
    if (isLinked) process.links.onLink(connection, from);
    const watcher = { connection, pid: from, ref, target: process.pid };
    if (isMonitored) process.watchers.set(keyOf(ref), watcher);
    send.spawnReply(connection, request, process.pid, { isLinked, isMonitored });
    return process;
  }

  async #run(process: Process, { tag, module, name, args }: Invocation): Promise<void> {
    const finish = (...outcome: unknown[]): void =>
      process.exit(tag === undefined ? atom("normal") : new Tuple([tag, ...outcome]));
    const exposed = this.#modules.get(module)?.(atomName(name), args.length);
    if (exposed === undefined) {
      return finish(atom("error"), atom("undef"), stackAt(module, name, args));
    }
    const fail = (error: unknown): void => {
      const { kind, reason } = asRaised(error);
      finish(atom(kind), reason, ...(kind === "error" ? [stackAt(module, name, args.length)] : []));
    };
    this.#running++;
    try {
      finish(atom("return"), (await exposed(...args)) ?? null);
    } catch (error) {
      try {
        fail(error);
      } catch (unencodable) {
        fail(unencodable);
      }
      this.#router.events.onError(handlerFailed(`${show(module)}.${atomName(name)}`, error));
    }
    this.#running--;
  }
}

/** Only the object's own functions count, so nobody can call `constructor` or `toString`. */
export function ownFunctions(module: AnyAtom, functions: object): Exports {
  assertFields(functions);
  const found = Object.entries(functions)
    .filter(([, value]) => typeof value === "function")
    .map(([name, value]): [string, Exposed] => [name, value.bind(functions)]);
  if (found.length === 0) {
    throw new ArgumentError(
      `expected an object whose own properties are functions for ${show(module)}`,
    );
  }
  const byName = new Map(found);
  return (name) => byName.get(name);
}

/** What a request asks for, or else the reason that it is refused with. */
function invocationOf({ entry, args: payload }: SpawnRequest): Invocation | string {
  const isCall = strictEqual(entry, EXECUTE_CALL);
  if (!isCall && !strictEqual(entry, EXECUTE_CAST)) return "notsup";
  let given: Term;
  try {
    given = payload.read();
  } catch {
    return "system_limit";
  }
  if (!isProperList(given) || given.length !== entry.elements[2]) return "badarg";
  const [module, name, args] = given.slice(-3);
  if (!isAtom(module) || !isAtom(name) || !isProperList(args)) return "badarg";
  return { tag: isCall ? given[0] : undefined, module, name, args };
}
