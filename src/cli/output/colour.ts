import type { TokenKind } from "../../terms/print/printer.js";
import type { Io } from "../io.js";
import { toTerminal } from "./deliver.js";

export type Role = TokenKind | "removed" | "added" | "faint";
export type Paint = (role: Role, text: string) => string;

const FAINT = 2;
const RED = 31;
const GREEN = 32;
const YELLOW = 33;
const BLUE = 34;
const MAGENTA = 35;
const CYAN = 36;

/** The ANSI code for each role. The colours are close to those of IEx, Elixir's shell. */
const COLOURS: Readonly<Record<Role, number>> = {
  atom: CYAN,
  key: CYAN,
  module: CYAN,
  boolean: MAGENTA,
  nil: MAGENTA,
  number: YELLOW,
  string: GREEN,
  charlist: YELLOW,
  calendar: BLUE,
  opaque: BLUE,
  ellipsis: FAINT,
  removed: RED,
  added: GREEN,
  faint: FAINT,
};

export const plain: Paint = (_, text) => text;
const coloured: Paint = (role, text) => `\x1b[${COLOURS[role]}m${text}\x1b[0m`;

/**
 * Chooses whether to colour the output. A terminal gets colour and a pipe does not, unless
 * `FORCE_COLOR` says otherwise; `NO_COLOR` and `--output <file>` always turn it off.
 */
export function painter(options: { readonly output?: string }, io: Io): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = io.env;
  if (NO_COLOR || (options.output ?? "-") !== "-") return plain;
  if (FORCE_COLOR) return FORCE_COLOR === "0" || FORCE_COLOR === "false" ? plain : coloured;
  return toTerminal(options, io) && TERM !== "dumb" ? coloured : plain;
}
