import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import type { Io } from "./io.js";
import { deliver, FAILURE, type Result, SUCCESS } from "./output/deliver.js";
import { Subcommand } from "./subcommand.js";

/** What each file in `commands/` exports. */
interface CommandModule {
  /** Declares the arguments, options and examples. */
  define(command: Command): void;
  /** Whether its own options name the files that it writes, so that it has no `--output`. */
  readonly namesItsFiles?: boolean;
  run(args: readonly string[], options: never, io: Io): Promise<Result>;
}

const COMMANDS: readonly [name: string, summary: string, load: () => Promise<CommandModule>][] = [
  [
    "decode",
    "print ETF, a log, a config or a .beam file's chunks",
    () => import("./commands/decode.js"),
  ],
  ["encode", "write ETF from Elixir, Erlang or JSON", () => import("./commands/encode.js")],
  ["explain", "show what each byte of ETF means", () => import("./commands/explain.js")],
  ["diff", "list where two terms differ", () => import("./commands/diff.js")],
  ["compare", "print -1, 0 or 1, in the BEAM's order", () => import("./commands/compare.js")],
  ["hash", "print a term's phash2", () => import("./commands/hash.js")],
  ["call", "call a function on a running node", () => import("./commands/call.js")],
  ["gen", "write schemas for a project's types", () => import("./commands/gen.js")],
  ["gateway", "write a typed HTTP API's server and client", () => import("./commands/gateway.js")],
  ["record", "record a BEAM function's answers as a fixture", () => import("./commands/record.js")],
  ["replay", "check a function against a fixture", () => import("./commands/replay.js")],
];

const HELP = `
Input is a file, standard input or pasted text. Exit status: 0 for success, 1 for
a difference or mismatch, 2 for trouble.

Example:
  $ beamterms decode g2gCdwJva2Eq
  {:ok, 42}`;

/** Runs a command line and returns its exit status. It never throws. */
export async function run(argv: readonly string[], io: Io): Promise<number> {
  // Write errors are handled in the write's callback. The stream also emits them as events, which
  // would crash the process if there were no listener.
  io.stdout.on("error", ignore);
  io.stderr.on("error", ignore);
  let status = SUCCESS;
  try {
    const program = createProgram(io);
    for (const [name, summary, load] of COMMANDS) {
      const command = new Subcommand(name).copyInheritedSettings(program).description(summary);
      program.addCommand(command);
      // Loading only the command that is named keeps start-up short.
      if (!argv.includes(name)) continue;
      const module = await load();
      module.define(command);
      if (!module.namesItsFiles) {
        command.option("-o, --output <file>", "write to a file, replacing it only on success");
      }
      command.action(async () => {
        io.progress?.start(name);
        const result = await module.run(command.args, command.opts() as never, io);
        status = await deliver(result, command.opts().output, io);
      });
    }
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    // Commander has already printed the help, the version or the usage error.
    if (error instanceof CommanderError) return error.exitCode === 0 ? SUCCESS : FAILURE;
    await report(error, io);
    return FAILURE;
  }
}

export async function report(error: unknown, io: Io): Promise<void> {
  const { describeError } = await import("./errors.js");
  io.stderr.write(`beamterms: ${describeError(error)}\n`);
}

function createProgram(io: Io): Command {
  return new Command("beamterms")
    .description("Reads and writes Erlang and Elixir terms in the External Term Format (ETF).")
    .version(manifest.version)
    .addHelpText("after", HELP)
    .exitOverride()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({
      writeOut: (text) => io.stdout.write(text),
      writeErr: (text) => io.stderr.write(text),
      outputError: (text, write) =>
        write(`beamterms: ${text.replace(/^error: /, "").replace(/\n(?=.)/g, " ")}`),
    });
}

function ignore(): void {}
