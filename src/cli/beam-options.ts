import type { Command } from "commander";
import type { Beam } from "../beam/beam.js";
import { startBeam } from "../beam/start.js";
import { choice, wholeNumber } from "./options.js";

export interface BeamFlags {
  readonly runtime?: "elixir" | "erlang";
  readonly project?: string;
  readonly require?: readonly string[];
  readonly path?: readonly string[];
  readonly timeout?: number;
}

/** Collects the values of an option that can be given more than once. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** `compiledOnly` is for a command that reads .beam files and calls none of the user's functions. */
export function addBeamOptions(command: Command, { compiledOnly = false } = {}): Command {
  command
    .optionsGroup("The BEAM:")
    .addOption(choice("--runtime <name>", "what to start (default: elixir)", ["elixir", "erlang"]))
    .option("--project <folder>", "run inside this Mix project")
    .option("--path <folder>", "add compiled modules to the code path; can be repeated", repeated);
  if (!compiledOnly) {
    command
      .option("--require <file>", "load a source file; can be repeated", repeated)
      .option("--timeout <ms>", "the time that one call may take (default: 5000)", wholeNumber(1));
  }
  return command.optionsGroup("Options:");
}

/** Runs `work` with a VM, which it then stops. */
export async function withBeam<T>(flags: BeamFlags, work: (beam: Beam) => Promise<T>): Promise<T> {
  const beam = await startBeam({ ...flags, paths: flags.path });
  try {
    return await work(beam);
  } finally {
    await beam.stop();
  }
}
