import type { ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { performance } from "node:perf_hooks";
// A test runner may replace the global timers, with fake ones or with jsdom's, which lack `unref`.
import { clearInterval, clearTimeout, setInterval, setTimeout } from "node:timers";
import type { BeamCode } from "../base/error-codes.js";
import { printable } from "../base/messages.js";
import { decodeUtf8 } from "../base/utf8.js";
import { encodePooled } from "../etf/pooled.js";
import { StreamDecoder } from "../etf/stream/stream.js";
import { MAX_DELAY_MS } from "../terms/arguments.js";
import { type Atom, atom } from "../terms/atom.js";
import { isBytes } from "../terms/kind.js";
import { type Tuple, tuple } from "../terms/tuple.js";
import { parseTarget, type Target, timeoutTerm } from "./call.js";
import { Deadline } from "./deadline.js";
import { BeamError } from "./error.js";
import { installAdvice } from "./launch.js";
import { type RpcOptions, STILL_RUNNING } from "./rpc-options.js";

/**
 * The server's answer to one call: the kind of outcome, the value as ETF, and the ETF of the
 * `{reason, stack}` that was caught, which is empty unless the request set `traces`.
 */
export type Answer = Tuple<readonly [Atom, Uint8Array, Uint8Array]>;

export interface Request {
  readonly target: Target;
  /** The bytes of one argument list for each call. */
  readonly calls: readonly Uint8Array[];
  /** The VM keeps the time, for each call by itself. */
  readonly options: RpcOptions;
  readonly traces: boolean;
}

/** A request's id, and either its answers or some text that one of its calls printed. */
type Reply = Tuple<readonly [number, readonly Answer[] | Uint8Array]>;

interface Waiter {
  resolve(answers: readonly Answer[]): void;
  reject(error: BeamError): void;
  /** It is absent for the server's first message. */
  readonly request: Request | undefined;
  readonly sentAt: number;
}

const READY_ID = 0;
const OUTPUT_KEPT = 8192;
const MAX_FRAME_BYTES = 0xffff_ffff;
/**
 * How long to wait for the pipes to close after the VM exits. A program that the VM started can
 * hold them open for ever.
 */
const DRAIN_MS = 1000;
/** How long a VM that was asked to stop has before it is killed. */
const STOP_MS = 2000;
/**
 * How many pings in a row may go unanswered before the VM is killed. Such a VM is stuck so badly
 * that its own timeouts do not fire.
 */
const MAX_MISSED_PINGS = 5;
const MIN_PING_INTERVAL_MS = 1000;

/**
 * The VMs to kill when this process exits. A healthy VM halts by itself when its pipe closes, but a
 * stuck one does not.
 */
const running = /* @__PURE__ */ new Set<ChildProcess>();

function killAll(): void {
  for (const child of running) child.kill("SIGKILL");
}

/** The pipes to one VM. It matches replies to requests, and rejects them all if the VM ends. */
export class Connection {
  /** The server's first message. */
  readonly ready: Promise<readonly Answer[]>;
  readonly #child: ChildProcess;
  readonly #requests: Socket;
  readonly #replies: Socket;
  readonly #waiters = new Map<number, Waiter>();
  readonly #exited: Promise<void>;
  #nextId = READY_ID + 1;
  #output = "";
  #missedPings = 0;
  #watchdog: NodeJS.Timeout | undefined;
  #down: (() => BeamError) | undefined;

  constructor(child: ChildProcess, onOutput: ((text: string) => void) | undefined) {
    const [, stdout, stderr, requests, replies] = child.stdio as unknown as Socket[];
    this.#child = child;
    this.#requests = requests!;
    this.#replies = replies!;
    for (const pipe of [stdout!, stderr!, requests!, replies!]) {
      // A broken pipe means that the VM is gone, which its exit reports with the reason.
      pipe.on("error", () => {}).unref();
    }
    for (const pipe of [stdout!, stderr!]) {
      pipe.setEncoding("utf8").on("data", (text: string) => {
        this.#output = (this.#output + text).slice(-OUTPUT_KEPT);
        onOutput?.(text);
      });
    }
    this.#readReplies();
    this.#exited = this.#watchExit();
    this.ready = this.#wait(READY_ID);
  }

  send(request: Request): Promise<readonly Answer[]> {
    const id = this.#nextId++;
    const { signal, kill } = request.options;
    if (kill === false) return this.#requestUnkilled(id, request);
    if (signal === undefined) return this.#request(id, request);
    return this.#requestUntil(signal, id, request);
  }

  /**
   * An abort rejects at once. The VM then kills the call, and its answer is dropped. The deadline
   * has no timeout, since the VM keeps the time; it lets many calls share one listener to a signal.
   */
  async #requestUntil(
    signal: AbortSignal,
    id: number,
    request: Request,
  ): Promise<readonly Answer[]> {
    const deadline = new Deadline({ signal }, Number.POSITIVE_INFINITY, () => "");
    try {
      return await deadline.step((resolve, reject) => {
        this.#request(id, request).then(resolve, reject);
        return () => this.#waiters.has(id) && this.#write(tuple(atom("abort"), id));
      });
    } finally {
      deadline.clear();
    }
  }

  /** The VM is told of neither the timeout nor an abort, so the call runs to its end. */
  async #requestUnkilled(id: number, request: Request): Promise<readonly Answer[]> {
    const { options, target } = request;
    const describe = (): string => `${target.text} did not return`;
    const deadline = new Deadline(options, Number.POSITIVE_INFINITY, describe, () => STILL_RUNNING);
    const untimed = { ...request, options: { ...options, timeout: Number.POSITIVE_INFINITY } };
    try {
      return await deadline.race(this.#request(id, untimed));
    } finally {
      deadline.clear();
    }
  }

  #request(id: number, request: Request): Promise<readonly Answer[]> {
    if (this.#down) return Promise.reject(this.#down());
    const { target, calls, options, traces } = request;
    const { timeout, onOutput } = options;
    const limit = timeoutTerm(timeout);
    this.#write(
      tuple(id, target.module, target.name, calls, limit, traces, onOutput !== undefined),
    );
    return this.#wait(id, request);
  }

  #write(message: unknown): void {
    const frame = encodePooled(message, { packet: 4 });
    // If other requests are pending, more are likely to follow in this tick. Corking sends them in
    // one write.
    if (this.#waiters.size > 0 && this.#requests.writableCorked === 0) {
      this.#requests.cork();
      process.nextTick(() => this.#requests.uncork());
    }
    this.#requests.write(frame);
  }

  /** From now on, kills the VM if it stops answering while calls wait. */
  watch(timeout: number): void {
    const ping = {
      target: parseTarget(":erlang.node"),
      calls: [],
      options: { timeout },
      traces: false,
    };
    const check = (): void => {
      if (this.#waiters.size === 0) return;
      if (this.#missedPings++ < MAX_MISSED_PINGS) this.send(ping).catch(() => {});
      else this.abort("beam_unresponsive", "the BEAM stopped answering, and was killed");
    };
    this.#watchdog = setInterval(check, Math.max(timeout, MIN_PING_INTERVAL_MS)).unref();
  }

  abort(code: BeamCode, reason: string): void {
    this.#fail(code, this.#withOutput(reason));
    this.#child.kill("SIGKILL");
  }

  async stop(): Promise<void> {
    this.#fail("beam_stopped", "the BEAM has been stopped");
    this.#child.ref();
    this.#requests.destroy();
    const deadline = setTimeout(() => this.#child.kill("SIGKILL"), STOP_MS);
    await this.#exited;
    clearTimeout(deadline);
  }

  /**
   * Waits for the reply to request `id`. The VM keeps Node running only while a reply is awaited,
   * so forgetting `stop` does not hang the process.
   */
  #wait(id: number, request?: Request): Promise<readonly Answer[]> {
    if (this.#waiters.size === 0) this.#child.ref();
    const sentAt = performance.now();
    return new Promise((resolve, reject) =>
      this.#waiters.set(id, { resolve, reject, request, sentAt }),
    );
  }

  #readReplies(): void {
    const frames = new StreamDecoder({ packet: 4, binaries: "bytes", maxBytes: MAX_FRAME_BYTES });
    this.#replies.on("data", (chunk: Buffer) => {
      this.#missedPings = 0;
      try {
        for (const frame of frames.push(chunk)) this.#take(frame as Reply);
      } catch (error) {
        this.abort("beam_died", `the BEAM sent something that is not a reply (${error})`);
      }
      if (this.#waiters.size === 0 && !this.#down) this.#child.unref();
    });
  }

  #take({ elements: [id, content] }: Reply): void {
    const waiter = this.#waiters.get(id);
    // A listener runs on its own, so that one which throws is not taken for a broken VM.
    if (isBytes(content)) {
      queueMicrotask(() => waiter?.request?.options.onOutput?.(decodeUtf8(content)!));
    } else if (id === READY_ID && waiter === undefined) this.#restarted();
    else {
      waiter?.resolve(content);
      this.#waiters.delete(id);
    }
  }

  /**
   * After `init:restart`, the server says again that it is ready. It has lost the calls that it was
   * timing, but it still answers any that were in the pipe, so each keeps the rest of its time.
   */
  #restarted(): void {
    for (const [id, { request, sentAt, reject }] of this.#waiters) {
      const { target, calls, options } = request!;
      const giveUp = (): void => {
        if (!this.#waiters.delete(id)) return;
        const message = `${target.text} did not return: the BEAM restarted while it ran`;
        reject(new BeamError("beam_timeout", "timeout", atom("timeout"), message));
        if (this.#waiters.size === 0) this.#child.unref();
      };
      const left = sentAt + options.timeout! * calls.length - performance.now();
      // A call that has no timeout would wait for ever.
      setTimeout(giveUp, left <= MAX_DELAY_MS ? Math.max(left, 0) : 0).unref();
    }
  }

  #watchExit(): Promise<void> {
    const child = this.#child;
    if (running.size === 0) process.on("exit", killAll);
    running.add(child);
    return new Promise((resolve) => {
      let draining: NodeJS.Timeout | undefined;
      const finish = (code: BeamCode, message: string): void => {
        clearTimeout(draining);
        this.#fail(code, message);
        for (const pipe of child.stdio) pipe?.destroy();
        if (running.delete(child) && running.size === 0) process.off("exit", killAll);
        resolve();
      };
      const died = (): void => {
        const how = child.signalCode ?? `status ${child.exitCode}`;
        finish("beam_died", this.#withOutput(`the BEAM ended with ${how}`));
      };
      child.once("exit", () => {
        draining = setTimeout(died, DRAIN_MS);
      });
      child.once("close", died);
      child.on("error", (error: NodeJS.ErrnoException) => {
        if (error.code === "ENOENT") finish("beam_not_found", installAdvice(child.spawnfile));
        else finish("beam_start_failed", `cannot run \`${child.spawnfile}\`: ${error.message}`);
      });
    });
  }

  #withOutput(reason: string): string {
    const output = printable(this.#output.trim());
    return output === "" ? `${reason}, with no output` : `${reason}. Its last output:\n${output}`;
  }

  /**
   * Rejects every waiting call and all later ones. If it is called again, the first error is kept.
   */
  #fail(code: BeamCode, message: string): void {
    this.#down ??= () => new BeamError(code, "down", atom("down"), message);
    clearInterval(this.#watchdog);
    for (const waiter of this.#waiters.values()) waiter.reject(this.#down());
    this.#waiters.clear();
  }
}
