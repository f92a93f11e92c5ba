// Whether a function only computes. The kit runs a constructor that the user did not name, so one
// that may open a socket or a file is left alone, and so is one whose results change from run to run.

import type { Definition } from "../../beam/syntax/module.js";
import type { CodeReader } from "../../beam/syntax/reader.js";
import type { Call, Syntax } from "../../beam/syntax/tree.js";
import { nodesOf, reach } from "./reach.js";

const PURE_MODULES = /* @__PURE__ */ new RegExp(
  `^(${[
    "erlang|lists|maps|math|binary|string|unicode|re|io_lib|base64|calendar|crypto|proplists|logger",
    "array|dict|orddict|sets|ordsets|gb_sets|gb_trees|queue",
    "Elixir\\.(Access|Atom|Base|Bitwise|Enum|Enumerable|Collectable|Float|Function|Integer|Kernel(\\.Utils)?)",
    "Elixir\\.(Keyword|List|Logger|Map|MapSet|Range|Regex|Stream|String|Tuple|URI|Version|\\w+\\.Chars)",
    "Elixir\\.(Calendar(\\.ISO)?|Date|DateTime|Duration|NaiveDateTime|Time|\\w+Error)",
  ].join("|")})$`,
);

/** The functions of those modules that read a clock, draw at random or change a setting. */
const UNSTEADY =
  /put_time_zone|config|_level|handler|rand|shuffle|generate|now$|today$|(local|universal|system|monotonic)_?time/;

/** Reading settings changes nothing, and each call has a process, and so a dictionary, of its own. */
const HARMLESS =
  /^(Elixir\.(Application\.(get|fetch)_env!?|Process\.(get|put)|IO\.\w+data_\w+)|application\.get_env)$/;

/** `erlang` has nearly every effect there is, so here it is the pure functions that are listed. */
const PURE_BIFS = /* @__PURE__ */ new RegExp(
  `^(${[
    "[^a-z!]+|and|andalso|or|orelse|xor|not|div|rem|band|bor|bxor|bnot|bsl|bsr",
    "abs|ceil|floor|round|trunc|float|min|max|hd|tl|length|\\w*size|\\w*element|make_tuple",
    "is_(?!process_alive)\\w+|\\w+_to_\\w+|map_get|binary_part|split_binary",
    "phash2?|md5|crc32|adler32|error|throw|exit|raise|get|put",
  ].join("|")})$`,
);

export async function isPure(reader: CodeReader, definition: Definition): Promise<boolean> {
  const { definitions, targets } = await reach(reader, [definition], allNodes);
  return definitions.flatMap(allNodes).every((node) => {
    if (node.kind === "form") return node.name !== "receive" && node.name !== "remote";
    return node.kind !== "call" || targets.has(node) || isPureCall(node);
  });
}

/** The `exception/1` that Elixir generates can print a warning, so only its argument counts. */
function allNodes(definition: Definition): Syntax[] {
  const nodes = nodesOf(definition, () => false);
  return nodes.filter((node) => node.kind !== "call" || node.name !== "exception");
}

/** A local call that has no definition is one of Erlang's built-in functions. */
function isPureCall({ module = "erlang", name, args }: Call): boolean {
  if (HARMLESS.test(`${module}.${name}`)) return true;
  if (module !== "erlang") return PURE_MODULES.test(module) && !UNSTEADY.test(name);
  // With two arguments, `exit` sends a signal.
  return PURE_BIFS.test(name) && !(name === "exit" && args.length > 1);
}
