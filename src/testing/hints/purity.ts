// Whether a function only computes. The kit runs a constructor that the user did not name, so one
// that may open a socket or a file is left alone, and so is one whose results change from run to run.

import type { Call } from "../../beam/syntax/tree.js";
import { nodesOf, type Reach } from "./reach.js";

const PURE_MODULES = /* @__PURE__ */ new RegExp(
  `^(${[
    "erlang|lists|maps|math|binary|string|unicode|re|io_lib|base64|calendar|crypto|proplists",
    "array|dict|orddict|sets|ordsets|gb_sets|gb_trees|queue",
    "Elixir\\.(Access|Atom|Base|Bitwise|Enum|Enumerable|Collectable|Float|Function|Integer|Kernel)",
    "Elixir\\.(Keyword|List|Map|MapSet|Range|Regex|Stream|String|Tuple|URI|Version|\\w+\\.Chars)",
    "Elixir\\.(Calendar(\\.ISO)?|Date|DateTime|Duration|NaiveDateTime|Time|\\w+Error)",
  ].join("|")})$`,
);

/** The functions of those modules that read a clock or draw at random. */
const UNSTEADY = /rand|shuffle|generate|now$|today$|(local|universal|system|monotonic)_?time/;

/** Reading settings changes nothing, and each call has a process, and so a dictionary, of its own. */
const HARMLESS =
  /^(Elixir\.(Application\.(get|fetch)_env!?|Process\.(get|put)|IO\.\w+data_\w+)|application\.get_env)$/;

/** `erlang` has nearly every effect there is, so here it is the pure functions that are listed. */
const PURE_BIFS = /* @__PURE__ */ new RegExp(
  `^(${[
    "[^a-z!]+|and|andalso|or|orelse|xor|not|div|rem|band|bor|bxor|bnot|bsl|bsr",
    "abs|ceil|floor|round|trunc|float|min|max|hd|tl|length|\\w*size|\\w*element|make_tuple",
    "is_(?!process_alive)\\w+|\\w+_to_\\w+|map_get|binary_part|split_binary",
    "phash2?|md5|crc32|adler32|throw|exit|raise|get|put",
  ].join("|")})$`,
);

export function isPure({ definitions, targets }: Reach): boolean {
  return definitions.flatMap(nodesOf).every((node) => {
    if (node.kind === "form") return node.name !== "receive" && node.name !== "remote";
    return node.kind !== "call" || targets.has(node) || isPureCall(node);
  });
}

/** A local call that has no definition is one of Erlang's built-in functions. */
function isPureCall({ module = "erlang", name, args }: Call): boolean {
  if (HARMLESS.test(`${module}.${name}`)) return true;
  if (module !== "erlang") return PURE_MODULES.test(module) && !UNSTEADY.test(name);
  // With two arguments, `exit` sends a signal.
  return PURE_BIFS.test(name) && !(name === "exit" && args.length > 1);
}
