import { ArgumentError } from "../base/errors.js";

/**
 * The options of a client's `with`, which returns a new client whose calls all have these options.
 * Headers are added to the earlier headers, and each other option replaces the earlier value.
 */
export interface CallOptions {
  /**
   * Headers for each request, or a function that returns them. The function runs for each request,
   * and may be asynchronous.
   */
  readonly headers?:
    | Readonly<Record<string, string>>
    | (() => Readonly<Record<string, string>> | Promise<Readonly<Record<string, string>>>)
    | undefined;
  /**
   * Aborts a call or a stream, which then throws the signal's reason. The function on the server
   * may still run.
   */
  readonly signal?: AbortSignal | undefined;
  /** The timeout for a call, or for opening a stream, in milliseconds. The default is 30,000. */
  readonly timeout?: number | undefined;
  /**
   * A callback that runs once a stream has subscribed, so rows that the callback loads miss no
   * change. If the callback returns a promise, the stream holds its messages until the promise
   * resolves. If the promise rejects, the `for await` loop throws.
   */
  readonly onOpen?: (() => unknown) | undefined;
}

/** The options of a generated `createClient`. */
export interface ClientOptions extends CallOptions {
  /**
   * The URL that the router forwards to the gateway, such as `"/api"`. Outside a web page the URL
   * must be absolute.
   */
  readonly url: string | URL;
  /** A function that sends each request, in place of the global `fetch`. */
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

/** A client's options, with all that `with` has added. */
export interface Settings extends ClientOptions {
  readonly timeout: number;
  readonly allHeaders: readonly CallOptions["headers"][];
}

const DEFAULT_TIMEOUT_MS = 30_000;

export function firstSettings(options: ClientOptions): Settings {
  if (typeof options?.url !== "string" && !(options?.url instanceof URL)) {
    throw new ArgumentError('a client needs the option url, such as "/api"');
  }
  return withOptions({ ...options, timeout: DEFAULT_TIMEOUT_MS, allHeaders: [] }, options);
}

export function withOptions(settings: Settings, options: CallOptions): Settings {
  const {
    timeout = settings.timeout,
    signal = settings.signal,
    onOpen = settings.onOpen,
  } = options;
  if (typeof timeout !== "number" || !(timeout > 0)) {
    throw new ArgumentError("timeout must be a positive number of milliseconds, or Infinity");
  }
  const allHeaders = [...settings.allHeaders, options.headers];
  return { ...settings, timeout, signal, onOpen, allHeaders };
}
