import { setMaxListeners } from "node:events";
import { ArgumentError, EncodeError } from "../base/errors.js";
import { assertFunction, unsignedArgument } from "../terms/arguments.js";
import { atom } from "../terms/atom.js";
import { isTuple } from "../terms/guards.js";
import { TermMap } from "../terms/map/term-map.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { type OwnerPort, openPort, type PortOptions } from "./open-port.js";
import { TaskQueue } from "./task-queue.js";

/** Answers one request, with a value or a promise of one. `signal` aborts when the port closes. */
export type Handler = (request: Term, context: { readonly signal: AbortSignal }) => unknown;

export interface ServeOptions extends PortOptions {
  /** How many requests are handled at once. The others wait in order. The default is 100. */
  readonly concurrency?: number | undefined;
  /** How long handlers get to finish once the port has closed. The default is 1,000. */
  readonly graceMs?: number | undefined;
}

const DEFAULT_CONCURRENCY = 100;
const DEFAULT_GRACE_MS = 1000;
/** The longest delay that `setTimeout` accepts. */
const MAX_GRACE_MS = 0x7fff_ffff;

/**
 * Answers each `{id, request}` from the port's owner with `{id, {:ok, value}}`, or with
 * `{id, {:error, %{name: _, message: _, stack: _}}}` if the handler throws. When the port closes it
 * ends the process, which a timer or a socket would otherwise keep alive. It rejects if the owner
 * sends what is not a term.
 */
export async function servePort(handler: Handler, options: ServeOptions = {}): Promise<void> {
  assertFunction(handler);
  const tasks = new TaskQueue(concurrencyOf(options));
  const graceMs = unsignedArgument(options.graceMs ?? DEFAULT_GRACE_MS, MAX_GRACE_MS, "graceMs");
  const port = openPort(options);
  const closing = new AbortController();
  const context = { signal: closing.signal };
  setMaxListeners(0, closing.signal);
  const replies = new Set<Promise<void>>();
  const answer = async (message: Term): Promise<void> => {
    const [id, result] = await outcomeOf(message, (request) => handler(request, context));
    const sent = reply(port, id, result);
    replies.add(sent);
    await sent;
    replies.delete(sent);
  };
  try {
    // Keep reading however busy the handlers are, because the end of input is the only sign that
    // the owner has died.
    for await (const message of port) tasks.add(() => answer(message));
  } finally {
    closing.abort();
    await tasks.finish(graceMs);
    await Promise.all(replies);
  }
  process.exit();
}

function concurrencyOf({ concurrency = DEFAULT_CONCURRENCY }: ServeOptions): number {
  if (concurrency >= 1 && Math.floor(concurrency) === concurrency) return concurrency;
  throw new ArgumentError(`concurrency must be a positive integer, not ${show(concurrency)}`);
}

type Result = Tuple<readonly unknown[]>;

async function outcomeOf(
  message: Term,
  handle: (request: Term) => unknown,
): Promise<[Term, Result]> {
  if (!isTuple(message) || message.elements.length !== 2) {
    return [null, failure(new ArgumentError(`expected {id, request}, got ${show(message)}`))];
  }
  const [id, request] = message.elements as [Term, Term];
  try {
    return [id, new Tuple([atom("ok"), (await handle(request)) ?? null])];
  } catch (error) {
    return [id, failure(error)];
  }
}

/**
 * Sends a reply. The owner is waiting for one, so if the result cannot be sent this sends the error
 * instead, and if that fails too, a short error with no stack.
 */
async function reply(port: OwnerPort, id: Term, result: Result): Promise<void> {
  const send = (sent: Result): Promise<void> => port.send(new Tuple([id, sent]));
  await send(result)
    .catch((error) => send(failure(error)))
    .catch(() => send(failure(new EncodeError("frame_too_large", "no reply fits a frame"), false)))
    // The port is closed, and nobody is left to tell.
    .catch(() => undefined);
}

/**
 * Builds `{:error, %{name: _, message: _, stack: _}}`. The values are binaries and not atoms,
 * because `binary_to_term(_, [:safe])` refuses atoms that the VM does not have yet.
 */
function failure(error: unknown, withStack = true): Result {
  const { name, message, stack } = Object(error) as Partial<Error>;
  const fields = {
    name: textOr(name, "Error"),
    message: textOr(message ?? error, show(error)),
    stack: withStack ? textOr(stack, "") : "",
  };
  const entries = Object.entries(fields).map(([key, text]) => [atom(key), text] as const);
  return new Tuple([atom("error"), TermMap.from(entries)]);
}

function textOr(value: unknown, fallback: string): string {
  return typeof value === "string" ? value.toWellFormed() : fallback;
}
