// Some work needs a process on the other node: a relay, a stream, a group leader. Each is a short
// script for Erlang's interpreter, so nothing has to be installed. Values come in as bindings, and
// never as source.

import { parseTarget } from "../../beam/call.js";
import { BeamError } from "../../beam/error.js";
import { encode } from "../../etf/encode.js";
import { atom } from "../../terms/atom.js";
import { charlist } from "../../terms/builders.js";
import { isTagged } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import type { Connection } from "../net/connection.js";
import { OWN_SETTINGS } from "../process/payload.js";
import { Erpc } from "./erpc.js";
import type { Rpc } from "./rpc.js";

/**
 * The call that runs `source`, not yet started. Besides `values` it has the variable `Reply`, and what
 * it sends there goes to the call's `onReply`. It is `undefined` if the node is no BEAM.
 */
export async function script(
  rpc: Rpc,
  connection: Connection,
  source: string,
  values: Readonly<Record<string, unknown>>,
): Promise<Erpc | undefined> {
  const expressions = await parsed(rpc, connection, source);
  if (expressions === undefined) return undefined;
  const ref = rpc.router.identity.newReference();
  const bindings = Object.entries({ ...values, Reply: ref }).map(
    ([name, value]) => [atom(name), value] as const,
  );
  const args = encode([expressions, new Map(bindings)]);
  return new Erpc(rpc.router, parseTarget(":erl_eval.exprs"), args, {
    settings: OWN_SETTINGS,
    ref,
  });
}

export function noInterpreter({ node }: Connection, what: string): BeamError {
  const message = `${node} cannot run ${what}, since it has no Erlang interpreter; is it a BEAM?`;
  return new BeamError("undefined_function", "error", atom("undef"), message);
}

/** The other node parses the source itself, since the form of the result is up to its release. */
function parsed(rpc: Rpc, connection: Connection, source: string): Promise<Term | undefined> {
  const step = async (name: string, input: Term | undefined): Promise<Term | undefined> => {
    const result = input === undefined ? input : await rpc.learn(connection, name, input);
    return isTagged(result, "ok") ? result.elements[1] : undefined;
  };
  return rpc.fact(connection, source, async () =>
    step(":erl_parse.parse_exprs", await step(":erl_scan.string", charlist(source))),
  );
}
