import type { Writable } from "node:stream";
import type { Chunk, Result } from "./deliver.js";

export type Writer = (chunk: Chunk) => Promise<void>;

export async function writeAll(output: Result["output"], write: Writer): Promise<void> {
  try {
    for await (const chunk of output) await write(chunk);
  } catch (error) {
    // The reader has closed the pipe, as `| head` does. That is not an error.
    if ((error as NodeJS.ErrnoException)?.code !== "EPIPE") throw error;
  }
}

export function streamWriter(stream: Writable): Writer {
  return (chunk) =>
    new Promise((resolve, reject) => {
      stream.write(chunk, (error) => (error ? reject(error) : resolve()));
    });
}
