// The functions that other nodes may call, and how many of those calls run at once.

import { ArgumentError, BeamTermsError } from "../../base/errors.js";
import { TimeSlice } from "../../base/time-slice.js";
import { assertFields } from "../../terms/arguments.js";
import { atom, atomName } from "../../terms/atom.js";
import { isAtom, isProperList } from "../../terms/guards.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { asRaised, handlerFailed, stackAt } from "./failures.js";
import { Running } from "./memory.js";
import { type Payload, readCounted } from "./payload.js";
import { MessageQueue } from "./queue.js";
import type { Router } from "./router.js";

/** The most calls that have not returned, whether they run or wait. */
const MAX_CALLS = 100_000;
/** The heap that a call takes apart from its arguments, while it waits and while it runs. */
const WAITING_BYTES = 1500;
const RUNNING_BYTES = 3000;

export type Exposed = (...args: Term[]) => unknown;

/** The function of a module that has this name and arity, if it has one. */
export type Exports = (name: string, arity: number) => Exposed | undefined;

/** How a call ended, in the words of `:erpc`: `[:return, value]`, `[:error, reason, stack]` and so on. */
export type Ending = readonly [kind: AnyAtom, value: unknown, stack?: Term];

export interface Invocation {
  readonly module: AnyAtom;
  readonly name: AnyAtom;
  readonly args: readonly Term[];
  /** Whether anybody waits to hear how it ends. */
  readonly isCall: boolean;
  /** Tells the caller. It throws if `ending` cannot be encoded, and can then be called again. */
  finish(ending: Ending): void;
}

/** A call or a cast that is not yet decoded. `spawn.ts` and `rex.ts` each have a form of it. */
export interface Request {
  readonly payload: Payload;
  /** The node that it came from. */
  readonly node: string;
  /** Takes the decoded payload. It gives nothing if that asks for no function to be run. */
  accept(term: Term): Invocation | undefined;
  /** Tells the caller, if there is one, of a `:system_limit`. */
  refuse(): void;
}

/** Runs each request, has it wait, or refuses it. */
export class ExposedModules {
  readonly #router: Router;
  readonly #modules = new Map<AnyAtom, Exports>();
  readonly #running = new Running();
  readonly #waiting = new MessageQueue<Request>({}, WAITING_BYTES);
  readonly #slice = new TimeSlice();

  constructor(router: Router) {
    this.#router = router;
  }

  add(module: AnyAtom, exports: Exports): void {
    this.#modules.set(module, exports);
  }

  /** Drops the calls that have not started. */
  close(): void {
    this.#waiting.clear();
  }

  take(request: Request): void {
    const waiting = this.#waiting;
    const isOverCount = this.#running.count + waiting.length >= MAX_CALLS;
    if (!isOverCount && waiting.length === 0 && this.#running.hasRoom) this.#start(request);
    else if (isOverCount || !waiting.push(request)) {
      const count = this.#running.count + waiting.length;
      const reason = `${count} earlier ones have not returned, and no more can wait`;
      const message = `a call or cast from ${request.node} to an exposed function was refused: ${reason}`;
      this.#refuse(request, new BeamTermsError("mailbox_full", message));
    }
  }

  /** A cast has nobody to hear of its refusal but the node's listeners. */
  #refuse(request: Request, error: Error): void {
    request.refuse();
    this.#router.events.onError(error);
  }

  #start(request: Request): void {
    let read: ReturnType<typeof readCounted>;
    try {
      read = readCounted(request.payload, this.#router.decoding);
    } catch (error) {
      this.#refuse(request, handlerFailed(`reading a call or cast from ${request.node}`, error));
      return;
    }
    const invocation = request.accept(read.term);
    if (invocation !== undefined) void this.#run(invocation, read.bytes + RUNNING_BYTES);
  }

  async #run(invocation: Invocation, bytes: number): Promise<void> {
    const { module, name, args, finish } = invocation;
    const exposed = this.#modules.get(module)?.(atomName(name), args.length);
    if (exposed === undefined) return this.#undefined(invocation);
    const fail = (error: unknown): void => {
      const { kind, reason } = asRaised(error);
      const stack = stackAt(module, name, args.length);
      finish(kind === "error" ? [atom(kind), reason, stack] : [atom(kind), reason]);
    };
    this.#running.start(bytes);
    try {
      finish([atom("return"), (await exposed(...args)) ?? null]);
    } catch (error) {
      try {
        fail(error);
      } catch (unencodable) {
        fail(unencodable);
      }
      this.#router.events.onError(handlerFailed(labelOf(invocation), error));
    }
    this.#running.end(bytes);
    this.#drain();
  }

  #undefined(invocation: Invocation): void {
    const { module, name, args, isCall, finish } = invocation;
    finish([atom("error"), atom("undef"), stackAt(module, name, args)]);
    if (isCall) return;
    const missing = new Error("no such function is exposed");
    this.#router.events.onError(handlerFailed(`a cast to ${labelOf(invocation)}`, missing));
  }

  readonly #drain = (): void => {
    while (this.#waiting.length > 0 && this.#running.hasRoom) {
      const nextTurn = this.#slice.pause();
      if (nextTurn) return void nextTurn.then(this.#drain);
      this.#start(this.#waiting.shift());
    }
  };
}

function labelOf({ module, name }: Invocation): string {
  return `${show(module)}.${atomName(name)}`;
}

/** Reads `[module, function, args]`. */
export function readFunction([module, name, args]: readonly Term[]):
  | Pick<Invocation, "module" | "name" | "args">
  | undefined {
  return isAtom(module) && isAtom(name) && isProperList(args) ? { module, name, args } : undefined;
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
