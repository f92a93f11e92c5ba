// An Elixir literal as text, which `decode` reads too: mix.lock, or .formatter.exs.

import type { Blob } from "./blob.js";
import { formatOfFile } from "./literal.js";
import type { Source } from "./source.js";
import { textsOf } from "./text.js";

/** A map or a struct, after any comments. No other format that `decode` reads starts so. */
const OPENING = /^(?:\s|#.*\n)*%[\w.]*\{/;
/** Comments before the map are looked for only this far. */
const SAMPLE_CHARACTERS = 4096;

/** Whether an input that is neither ETF nor Erlang was meant as Elixir. */
export function isElixirFile({ bytes, layers }: Blob, source: Source): boolean {
  if (layers.includes("token")) return false;
  if (formatOfFile(source.file) === "elixir") return true;
  const text = textsOf(bytes, source.pasted !== undefined)?.unicode ?? "";
  return OPENING.test(text.replaceAll("\r", "").slice(0, SAMPLE_CHARACTERS));
}
