// Phoenix's PubSub, used directly or through an endpoint.

import type { Effect, Library, Rule } from "../interpreter/context.js";
import { escapes, want } from "../values/input.js";
import { join } from "../values/join.js";
import { atoms, NOTHING, STRING, scalar, tagged, unknown, type Value } from "../values/value.js";

const OK = atoms("ok");
const SUBSCRIBED = join(OK, tagged("error", tagged("already_registered", scalar("pid"))));
const BROADCAST = join(
  OK,
  tagged("error", unknown("the reason for which a PubSub's adapter may fail to broadcast")),
);

/** `topicAt` is the position of the topic among the arguments. */
function messaging(kind: Effect["kind"], topicAt: number, result: Value): Rule {
  return (cx, ...args) => {
    for (const [i, arg] of args.entries()) {
      if (i === topicAt) want(arg, STRING);
      else escapes(arg);
    }
    cx.effects.push({ kind, value: NOTHING });
    return result;
  };
}

/** An endpoint's functions are the same as these, less the PubSub's name. */
function rulesWith(topicAt: number): Record<string, Rule> {
  return {
    subscribe: messaging("subscribe", topicAt, SUBSCRIBED),
    broadcast: messaging("other", topicAt, BROADCAST),
    broadcast_from: messaging("other", topicAt + 1, BROADCAST),
    "broadcast! local_broadcast unsubscribe": messaging("other", topicAt, OK),
    "broadcast_from! local_broadcast_from": messaging("other", topicAt + 1, OK),
  };
}

export const PHOENIX: Library = {
  rules: { "Elixir.Phoenix.PubSub": rulesWith(1) },
  roles: { endpoint: () => rulesWith(0) },
};
