// One request and its response, with a time limit and the caller's signal.

import type { GatewayCode } from "../base/error-codes.js";
import type { Path } from "../base/errors.js";
import { codeOfStatus, GatewayError } from "./error.js";
import type { Settings } from "./options.js";
import { type Read, type Reader, readWhole } from "./reader.js";

const MEDIA_TYPE = "application/x-erlang-binary";
/** `setTimeout` takes a longer delay for none at all. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export class Exchange {
  readonly #name: string;
  readonly #settings: Settings;
  readonly #controller = new AbortController();
  readonly #forwardAbort = (): void => this.#controller.abort(this.#settings.signal!.reason);
  #timer: ReturnType<typeof setTimeout> | undefined;
  #status = 0;

  /** `name` is the function's. The exchange must be ended. */
  constructor(name: string, settings: Settings) {
    settings.signal?.throwIfAborted();
    settings.signal?.addEventListener("abort", this.#forwardAbort);
    this.#name = name;
    this.#settings = settings;
    this.limit(settings.timeout, "timeout");
  }

  /** Gives a response of status 200, whose body is still to be read. */
  async post(body: Uint8Array<ArrayBuffer>): Promise<Response> {
    const { url, allHeaders, fetch: send = fetch } = this.#settings;
    const headers: Record<string, string> = {};
    for (const given of allHeaders) {
      const some = typeof given === "function" ? await this.#unlessStopped(given()) : given;
      for (const [name, value] of Object.entries(some ?? {})) headers[name.toLowerCase()] = value;
    }
    headers["content-type"] = MEDIA_TYPE;
    // The name goes at the end of the path, before any query.
    const target = String(url).replace(/\/*(?=\?|$)/, `/${encodeURIComponent(this.#name)}`);
    const { signal } = this.#controller;
    // A redirect could take the headers to another host.
    const init = { method: "POST", headers, body, signal, redirect: "manual" } as const;
    const response = await this.receive(() => send(target, init));
    this.#status = response.status;
    if (response.status !== 200) throw this.#refusal(await this.bodyOf(response));
    return response;
  }

  async bodyOf(response: Response): Promise<Uint8Array> {
    return new Uint8Array(await this.receive(() => response.arrayBuffer()));
  }

  /** Waits for the network. */
  async receive<T>(start: () => Promise<T>): Promise<T> {
    const { signal } = this.#controller;
    try {
      signal.throwIfAborted();
      return await start();
    } catch (cause) {
      throw signal.aborted ? signal.reason : this.error("network", "the connection failed", cause);
    }
  }

  read<T>(bytes: Uint8Array, read: Read<T>): T {
    try {
      return readWhole(bytes, read);
    } catch (cause) {
      throw this.error("network", "the response is cut, damaged or not the gateway's", cause);
    }
  }

  /** Stops the exchange with an error of this code, unless it gets another limit within `ms`. */
  limit(ms: number, code: GatewayCode): void {
    clearTimeout(this.#timer);
    if (ms > MAX_DELAY_MS) return;
    const stop = (): void => this.#controller.abort(this.error(code, `nothing came for ${ms} ms`));
    this.#timer = setTimeout(stop, ms);
  }

  error(code: GatewayCode, reason: string, cause?: unknown): GatewayError {
    const options = cause === undefined ? undefined : { cause };
    return new GatewayError(code, this.#status, `${this.#name}: ${reason}`, [], options);
  }

  end(): void {
    clearTimeout(this.#timer);
    this.#settings.signal?.removeEventListener("abort", this.#forwardAbort);
  }

  /** Ends the exchange while its response is still coming. */
  cancel(): void {
    this.end();
    this.#controller.abort();
  }

  /** A function that gives headers may fetch a token, and gets no signal. */
  #unlessStopped<T>(work: T | Promise<T>): Promise<T> {
    const { signal } = this.#controller;
    return new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      Promise.resolve(work).then(resolve, reject);
    });
  }

  #refusal(body: Uint8Array): GatewayError {
    const status = this.#status;
    try {
      const [code, reason, path] = readWhole(body, readRefusal);
      return new GatewayError(
        code ?? codeOfStatus(status),
        status,
        `${this.#name}: ${reason}`,
        path,
      );
    } catch {
      return this.error(
        codeOfStatus(status),
        `the status is ${status}, and the response is not the gateway's`,
      );
    }
  }
}

/** It has no code if the function raised, since the status is then all that the client may learn. */
function readRefusal(input: Reader): [GatewayCode | null, string, Path] {
  input.tuple(3);
  return [
    input.isNull() ? null : (input.string() as GatewayCode),
    input.string(),
    input.list((step) => step.json()) as Path,
  ];
}
