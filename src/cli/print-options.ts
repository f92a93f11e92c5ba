import type { Command } from "commander";
import type { Io } from "./io.js";
import { choice, refuseUnless, wholeNumber } from "./options.js";
import { painter } from "./output/colour.js";
import { OUTPUT_FORMATS, type PrintOptions, type TermWriter, termWriter } from "./output/term.js";

/** The options of a command that prints terms. */
export interface PrintFlags extends Omit<PrintOptions, "width"> {
  readonly width?: number;
  readonly output?: string;
}

/** The line width that Elixir's `IO.inspect` uses by default. */
const DEFAULT_WIDTH = 80;

/** `readsMany` is for a command that can print many terms, which then take a line each. */
export function addPrintOptions(command: Command, { readsMany = false } = {}): Command {
  const defaults = `default: ${DEFAULT_WIDTH}${readsMany ? "; 0 for many terms" : ""}`;
  return command
    .addOption(choice("--to <format>", "what to print", OUTPUT_FORMATS).default("elixir"))
    .option("--width <n>", `break lines to fit, or 0 for one line (${defaults})`, wholeNumber())
    .option("--limit <n>", "print only this many items of a term", wholeNumber())
    .option("--no-structs", "print structs as plain maps")
    .option("--exact", "write the MessagePack form that keeps every term");
}

/** Checks the flags, and gives the function that prints a term as they say. */
export function printerFor(
  flags: PrintFlags,
  io: Io,
  { isMany = false } = {},
): Promise<TermWriter> {
  const { to } = flags;
  refuseUnless(
    to === "elixir" || to === "erlang",
    flags.limit,
    "--limit needs --to elixir or erlang",
  );
  refuseUnless(to === "msgpack", flags.exact, "--exact needs --to msgpack");
  const width = flags.width ?? (isMany ? 0 : DEFAULT_WIDTH);
  return termWriter({ ...flags, width }, painter(flags, io));
}
