// The end of the input is the only sign that a port has closed, and a thread whose handler computes
// without pause never reads that far. So a second thread reads the input and passes it on. When the
// input ends it gives the process some time to exit, and then kills it.

import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { Pipes } from "./pipes.js";

/**
 * The thread stops reading while this many bytes wait for the main thread. It then cannot see that
 * the port has closed.
 */
const MAX_READ_AHEAD = 67_108_864;
/** What a chunk counts for beyond its bytes, so that tiny chunks are bounded too. */
const CHUNK_OVERHEAD = 256;
/** The main thread reports what it has taken in steps of this many bytes. */
const REPORT_EVERY = 1_048_576;

/**
 * The thread's program. It is text because a bundle has no file to load it from. It posts each
 * chunk, and `null` at the end. It must not wait in a blocking read, since Node waits for its
 * threads when it exits.
 */
const PROGRAM = `
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { descriptor, killAfterMs, maxReadAhead, chunkOverhead } = workerData;
  const { Socket } = process.getBuiltinModule("node:net");
  const input = process.versions.bun
    ? Bun.file(descriptor).stream()
    : new Socket({ fd: descriptor, readable: true, writable: false });
  let ahead = 0;
  let resume = () => {};
  parentPort.on("message", (taken) => {
    ahead -= taken;
    resume();
  });
  async function relay() {
    for await (const chunk of input) {
      // A chunk can be a view of a larger buffer, all of which would be copied.
      const copy = new Uint8Array(chunk);
      ahead += copy.length + chunkOverhead;
      parentPort.postMessage(copy, [copy.buffer]);
      while (ahead > maxReadAhead) await new Promise((resolve) => (resume = resolve));
    }
  }
  // An input that fails has ended too.
  relay().catch(() => {}).then(() => {
    parentPort.postMessage(null);
    setTimeout(() => process.kill(process.pid, "SIGKILL"), killAfterMs);
  });
`;

export interface WatchOptions {
  /** How long after the end of the input the process is killed. */
  readonly killAfterMs: number;
  /** Called when the input has ended, even if chunks are still to be taken. */
  readonly onEnd: () => void;
}

/** The port's input, read by the watchdog, or by this thread where a watchdog cannot run. */
export async function* watchedInput(
  pipes: Pipes,
  options: WatchOptions,
): AsyncGenerator<Uint8Array> {
  const thread = startThread(pipes.descriptor, options.killAfterMs);
  if (thread === undefined) return yield* readHere(pipes, options);
  thread.on("message", (chunk) => {
    if (chunk === null) options.onEnd();
  });
  let hasStarted = false;
  try {
    for await (const chunk of chunksFrom(thread)) {
      hasStarted = true;
      yield chunk;
    }
  } catch (error) {
    if (hasStarted) throw error;
    // The thread could not open the descriptor.
    yield* readHere(pipes, options);
  } finally {
    thread.unref();
  }
}

async function* readHere(pipes: Pipes, { onEnd }: WatchOptions): AsyncGenerator<Uint8Array> {
  yield* pipes.read();
  onEnd();
}

function startThread(descriptor: number | undefined, killAfterMs: number): Worker | undefined {
  if (descriptor === undefined || !mayKill()) return undefined;
  const limits = { maxReadAhead: MAX_READ_AHEAD, chunkOverhead: CHUNK_OVERHEAD };
  const workerData = { descriptor, killAfterMs, ...limits };
  try {
    // With this process's flags and NODE_OPTIONS, the thread would run its preloads again.
    return new Worker(PROGRAM, { eval: true, workerData, execArgv: [], env: {} });
  } catch {
    // Node's permission model refuses threads without --allow-worker.
    return undefined;
  }
}

interface DenoGlobal {
  readonly permissions: { querySync(permission: { name: string }): { state: string } };
}

/** Deno lets a process send a signal, even to itself, only with --allow-run. */
function mayKill(): boolean {
  const { Deno } = globalThis as { Deno?: DenoGlobal };
  return Deno === undefined || Deno.permissions.querySync({ name: "run" }).state === "granted";
}

async function* chunksFrom(thread: Worker): AsyncGenerator<Uint8Array> {
  let taken = 0;
  for await (const [chunk] of on(thread, "message")) {
    if (chunk === null) return;
    taken += chunk.length + CHUNK_OVERHEAD;
    if (taken >= REPORT_EVERY) {
      thread.postMessage(taken);
      taken = 0;
    }
    yield chunk;
  }
}
