import { ArgumentError } from "../../base/errors.js";
import { printable } from "../../base/messages.js";
import { pathOption } from "../../beam/options.js";
import { readFixtureText } from "../fixture/file.js";
import type { ServerOptions } from "./agree-on-server.js";
import { commandsOf } from "./commands.js";
import { parseRecording } from "./format.js";
import { type Failure, ServerJudge, type ServerSummary, serverMismatch } from "./judge.js";

/**
 * Checks that an object does what a server did in each run that `agreeOnServer` recorded. No BEAM
 * is needed, and the commands' `inputs` are not used. Rejects with a `MismatchError` for the run
 * that differs soonest, or with a `FixtureError` if the file is missing, truncated or of a later
 * version.
 */
export async function replayOnServer<Port, Args extends readonly unknown[]>(
  file: string | URL,
  make: () => Port | Promise<Port>,
  options: Pick<
    ServerOptions<NoInfer<Port>, Args>,
    "commands" | "equal" | "errors" | "allowAllRaised" | "allowConstant"
  >,
): Promise<ServerSummary> {
  const judge = new ServerJudge(make, commandsOf(options?.commands), options);
  const path = pathOption(file, "the fixture file");
  const { start, seed, runs } = parseRecording(await readFixtureText(path), path);
  const unknown = runs.flat().find((step) => judge.commandOf(step) === undefined);
  if (unknown !== undefined) {
    const { line, call, nth } = unknown;
    const lack = nth === 1 ? "no command" : `fewer than ${nth} commands`;
    throw new ArgumentError(`${path}:${line}: commands has ${lack} for ${printable(call)}`);
  }

  let shortest: (Failure & { line: number }) | undefined;
  let failed = 0;
  for (const run of runs) {
    const failure = await judge.compare(run);
    if (failure === undefined) continue;
    failed++;
    const { length } = failure.steps;
    if (shortest === undefined || length < shortest.steps.length) {
      shortest = { ...failure, line: run[length - 1]!.line };
    }
  }
  if (shortest === undefined) return judge.summarize(seed);
  const origin = `${path}:${shortest.line}, the shortest of ${failed} failing run(s) in ${runs.length}`;
  throw serverMismatch(start, shortest, origin);
}
