import { FAILURE } from "./output/deliver.js";
import { report, run } from "./program.js";

/** How long to wait, once the command has finished, before exiting in spite of open handles. */
const LINGER_MS = 500;

async function runCommand(): Promise<number> {
  const { stdout, stderr, env } = process;
  const hasTerminal = stderr.isTTY && env.TERM !== "dumb";
  const progress = hasTerminal
    ? new (await import("./progress/progress.js")).Progress()
    : undefined;
  return run(process.argv.slice(2), {
    // Node opens standard input only when it is asked for.
    get stdin() {
      return process.stdin;
    },
    stdout,
    stderr,
    env,
    progress,
  }).finally(() => progress?.stop());
}

// `replay` runs its user's code, which may throw from a timer, never settle, or leave a socket
// open.
async function abandon(error: unknown): Promise<never> {
  await report(error, process);
  process.exit(FAILURE);
}
const stalled = () => abandon("the command is waiting for a promise that nothing will settle");

process.once("uncaughtException", abandon).once("beforeExit", stalled);
// Bun and Deno do not emit "beforeExit" while a top-level `await` is pending.
void runCommand().then((status) => {
  process.exitCode = status;
  process.off("beforeExit", stalled);
  setTimeout(() => process.exit(), LINGER_MS).unref();
});
