// A group leader: the process to which others send what they print. The protocol is in
// https://www.erlang.org/doc/apps/stdlib/io_protocol.html

import { encodePooled } from "../../etf/pooled.js";
import { atom, atomName } from "../../terms/atom.js";
import { keyword } from "../../terms/builders.js";
import { isAtom, isPid, isProperList, isTagged, isTuple } from "../../terms/guards.js";
import { toBytes, toText } from "../../terms/iodata.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import { handlerFailed } from "../process/failures.js";
import * as send from "../process/outgoing.js";
import type { Process } from "../process/process.js";
import type { Router } from "../process/router.js";
import { startService } from "../process/services.js";

/** Calls a function on the other node, and gives `undefined` if it raises. */
type Ask = (connection: Connection, name: string, ...args: Term[]) => Promise<Term | undefined>;

const OK = /* @__PURE__ */ atom("ok");

/** `io:format` sends its arguments unformatted. Without `ask`, such output is dropped. */
export function startLeader(router: Router, onOutput: (text: string) => void, ask?: Ask): Process {
  async function answer(connection: Connection, request: Term): Promise<Term> {
    const [label, ...rest] = isTuple(request) ? request.elements : [request];
    switch (isAtom(label) && atomName(label)) {
      case "put_chars":
        return print(connection, rest);
      case "requests":
        return isProperList(rest[0]) ? answerEach(connection, rest[0]) : refusal("request");
      case "get_chars":
      case "get_line":
      case "get_until":
        return atom("eof");
      case "getopts":
        return keyword({ binary: true, encoding: atom("unicode") });
      case "setopts":
        return OK;
      case "get_geometry":
        return refusal("enotsup");
      default:
        return refusal("request");
    }
  }

  async function answerEach(connection: Connection, requests: readonly Term[]): Promise<Term> {
    let reply: Term = OK;
    for (const request of requests) {
      if (!isTagged(reply, "error")) reply = await answer(connection, request);
    }
    return reply;
  }

  /** After the encoding come the characters, or a module, a function and arguments that give them. */
  async function print(connection: Connection, [encoding, ...source]: Term[]): Promise<Term> {
    const isCall = source.length === 3;
    if (isCall && ask === undefined) return OK;
    const characters = isCall ? await ask!(connection, ":erlang.apply", ...source) : source[0];
    if (characters === undefined) return refusal("format");
    const text = encoding === atom("latin1") ? latin1(characters) : toText(characters);
    try {
      onOutput(text);
    } catch (error) {
      router.events.onError(handlerFailed("onOutput", error));
    }
    return OK;
  }

  return startService(router, async (term, { connection }, self) => {
    if (!isTagged(term, "io_request", 4)) return;
    const [, from, replyAs, request] = term.elements;
    const reply = await answer(connection, request).catch(() => refusal("put_chars"));
    if (!isPid(from) || router.network.isClosed) return;
    const way = from.node === connection.node ? connection : router.network.to(from.node);
    send.message(way, self.pid, from, encodePooled(new Tuple([atom("io_reply"), replyAs, reply])));
  });
}

function refusal(reason: string): Term {
  return new Tuple([atom("error"), atom(reason)]);
}

function latin1(iodata: Term): string {
  return Buffer.from(toBytes(iodata)).toString("latin1");
}
