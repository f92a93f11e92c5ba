import { ArgumentError } from "../base/errors.js";

/** The options of a client's `with`, which all its calls then have. */
export interface CallOptions {
  /** Headers for each request, or a function that gives them. They are added to those given before. */
  readonly headers?:
    | Readonly<Record<string, string>>
    | (() => Readonly<Record<string, string>> | Promise<Readonly<Record<string, string>>>)
    | undefined;
  /**
   * Stops a call or a stream, which then throws the signal's reason. The function may still run.
   * It takes the place of a signal that was given before.
   */
  readonly signal?: AbortSignal | undefined;
  /** The milliseconds that a call may take, or a stream to open. The default is 30,000. */
  readonly timeout?: number | undefined;
  /**
   * Is called once a stream has subscribed, so rows that it loads miss no change. If it gives a
   * promise, the messages wait for that, and the loop throws if it rejects.
   */
  readonly onOpen?: (() => unknown) | undefined;
}

/** The options of a generated `createClient`. */
export interface ClientOptions extends CallOptions {
  /** Where the router forwards to the gateway, such as `"/api"`. */
  readonly url: string | URL;
  /** What sends each request, in place of the global `fetch`. */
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
