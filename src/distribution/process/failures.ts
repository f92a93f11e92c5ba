// What a BEAM caller is told when a handler throws.

import { isNativeError } from "node:util/types";
import { BeamTermsError } from "../../base/errors.js";
import { attempt } from "../../base/host.js";
import { textIn } from "../../base/thrown.js";
import { BeamError } from "../../beam/error.js";
import type { RaiseKind } from "../../beam/outcome.js";
import { fromJS } from "../../convert/from-js.js";
import { atom } from "../../terms/atom.js";
import { struct } from "../../terms/builders.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";

export interface Raised {
  readonly kind: RaiseKind;
  readonly reason: Term;
}

/** An `Error` is a raise of `RuntimeError`, a `BeamError` is what it reports, and a term a throw. */
export function asRaised(thrown: unknown): Raised {
  try {
    if (thrown instanceof BeamError) {
      const { kind, reason } = thrown;
      return { kind: kind === "error" || kind === "throw" ? kind : "exit", reason };
    }
    if (!isError(thrown)) return { kind: "throw", reason: fromJS(thrown) };
  } catch {
    // It is no term, so it is described.
  }
  const message = describe(thrown);
  return { kind: "error", reason: struct("RuntimeError", { __exception__: true, message }) };
}

/** A stack of one frame. Elixir formats an exit as an exception only if its stack has any. */
export function stackAt(module: AnyAtom, name: AnyAtom, args: Term): Term {
  return [new Tuple([module, name, args, []])];
}

/** What a GenServer would have exited with, had its `handle_call` done the same. */
export function exitReason(thrown: unknown, server: AnyAtom): Term {
  const { kind, reason } = asRaised(thrown);
  if (kind === "exit") return reason;
  if (kind === "throw") return new Tuple([atom("bad_return_value"), reason]);
  return new Tuple([reason, stackAt(server, atom("call"), 1)]);
}

/** The error that the node's listeners get. `what` names the handler. */
export function handlerFailed(what: string, cause: unknown): BeamTermsError {
  const message = `${what} failed: ${describe(cause)}`;
  const withCause = attempt(() => new BeamTermsError("handler_failed", message, { cause }));
  return withCause ?? new BeamTermsError("handler_failed", message);
}

function isError(thrown: unknown): thrown is Error {
  return thrown instanceof Error || isNativeError(thrown);
}

/** It never throws. */
function describe(thrown: unknown): string {
  if (!attempt(() => isError(thrown)))
    return attempt(() => show(thrown).toWellFormed()) ?? "a value";
  const name = textIn(thrown, "name") ?? "Error";
  const message = textIn(thrown, "message") ?? "(its message is no string)";
  return name === "Error" ? message : `${name}: ${message}`;
}
