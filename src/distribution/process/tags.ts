// A call says where to reply by `{pid, tag}`. OTP's `gen` module makes these tags:
//
//   [:alias | ref]                the usual one, where `ref` is both the monitor and an alias
//   [[:alias | alias] | monitor]  from multi_call
//   {ref, node}                   from multi_call on OTP 25
//   ref                           from older code, where it is the monitor

import { atom } from "../../terms/atom.js";
import { Reference } from "../../terms/identifiers.js";
import { ImproperList } from "../../terms/improper-list.js";
import type { Term } from "../../terms/term.js";

export const GEN_CALL = /* @__PURE__ */ atom("$gen_call");
export const GEN_CAST = /* @__PURE__ */ atom("$gen_cast");
const ALIAS = /* @__PURE__ */ atom("alias");

export function aliasTag(ref: Reference): Term {
  return new ImproperList([ALIAS], ref);
}

/** Where a reply should go. Once the caller has given up, what is sent to an alias is dropped. */
export function aliasIn(tag: Term | undefined): Reference | undefined {
  if (!(tag instanceof ImproperList)) return undefined;
  const [head] = tag.elements;
  const inner = head instanceof ImproperList ? head : tag;
  return inner.elements[0] === ALIAS && inner.tail instanceof Reference ? inner.tail : undefined;
}

/** The monitor that the caller has on the server, if the tag names it. */
export function monitorIn(tag: Term): Reference | undefined {
  const ref = tag instanceof ImproperList ? tag.tail : tag;
  return ref instanceof Reference ? ref : undefined;
}
