import { Readable, Writable } from "node:stream";
import { run } from "../../src/cli/program.js";

/**
 * Runs the command in this process. An array is input that comes in those chunks. `out` is standard
 * output as text, and `bytes` as it came.
 */
export async function beamterms(
  args: string[],
  input: string | Uint8Array | (string | Uint8Array)[] = "",
  { isTTY = false, env = {} } = {},
) {
  const [out, err] = [[], []];
  const sink = (chunks) =>
    new Writable({
      write(chunk, _, done) {
        chunks.push(chunk);
        done();
      },
    });
  const stdout = Object.assign(sink(out), { isTTY });
  const status = await run(args, {
    stdin: Readable.from([input].flat().map((chunk) => Buffer.from(chunk))),
    stdout,
    stderr: sink(err),
    env,
  });
  const bytes = Buffer.concat(out);
  return { status, out: bytes.toString(), err: Buffer.concat(err).toString(), bytes };
}

/** The words of a shell line that quotes only with single quotes. */
export const wordsOf = (line: string) =>
  line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ""));
