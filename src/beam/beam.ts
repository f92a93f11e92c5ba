import type { BeamCode } from "../base/error-codes.js";
import { ArgumentError } from "../base/errors.js";
import { Body } from "../etf/body.js";
import { decode } from "../etf/decode.js";
import { decodeSettings } from "../etf/options.js";
import { encodeValues, valueReader } from "../schema/compile/transport.js";
import { CALL_TYPED, resultOf, type Signature } from "../schema/remote.js";
import { keyword } from "../terms/builders.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import type { Tuple } from "../terms/tuple.js";
import { parseTarget, type Versions, type Vm } from "./call.js";
import type { Answer, Connection, Request } from "./connection.js";
import { describeCall } from "./describe.js";
import { decodeArgs, encodeArgs } from "./encoding.js";
import { BeamError, raised } from "./error.js";
import { explain } from "./explanation.js";
import type { Runtime } from "./launch.js";
import type { Case, Outcome, RaiseKind } from "./outcome.js";
import { type RpcOptions, withDefaults } from "./rpc-options.js";

/**
 * The limits of one request. The count spreads the cost of a round trip over many calls, and the
 * size ends a batch of large arguments early.
 */
const BATCH_CALLS = 128;
const BATCH_BYTES = 1 << 20;

/** A running VM. Made by `startBeam`. */
export class Beam implements Vm {
  /** The language that the VM was started for. */
  readonly runtime: Runtime;
  /** The major version of Erlang/OTP, such as `28`. */
  readonly otpRelease: number;
  /** The version of Elixir, such as `"1.19.5"`, or `null` under the Erlang runtime. */
  readonly elixirVersion: string | null;
  readonly #connection: Connection;
  /** What `with` has set, over the timeout of `startBeam`. */
  readonly #options: RpcOptions;

  /** @internal */
  constructor(connection: Connection, options: RpcOptions, otp: number, elixir: string | null) {
    this.runtime = elixir === null ? "erlang" : "elixir";
    this.otpRelease = otp;
    this.elixirVersion = elixir;
    this.#connection = connection;
    this.#options = options;
  }

  /**
   * Calls a function, named as `"MyApp.Slug.slugify"` or `":lists.sort"`, in a new process. The
   * arguments are anything that `encode` takes. Rejects with a `BeamError` if no value comes back.
   * A timeout or an abort kills the process, unless `kill` is `false`.
   */
  async call(name: string, args: readonly unknown[] = [], options: RpcOptions = {}): Promise<Term> {
    return decode(await this.#call(name, encodeArgs(args), options));
  }

  /** Evaluates source code in the runtime's language, with `bindings` as its variables. */
  async eval(code: string, bindings: object = {}): Promise<Term> {
    if (typeof code !== "string") throw new ArgumentError(`expected code, got ${show(code)}`);
    const name = `:beamterms_server.eval_${this.runtime}`;
    const args = encodeArgs([code, keyword(bindings)]);
    return decode(await this.#call(name, args, {}, `eval(${show(code)})`));
  }

  /**
   * The same VM, as a caller whose calls all have these options unless they give their own. It is
   * how a typed call gets a timeout or a signal. Stopping either one ends the VM.
   */
  with(options: RpcOptions): Beam {
    const merged = withDefaults(options, this.#options);
    return new Beam(this.#connection, merged, this.otpRelease, this.elixirVersion);
  }

  /** Ends the VM. Waiting calls fail, and stopping again does nothing. */
  stop(): Promise<void> {
    return this.#connection.stop();
  }

  /** Calls `stop`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  /** @internal */
  async [CALL_TYPED](
    name: string,
    signature: Signature,
    values: readonly unknown[],
  ): Promise<unknown> {
    const result = await this.#call(name, encodeValues(name, signature, values), {});
    const reader = valueReader(signature.result, resultOf(name, values.length));
    return reader.fromBytes(new Body(result, decodeSettings(undefined)));
  }

  /** From the bytes of the arguments to those of the result. `label` names the call in errors. */
  async #call(
    name: string,
    args: Uint8Array,
    options: RpcOptions,
    label?: string,
  ): Promise<Uint8Array> {
    const request = {
      target: parseTarget(name),
      calls: [args],
      options: withDefaults(options, this.#options),
      traces: true,
    };
    const answer = (await this.#connection.send(request))[0]!;
    const [kind, value, trace] = answer.elements;
    if (kind.name === "return") return value;
    const outcome = this.#outcomeOf(answer, request, args, label);
    const call = label ?? describeCall(name, decodeArgs(args));
    const how = outcome.kind as RaiseKind;
    // Formatting can run the user's code, which may fail too. The reason is still reported.
    const explanation = await this.#explain(how, trace, request.options).catch(() => "");
    throw raised(call, how, outcome.value, explanation);
  }

  async #explain(kind: RaiseKind, trace: Uint8Array, options: RpcOptions): Promise<string> {
    if (trace.length === 0) return "";
    const [value, stack] = (decode(trace) as Tuple<readonly [Term, Term]>).elements;
    return explain({ kind, value, stack }, this.runtime === "elixir", async (name, args) => {
      const calls = [encodeArgs(args)];
      const request = { target: parseTarget(name), calls, options, traces: false };
      const [how, text] = (await this.#connection.send(request))[0]!.elements;
      return how.name === "return" ? decode(text) : undefined;
    });
  }

  /** @internal */
  async versions(): Promise<Versions> {
    return { otp: this.otpRelease, elixir: this.elixirVersion ?? undefined };
  }

  /** @internal */
  callTimeout(): number {
    return this.#options.timeout!;
  }

  /** @internal The VM works on one batch while the caller reads the one before. */
  async *run(
    name: string,
    argLists: Iterable<Uint8Array>,
    timeout?: number,
  ): AsyncGenerator<readonly Case[]> {
    const target = parseTarget(name);
    const options = withDefaults({ timeout, kill: true }, this.#options);
    let sent: { request: Request; answers: Promise<readonly Answer[]> } | undefined;
    for (const calls of batches(argLists)) {
      const previous = sent && { request: sent.request, answers: await sent.answers };
      const request = { target, calls, options, traces: false };
      sent = { request, answers: this.#connection.send(request) };
      // The caller may stop before it awaits this batch; avoid an unhandled rejection if so.
      sent.answers.catch(() => {});
      if (previous) yield* this.#casesOf(previous.request, previous.answers);
    }
    if (sent) yield* this.#casesOf(sent.request, await sent.answers);
  }

  *#casesOf(request: Request, answers: readonly Answer[]): Generator<readonly Case[]> {
    const cases: Case[] = [];
    try {
      for (const answer of answers) {
        const args = request.calls[cases.length]!;
        cases.push({ args, outcome: this.#outcomeOf(answer, request, args) });
      }
    } catch (error) {
      yield cases;
      throw error;
    }
    yield cases;
  }

  /**
   * Converts the server's answer to an outcome. Throws `BeamError` if the function neither returned
   * nor raised: it timed out, was killed, or could not be called.
   */
  #outcomeOf(answer: Answer, request: Request, args: Uint8Array, label?: string): Outcome {
    const kind = answer.elements[0].name;
    const value = decode(answer.elements[1]);
    const fail = (code: BeamCode, as: BeamError["kind"], reason: string): BeamError => {
      const call = label ?? describeCall(request.target.text, decodeArgs(args));
      return new BeamError(code, as, value, `${call} ${reason}`);
    };
    switch (kind) {
      case "timeout": {
        const reason = `did not return within ${request.options.timeout} ms; the option timeout allows more`;
        throw fail("beam_timeout", "timeout", reason);
      }
      case "killed":
        throw fail("beam_killed", "exit", "was killed, as happens when its heap passes 1 GiB");
      case "unreadable": {
        const reason = `was not called: OTP ${this.otpRelease} cannot read its arguments`;
        throw fail("unreadable_arguments", "error", reason);
      }
      case "undefined": {
        const reason = `is undefined or private, with ${decodeArgs(args).length} argument(s), in this ${this.runtime} runtime`;
        throw fail("undefined_function", "error", reason);
      }
      default:
        return { kind: kind as Outcome["kind"], value };
    }
  }
}

function* batches(argLists: Iterable<Uint8Array>): Generator<Uint8Array[]> {
  let batch: Uint8Array[] = [];
  let bytes = 0;
  for (const args of argLists) {
    batch.push(args);
    bytes += args.length;
    if (batch.length < BATCH_CALLS && bytes < BATCH_BYTES) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}
