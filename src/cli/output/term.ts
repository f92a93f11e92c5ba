import type { CostLimits } from "../../base/budget.js";
import type { Term } from "../../terms/term.js";
import { inspect } from "../../text/inspect.js";
import { type Paint, plain } from "./colour.js";
import type { Chunk } from "./deliver.js";

export const OUTPUT_FORMATS = ["elixir", "erlang", "json", "msgpack"] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export interface PrintOptions extends CostLimits {
  readonly to: OutputFormat;
  /** 0 keeps a term on one line. */
  readonly width: number;
  readonly limit?: number;
  readonly structs?: boolean;
  readonly exact?: boolean;
}

/** Returns a term's output in pieces, because joining large ones would copy them. */
export type TermWriter = (term: Term) => readonly Chunk[];

/** Loads what the format needs, and returns the function that writes a term in it. */
export async function termWriter(options: PrintOptions, paint: Paint): Promise<TermWriter> {
  const { to, width, limit, structs, exact, maxMemory, maxDigits, maxCollisions } = options;
  const limits = { maxMemory, maxDigits, maxCollisions };
  if (to === "json") {
    const { writeJson } = await import("./json.js");
    return (term) => writeJson(term, width > 0, paint, limits);
  }
  if (to === "msgpack") {
    const { toMsgpack } = await import("../../bridges/msgpack/index.js");
    return (term) => [toMsgpack(term, { ...limits, exact })];
  }
  const settings = {
    ...limits,
    syntax: to,
    width: width || undefined,
    limit,
    structs,
    // Without a painter, one line is printed by a faster path.
    paint: paint === plain ? undefined : paint,
  };
  // `file:consult` needs a full stop after each Erlang term.
  const end = to === "erlang" ? ".\n" : "\n";
  return (term) => [inspect(term, settings), end];
}
