import { ArgumentError } from "../../base/errors.js";
import { escapeControls } from "../../base/messages.js";
import { TermMap } from "../../terms/map/term-map.js";
import { holdsTerm } from "../input/beam-file.js";
import type { Chunk } from "./deliver.js";
import type { OutputFormat, TermWriter } from "./term.js";

/** What OTP's and Elixir's compilers put in each chunk. */
const PURPOSES: ReadonlyMap<string, string> = new Map([
  ["Abst", "the source's syntax tree, in an older form"],
  ["AtU8", "atoms"],
  ["Atom", "atoms, in Latin-1"],
  ["Attr", "module attributes"],
  ["CInf", "how it was compiled"],
  ["Code", "instructions"],
  ["Dbgi", "debug information, with the source's syntax tree"],
  ["Docs", "documentation"],
  ["ExCk", "what Elixir's type checker knows of the exports"],
  ["ExpT", "exported functions"],
  ["FunT", "anonymous functions"],
  ["ImpT", "functions of other modules that it calls"],
  ["Line", "line numbers"],
  ["LitT", "constant terms"],
  ["LocT", "private functions"],
  ["Meta", "language features in use"],
  ["StrT", "the bytes of strings"],
  ["Type", "types, for the JIT compiler"],
]);

const SIZE_WIDTH = 9;

/** A table of a module's chunks. For another `--to` than the default, a map of their sizes. */
export function listChunks(
  chunks: ReadonlyMap<string, Uint8Array>,
  options: { readonly to: OutputFormat; readonly select?: string },
  write: TermWriter,
): readonly Chunk[] {
  if (options.select !== undefined)
    throw new ArgumentError("in a .beam file, --select needs --chunk");
  if (options.to !== "elixir") {
    return write(TermMap.from([...chunks].map(([name, { length }]) => [name, length] as const)));
  }
  const row = (name: string, size: string, form: string, purpose = ""): string =>
    `${`${name.padEnd(5)}${size.padStart(SIZE_WIDTH)}  ${form.padEnd(5)}  ${purpose}`.trimEnd()}\n`;
  const rows = [...chunks].map(([name, bytes]) => {
    const form = holdsTerm(name, bytes) ? "term" : "bytes";
    return row(escapeControls(name), String(bytes.length), form, PURPOSES.get(name));
  });
  return [row("chunk", "size", "form", "holds"), ...rows];
}
