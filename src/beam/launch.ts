import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { BeamTermsError } from "../base/errors.js";

export type Runtime = "elixir" | "erlang";

// File names are UTF-8 whatever the locale; Ctrl-C ends the VM instead of opening its menu; and
// the atom table, which is never collected, has room for long runs of generated atoms.
const VM_FLAGS = ["+fnu", "+Bd", "+t", "16777216"];

// The server's path travels in the environment, so that it is never read as source text.
const ERLANG_BOOT = `
  {ok, M, Code} = compile:file(os:getenv("BEAMTERMS_SERVER"), [binary, report_errors]),
  code:load_binary(M, "", Code), M:start(erlang), M:serve().`;
const ELIXIR_BOOT = `
  {:ok, m, code} = :compile.file(:os.getenv(~c"BEAMTERMS_SERVER"), [:binary, :report_errors])
  :code.load_binary(m, [], code); m.start(:elixir)`;
const ELIXIR_SERVE = ":beamterms_server.serve()";

function commandLine(runtime: Runtime, mixArgs: readonly string[]): [string, string[]] {
  if (runtime === "erlang") return ["erl", [...VM_FLAGS, "-noshell", "-eval", ERLANG_BOOT]];
  const boot = ["--erl", VM_FLAGS.join(" "), "-e", ELIXIR_BOOT];
  return ["elixir", [...boot, ...mixArgs, "-e", ELIXIR_SERVE]];
}

/** Starts a VM that speaks the protocol of priv/beamterms_server.erl on descriptors 3 and 4. */
export function launch(
  runtime: Runtime,
  project: string | undefined,
  compilesOnly = false,
): ChildProcess {
  const mixRun = ["-S", "mix", "run", ...(compilesOnly ? ["--no-start"] : [])];
  const [command, args] = commandLine(runtime, project === undefined ? [] : mixRun);
  return spawn(command, args, {
    cwd: project,
    env: {
      ERL_CRASH_DUMP_SECONDS: "0",
      ...process.env,
      BEAMTERMS_SERVER: privFile("beamterms_server.erl"),
    },
    stdio: ["ignore", "pipe", "pipe", "pipe", "pipe"],
  });
}

/**
 * Finds a file of priv/ by searching upward, because this module is at one depth under src/ and
 * at another in the build.
 */
export function privFile(name: string): string {
  // The CommonJS build has `__dirname` here, and a bundle may have nothing.
  for (let folder = import.meta.dirname; folder !== undefined; folder = dirname(folder)) {
    const source = join(folder, "priv", name);
    if (existsSync(source)) return source;
    if (folder === dirname(folder)) break;
  }
  throw new BeamTermsError(
    "broken_install",
    `cannot find priv/${name}; beamterms/testing must run from its package, not from a bundle`,
  );
}

/** What to do when `command` is not on PATH. */
export function installAdvice(command: string): string {
  const [name, packageName, page] =
    command === "erl"
      ? ["Erlang/OTP 25 or later", "erlang", "https://www.erlang.org/downloads"]
      : ["Elixir", "elixir", "https://elixir-lang.org/install.html"];
  const other = command === "erl" ? "" : ' If you have only Erlang, choose the runtime "erlang".';
  return (
    `\`${command}\` is not on PATH. Install ${name}, with \`brew install ${packageName}\`, ` +
    `\`apt install ${packageName}\` or as ${page} describes.${other} Replaying a fixture needs no BEAM.`
  );
}
