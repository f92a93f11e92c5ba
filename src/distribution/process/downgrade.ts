// Nodes that are no BEAM, such as JInterface's, lack some signals, and hang up on one that they do
// not know. As a BEAM does, we send them the older form of such a signal, or do without it.

import { readBody } from "../../etf/decode.js";
import { encodePooled } from "../../etf/pooled.js";
import { atom } from "../../terms/atom.js";
import { isPid } from "../../terms/guards.js";
import type { Pid, Reference } from "../../terms/identifiers.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import * as flag from "../net/flags.js";
import { PASS_THROUGH, type Rewrite } from "../net/outbox.js";
import type { Signal } from "./incoming.js";
import * as op from "./operations.js";
import { OWN_SETTINGS } from "./payload.js";

/** `answer` takes the signals that such a peer would have sent, had it understood ours. */
export function downgrade(flags: bigint, answer: (signal: Signal) => void): Rewrite {
  const has = (wanted: bigint): boolean => flag.hasFlags(flags, wanted);
  return (frame) => {
    const { term, used } = readBody(frame, 2, OWN_SETTINGS, false);
    const [operation, ...fields] = (term as Tuple<Term[]>).elements;
    switch (operation) {
      // The monitor still fires if the connection is lost.
      case op.MONITOR_P:
      case op.DEMONITOR_P:
        return has(isPid(fields[1]) ? flag.DIST_MONITOR : flag.PROBES) ? frame : undefined;
      case op.ALIAS_SEND:
        return has(flag.ALIAS) ? frame : undefined;
      case op.PAYLOAD_EXIT:
      case op.PAYLOAD_MONITOR_P_EXIT: {
        if (has(flag.EXIT_PAYLOAD)) return frame;
        const older = operation === op.PAYLOAD_EXIT ? op.EXIT : op.MONITOR_P_EXIT;
        return withReasonInside([older, ...fields], frame.subarray(used));
      }
      case op.UNLINK_ID: {
        if (has(flag.UNLINK_ID)) return frame;
        const [id, from, to] = fields as [Term, Pid, Pid];
        answer({ kind: "unlinkAck", id, from: to, to: from });
        return frameOf([op.UNLINK, from, to]);
      }
      case op.SPAWN_REQUEST:
        if (has(flag.SPAWN)) return frame;
        answer({ kind: "spawnReply", ref: fields[0] as Reference, result: atom("notsup") });
        return undefined;
      default:
        return frame;
    }
  };
}

function frameOf(control: readonly Term[]): Buffer {
  return Buffer.concat([Uint8Array.of(PASS_THROUGH), encodePooled(new Tuple(control))]);
}

/** The reason's bytes, less their version, replace a last element of `[]`, which takes one byte. */
function withReasonInside(control: readonly Term[], reason: Uint8Array): Buffer {
  return Buffer.concat([frameOf([...control, []]).subarray(0, -1), reason.subarray(1)]);
}
