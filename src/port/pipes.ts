// Opens the two pipes of an Erlang port, in the way that works on this runtime.

import { Console } from "node:console";
import { createReadStream, createWriteStream, fstatSync } from "node:fs";
import { Socket } from "node:net";
import type { Writable } from "node:stream";
import { BeamTermsError } from "../base/errors.js";
import { oneOf } from "../terms/arguments.js";

export type Write = (bytes: Uint8Array, done: (error?: Error | null) => void) => void;

/** This process's two ends of an Erlang port. */
export interface Pipes {
  /** The input's descriptor, for another thread to read. It is absent for a file or a terminal. */
  readonly descriptor: number | undefined;
  /** Starts to read the input on this thread. */
  read(): AsyncIterable<Uint8Array>;
  readonly write: Write;
}

const STANDARD_INPUT = 0;
/** The descriptors that the option `:nouse_stdio` gives a port. */
const EXTRA_INPUT = 3;
const EXTRA_OUTPUT = 4;

let isTaken = false;

/** `stdio` is the option of that name. A process can take its pipes only once. */
export function takePipes(stdio: boolean | undefined): Pipes {
  const isStandard = oneOf("stdio", stdio, [true, false]) ?? true;
  if (isTaken) throw new BeamTermsError("port_taken", "this process has opened its port already");
  const pipes = isStandard ? standardPipes() : extraPipes();
  isTaken = true;
  return pipes;
}

/**
 * Uses standard input and output for the port, and redirects other writes to standard error. The
 * owner would read a stray line of output as a frame's length, and hang waiting for the rest.
 */
function standardPipes(): Pipes {
  const { stdout, stderr, versions } = process;
  const write = stdout.write.bind(stdout);
  stdout.write = stderr.write.bind(stderr);
  // A redirected writer waits for "drain" on standard output, so pass on standard error's.
  stderr.on("drain", () => stdout.emit("drain"));
  stdout.on("error", ignore);
  if (versions.bun || versions.deno) redirectConsole();
  const descriptor = isPipe(STANDARD_INPUT) ? STANDARD_INPUT : undefined;
  return { descriptor, read: () => process.stdin, write };
}

/** The consoles of Bun and Deno write straight to descriptor 1, and not to `process.stdout`. */
function redirectConsole(): void {
  const { stderr } = process;
  const methods = Object.entries(new Console(stderr)).filter(([name]) => name in console);
  Object.assign(console, Object.fromEntries(methods));
  // Only Bun has this method.
  if ("write" in console) console.write = (...parts: string[]) => stderr.write(parts.join(""));
}

function extraPipes(): Pipes {
  // Deno's `fstat` knows no inherited descriptor. There, opening the socket is the check.
  if (!process.versions.deno && ![EXTRA_INPUT, EXTRA_OUTPUT].every(isPipe)) throw noPort();
  // Bun's sockets cannot adopt a descriptor, and Deno's file streams cannot.
  const isBun = process.versions.bun !== undefined;
  const output: Writable = isBun
    ? createWriteStream("", { fd: EXTRA_OUTPUT })
    : socketOn(EXTRA_OUTPUT);
  output.on("error", ignore);
  return {
    descriptor: EXTRA_INPUT,
    read: () => (isBun ? createReadStream("", { fd: EXTRA_INPUT }) : socketOn(EXTRA_INPUT)),
    write: (bytes, done) => output.write(bytes, done),
  };
}

function socketOn(fd: number): Socket {
  try {
    return new Socket({ fd, readable: fd === EXTRA_INPUT, writable: fd === EXTRA_OUTPUT });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_NOT_IMPLEMENTED") throw noPort({ cause });
    const reason =
      "this runtime cannot open descriptors 3 and 4; " +
      "use stdio: true without :nouse_stdio, or run on Node, Bun, or Deno 2.8 or later";
    throw new BeamTermsError("unsupported_runtime", reason, { cause });
  }
}

function noPort(options?: { readonly cause: unknown }): BeamTermsError {
  const reason = "stdio: false needs pipes on descriptors 3 and 4; open the port with :nouse_stdio";
  return new BeamTermsError("no_port", reason, options);
}

function isPipe(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFIFO() || stats.isSocket();
  } catch {
    return false;
  }
}

/**
 * A listener for "error" events. Write errors are handled in the write's callback, but the event
 * would crash the process if there were no listener.
 */
function ignore(): void {}
