import { writeSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { CELL_COUNT, Cell, ERASE_LINE, Line, type Report, STDERR } from "./shared.js";

const DEFAULT_COLUMNS = 80;
const LINE_FEED = 0x0a;
/** Drawing takes microseconds, unless the terminal is paused or the thread has died. */
const MAX_WAIT_MS = 200;

/**
 * A line on the terminal that shows how far a command has come, once it has run for a second.
 * thread.ts draws it, and this side keeps it out of the way of everything else that is written.
 */
export class Progress {
  readonly #cells = new Int32Array(
    new SharedArrayBuffer(CELL_COUNT * Int32Array.BYTES_PER_ELEMENT),
  );
  readonly #origin = Date.now();
  #thread: Worker | undefined;
  /** What keeps the line from being drawn. */
  readonly #holds = new Set<"input" | "unfinished line" | "stopped">();

  start(name: string): void {
    const cells = this.#cells;
    const measure = (): number =>
      Atomics.store(cells, Cell.columns, process.stderr.columns || DEFAULT_COLUMNS);
    measure();
    process.stderr.on("resize", measure);
    try {
      const workerData = { cells, name, origin: this.#origin };
      this.#thread = new Worker(new URL("progress-thread.js", import.meta.url), { workerData });
      // Progress is a courtesy. A runtime that refuses the thread still runs the command.
      this.#thread.on("error", () => {}).unref();
    } catch {
      return;
    }
    // Every writer must be seen, and the code that `replay` runs may use `console.log`.
    for (const stream of [process.stdout, process.stderr]) this.#watch(stream);
  }

  stop(): void {
    this.#hold("stopped");
  }

  /** Passes on the chunks of an input, and counts them. `size` is unset for standard input. */
  async *reading(chunks: AsyncIterable<Uint8Array>, size?: number): AsyncGenerator<Uint8Array> {
    // The wait for standard input is no work, and someone may be typing on the same line.
    let isWaiting = size === undefined;
    const isTyped = isWaiting && process.stdin.isTTY;
    const resume = (): void => {
      isWaiting = false;
      Atomics.store(this.#cells, Cell.start, Date.now() - this.#origin);
      this.#release("input");
    };
    if (isWaiting) this.#hold("input");
    let read = 0;
    try {
      for await (const chunk of chunks) {
        if (isWaiting && !isTyped) resume();
        read += chunk.length;
        this.#send({ read, size });
        yield chunk;
      }
    } finally {
      if (isWaiting) resume();
      this.#send({});
    }
  }

  #send(report: Report): void {
    this.#thread?.postMessage(report);
  }

  #watch(stream: NodeJS.WriteStream): void {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (...args: unknown[]): boolean =>
      stream.isTTY ? this.#toTerminal(write, args) : this.#toPipe(write, args);
  }

  #toTerminal(write: (...args: unknown[]) => boolean, args: unknown[]): boolean {
    const last = (args[0] as string | Uint8Array).at(-1);
    if (last === undefined) return write(...args);
    this.#hold("unfinished line");
    const result = write(...args);
    if (last === "\n" || last === LINE_FEED) this.#release("unfinished line");
    return result;
  }

  #toPipe(write: (...args: unknown[]) => boolean, args: unknown[]): boolean {
    const done = args.at(-1);
    if (typeof done !== "function") return write(...args);
    Atomics.add(this.#cells, Cell.writes, 1);
    return write(...args.slice(0, -1), (error: unknown) => {
      Atomics.add(this.#cells, Cell.writes, 1);
      done(error);
    });
  }

  /** Takes the line from the other thread, and erases what it has drawn. */
  #hold(reason: "input" | "unfinished line" | "stopped"): void {
    this.#holds.add(reason);
    const cells = this.#cells;
    for (;;) {
      const isStuck = Atomics.wait(cells, Cell.line, Line.drawing, MAX_WAIT_MS) === "timed-out";
      const state = Atomics.load(cells, Cell.line);
      if (state === Line.drawing && !isStuck) continue;
      if (Atomics.compareExchange(cells, Cell.line, state, Line.held) !== state) continue;
      if (state === Line.shown) writeSync(STDERR, ERASE_LINE);
      return;
    }
  }

  #release(reason: "input" | "unfinished line"): void {
    this.#holds.delete(reason);
    if (this.#holds.size === 0) Atomics.store(this.#cells, Cell.line, Line.free);
  }
}
