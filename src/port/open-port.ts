import { fstatSync } from "node:fs";
import { Socket } from "node:net";
import { BeamTermsError } from "../base/errors.js";
import { encode } from "../etf/encode.js";
import { type DecodeOptions, decodeSettings, type PacketSize, packetSize } from "../etf/options.js";
import { decodeStream } from "../etf/stream/stream.js";
import { oneOf } from "../terms/arguments.js";
import type { Term } from "../terms/term.js";

export interface PortOptions extends DecodeOptions {
  /** As the port's `{:packet, N}`. The default is 4. */
  readonly packet?: PacketSize | undefined;
  /** `false` uses descriptors 3 and 4, for a port opened with `:nouse_stdio`. */
  readonly stdio?: boolean | undefined;
}

/** The messages of the process that owns the port. They end when it closes the port or dies. */
export interface OwnerPort extends AsyncIterable<Term> {
  /**
   * Sends anything that `encode` takes, and resolves once the pipe has it all. Rejects with
   * `EncodeError`, having sent nothing, or with the code `port_closed`.
   */
  send(value: unknown): Promise<void>;
}

/** Opens this process's side of the Erlang port that started it. */
export function openPort(options: PortOptions = {}): OwnerPort {
  const packet = packetSize(options.packet) ?? 4;
  const stdio = oneOf("stdio", options.stdio, [true, false]) ?? true;
  const settings = decodeSettings(options);
  const pipes = takePipes(stdio);
  const terms = decodeStream(pipes.input, { ...settings, packet });
  return {
    [Symbol.asyncIterator]: () => terms,
    send: (value) =>
      new Promise((resolve, reject) => {
        pipes.write(encode(value, { packet }), (cause) => {
          if (cause) reject(new BeamTermsError("port_closed", "the port is closed", { cause }));
          else resolve();
        });
      }),
  };
}

/** This process's two ends of an Erlang port. */
interface Pipes {
  readonly input: AsyncIterable<Uint8Array>;
  write(bytes: Uint8Array, done: (error?: Error | null) => void): void;
}

/** The descriptors that the option `:nouse_stdio` gives a port. */
const INPUT_DESCRIPTOR = 3;
const OUTPUT_DESCRIPTOR = 4;

let isTaken = false;

function takePipes(stdio: boolean): Pipes {
  if (isTaken) throw new BeamTermsError("port_taken", "this process has opened its port already");
  const pipes = stdio ? standardPipes() : extraPipes();
  isTaken = true;
  return pipes;
}

/**
 * Uses standard input and output for the port, and redirects other writes to standard error. The
 * owner would read a stray line of output as a frame's length, and hang waiting for the rest.
 */
function standardPipes(): Pipes {
  const { stdin, stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  stdout.write = stderr.write.bind(stderr);
  // A redirected writer waits for "drain" on standard output, so pass on standard error's.
  stderr.on("drain", () => stdout.emit("drain"));
  stdout.on("error", ignore);
  return { input: stdin, write };
}

function extraPipes(): Pipes {
  if (![INPUT_DESCRIPTOR, OUTPUT_DESCRIPTOR].every(isPipe)) {
    throw new BeamTermsError(
      "no_port",
      "stdio: false needs pipes on descriptors 3 and 4; open the port with :nouse_stdio",
    );
  }
  const input = new Socket({ fd: INPUT_DESCRIPTOR, readable: true, writable: false });
  const output = new Socket({ fd: OUTPUT_DESCRIPTOR, readable: false, writable: true });
  output.on("error", ignore);
  return { input, write: (bytes, done) => output.write(bytes, done) };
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
