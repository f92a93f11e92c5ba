import type { Writable } from "node:stream";
import type { Progress } from "./progress/progress.js";

/** The streams and environment that a command uses: `process`, or a test's stand-in for it. */
export interface Io {
  readonly stdin: AsyncIterable<Uint8Array> & { readonly isTTY?: boolean };
  readonly stdout: Writable & { readonly isTTY?: boolean };
  readonly stderr: Writable;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** It is there only if standard error is a terminal. */
  readonly progress?: Progress | undefined;
}
