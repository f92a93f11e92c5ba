import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../support/examples.js";
import { scratchFolder } from "../support/folders.js";

const inScratch = scratchFolder();

/** Runs a script in an empty folder. There, `answer` is a command that prints 42. */
function shell(script: string) {
  const prelude = 'cd "$(mktemp -d -p .)"; L=$1; answer() { "$0" "$L" decode g2Eq "$@"; }';
  const args = ["-c", `${prelude}; ${script}`, process.execPath, join(root, "bin/beamterms.js")];
  const { stdout, stderr } = spawnSync("bash", args, { cwd: inScratch(), encoding: "utf8" });
  return stdout + stderr;
}

describe.runIf(process.platform === "linux")("-o", () => {
  test.each([
    "answer -o /dev/stdout >> log",
    "answer -o /dev/stderr 2>> log",
    "answer -o /dev/fd/1 >> log",
    "answer -o /dev/fd/3 3>> log",
    "answer -o /proc/self/fd/3 3>> log",
    "answer -o /proc/thread-self/fd/3 3>> log",
    "exec 3>> log; answer -o /proc/$$/fd/3",
    "ln -s /dev/stdout a; ln -s a b; answer -o b >> log",
    "ln -s /dev/fd fds; answer -o fds/3 3>> log",
    "answer -o /dev/fd/3 3>&1 | cat >> log",
    "mkfifo pipe; cat pipe >> log & answer -o pipe; wait",
  ])("%s appends", (script) => {
    expect(shell(`echo old > log; ${script}; cat log`)).toBe("old\n42\n");
  });

  test("a descriptor's position moves on", () => {
    const script = "{ echo a >&3; answer -o /dev/fd/3; echo b >&3; } 3> log; cat log";
    expect(shell(script)).toBe("a\n42\nb\n");
  });

  test("a link stays a link, whether or not its file exists", () => {
    const script = "echo old > a; ln -s a x; ln -s b y; answer -o x; answer -o y; cat a b";
    expect(shell(`${script}; readlink x y`)).toBe("42\n42\na\nb\n");
  });

  test.each([
    ["/dev/full", "no space left on device"],
    ["no/such", "no such file or directory"],
    ["missing/", "not a directory"],
    [".", "it is a directory"],
    ["loop", "too many symbolic links encountered"],
  ])("%s cannot be written", (file, reason) => {
    expect(shell(`ln -s loop loop; answer -o ${file}; echo $?`)).toBe(
      `2\nbeamterms: cannot write ${file}: ${reason}\n`,
    );
  });
});
