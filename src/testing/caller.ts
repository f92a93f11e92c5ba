// The option `beam`. A `Beam` or a `Peer` runs the kit's calls itself, and any other caller is
// adapted, with nothing but its `call`.

import { ArgumentError } from "../base/errors.js";
import { Beam } from "../beam/beam.js";
import { DEFAULT_TIMEOUT_MS, parseTarget, type Versions, type Vm } from "../beam/call.js";
import { describeCall } from "../beam/describe.js";
import { decodeArgs } from "../beam/encoding.js";
import { BeamError } from "../beam/error.js";
import type { Case, Outcome } from "../beam/outcome.js";
import { type Caller, isCaller } from "../schema/remote.js";
import { atom } from "../terms/atom.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { asTerm, isTermLike } from "../terms/term-like.js";

/** What the kit needs of a BEAM. The versions are optional, as they are in a fixture's header. */
export interface Runner extends Pick<Vm, "run" | "callTimeout"> {
  /**
   * How much the kit may do there besides calling what it was told to. It reads the code on a peer,
   * and on a VM of its own also runs constructors. A user's caller is asked for nothing else.
   */
  readonly kind: "beam" | "peer" | "caller";
  versions(): Promise<Partial<Versions>>;
}

const RUNNER_METHODS = ["run", "callTimeout", "versions"] as const;

/**
 * A `Beam` or a `Peer` gives these codes, with the kind `"error"` or `"exit"`, to a function that did
 * not run to its end. A user's caller that wraps either passes them on.
 */
const UNFINISHED: readonly string[] = ["undefined_function", "unreadable_arguments", "beam_killed"];

export function runnerOf(beam: Caller): Runner {
  if (!isCaller(beam)) {
    const wanted = "a Beam, a Peer or another object with call(name, args)";
    throw new ArgumentError(`beam must be ${wanted}, not ${show(beam)}`);
  }
  if (!isVm(beam)) return adapted(beam);
  return {
    kind: beam instanceof Beam ? "beam" : "peer",
    run: (name, argLists, timeout) => beam.run(name, argLists, timeout),
    callTimeout: () => beam.callTimeout(),
    versions: () => beam.versions(),
  };
}

/** It asks with `in`, because the proxy of an RPC library gives a function for any name. */
function isVm(caller: Caller): caller is Caller & Vm {
  return RUNNER_METHODS.every((method) => method in caller);
}

/** The caller keeps its own time: the kit cannot stop one of its calls. */
function adapted(caller: Caller): Runner {
  return {
    kind: "caller",
    // The calls go one at a time, since the function may have state.
    async *run(name: string, argLists: Iterable<Uint8Array>): AsyncGenerator<readonly Case[]> {
      parseTarget(name);
      for (const args of argLists) yield [{ args, outcome: await outcomeOf(caller, name, args) }];
    },
    // This bounds each command to a server, so that the BEAM kills a server that hangs.
    callTimeout: () => DEFAULT_TIMEOUT_MS,
    // The versions are not asked for, since the caller may reach only the function under test.
    versions: async () => ({}),
  };
}

async function outcomeOf(caller: Caller, name: string, args: Uint8Array): Promise<Outcome> {
  const label = (): string => describeCall(name, decodeArgs(args));
  let outcome: Outcome;
  try {
    outcome = { kind: "return", value: await caller.call(name, decodeArgs(args)) };
  } catch (error) {
    outcome = raiseIn(error instanceof BeamError ? error : callerFailed(label(), error));
  }
  return { kind: outcome.kind, value: checkedTerm(outcome.value, label) };
}

/** How the function raised. Any other failure says nothing about the function, and is thrown. */
function raiseIn(error: BeamError): Outcome {
  const { kind, code, reason } = error;
  const isRaise = kind === "error" || kind === "throw" || kind === "exit";
  if (isRaise && !UNFINISHED.includes(code)) return { kind, value: reason };
  throw error;
}

/** As a `BeamError`, the failure ends a search for smaller arguments without losing the mismatch. */
function callerFailed(call: string, cause: unknown): BeamError {
  const what = cause instanceof Error ? String(cause) : show(cause);
  const message = `the caller failed in ${call}, with ${what}; to report a raise, it must reject with a BeamError`;
  return new BeamError("caller_failed", "down", atom("down"), message, { cause });
}

function checkedTerm(value: Term, label: () => string): Term {
  if (isTermLike(value)) return asTerm(value);
  const message = `the caller answered ${label()} with ${show(value)}, which is not a term`;
  throw new ArgumentError(message, "not_a_term");
}
