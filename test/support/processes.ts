import { execFileSync, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { expect, onTestFinished } from "vitest";
import { root } from "./examples.js";

/** Starts a program that lasts for the test at most. `line` gives its next line of output. */
export function started(command: string, args: string[]) {
  const child = spawn(command, args, { cwd: root, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { child, line: async () => (await lines.next()).value };
}

function isRunning(pid: number): boolean {
  try {
    // An orphan that has ended stays a zombie where nothing collects it, as in some containers.
    return !execFileSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).startsWith(
      "Z",
    );
  } catch (error) {
    if (error.status === 1) return false;
    throw error;
  }
}

/** Passes once the process is gone. */
export const expectToEnd = (pid: number) =>
  expect.poll(() => isRunning(pid), { timeout: 20_000 }).toBe(false);

export const expectToRun = (pid: number) => expect(isRunning(pid)).toBe(true);
