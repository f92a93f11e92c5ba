import type { Io } from "../io.js";
import { streamWriter, writeAll } from "./write.js";

// The exit statuses, with the same meanings as those of `diff`.
export const SUCCESS = 0;
export const DIFFERENT = 1;
export const FAILURE = 2;

export type Chunk = string | Uint8Array;

/**
 * A command's output and exit status. If iterating `output` throws, the chunks before the error
 * have already gone to standard output; a file named by `--output` is left as it was.
 */
export interface Result {
  readonly output: Iterable<Chunk> | AsyncIterable<Chunk>;
  readonly status?: number;
  /** Whether it tells of the file that `--output` names, and so goes to standard output instead. */
  readonly isReport?: boolean;
}

/** Writes a result to `file` or to standard output, and returns the exit status. */
export async function deliver(result: Result, file: string | undefined, io: Io): Promise<number> {
  if (file === undefined || file === "-" || result.isReport) await print(result.output, io.stdout);
  else await (await import("./file.js")).writeToFile(file, result.output, io);
  return result.status ?? SUCCESS;
}

/** Whether a command's results go to a terminal. */
export function toTerminal({ output = "-" }: { readonly output?: string }, io: Io): boolean {
  return output === "-" && io.stdout.isTTY === true;
}

function print(output: Result["output"], stdout: Io["stdout"]): Promise<void> {
  const write = streamWriter(stdout);
  return writeAll(output, (chunk) => {
    const unprintable = stdout.isTTY && typeof chunk !== "string";
    return write(unprintable ? `${Buffer.from(chunk).toString("base64")}\n` : chunk);
  });
}
