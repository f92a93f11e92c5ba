// One request and its response, with a time limit and the caller's signal.

import type { GatewayCode } from "../base/error-codes.js";
import { ArgumentError, type Path } from "../base/errors.js";
import { codeOfStatus, GatewayError } from "./error.js";
import type { Settings } from "./options.js";
import { type Read, type Reader, readWhole } from "./reader.js";

const MEDIA_TYPE = "application/x-erlang-binary";
/** `setTimeout` takes a longer delay for none at all. */
const MAX_DELAY_MS = 0x7fffffff;
/** The end of a URL's path, with any slashes there. */
const PATH_END = /\/*(?=[?#]|$)/;

export class Exchange {
  readonly #name: string;
  readonly #settings: Settings;
  readonly #controller = new AbortController();
  readonly #forwardAbort = (): void => this.#stop(this.#settings.signal!.reason);
  /** Ends the wait that is under way. There is only one at a time. */
  #interrupt: ((reason: unknown) => void) | undefined;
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
      addHeaders(headers, typeof given === "function" ? await this.#wait(given) : given);
    }
    headers["content-type"] = MEDIA_TYPE;
    const target = String(url).replace(PATH_END, `/${encodeURIComponent(this.#name)}`);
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
      return await this.#wait(start);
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
    this.#timer = setTimeout(() => this.#stop(this.error(code, `nothing came for ${ms} ms`)), ms);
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

  #stop(reason: unknown): void {
    this.#interrupt?.(reason);
    this.#controller.abort(reason);
  }

  /** The signal is not enough: a function that gives headers gets none, and a `fetch` may ignore it. */
  #wait<T>(start: () => T | Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#controller.signal.throwIfAborted();
      this.#interrupt = reject;
      Promise.resolve(start()).then(resolve, reject);
    });
  }

  #refusal(body: Uint8Array): GatewayError {
    const status = this.#status;
    const usual = codeOfStatus(status);
    try {
      const [code, reason, path] = readWhole(body, readRefusal);
      return new GatewayError(code ?? usual, status, `${this.#name}: ${reason}`, path);
    } catch {
      // A browser hides a redirect's status.
      const found = status === 0 ? "a redirect" : `the status ${status}`;
      return this.error(usual, `got ${found}, in a response that is not the gateway's`);
    }
  }
}

function addHeaders(all: Record<string, string>, given: Record<string, string> | undefined): void {
  if (given === undefined) return;
  try {
    new Headers(given).forEach((value, name) => {
      all[name] = value;
    });
  } catch {
    // The platform's own error would quote the header, which may hold a token.
    throw new ArgumentError("headers must be an object of valid names and values");
  }
}

/** It has no code if the function raised, since the status is then all that the client may learn. */
function readRefusal(input: Reader): [GatewayCode | null, string, Path] {
  input.tuple(3);
  // A later server may have more codes, which are passed on as they are.
  const code = input.stringOrNull() as GatewayCode | null;
  return [code, input.string(), input.list(readStep)];
}

function readStep(input: Reader): string | number {
  const step = input.json();
  return typeof step === "string" || typeof step === "number" ? step : input.never();
}
