/**
 * Reads and writes the tokens, cookies, sessions and channel messages of Phoenix, Elixir's web
 * framework. Plug is the HTTP library under Phoenix, and an endpoint is the module whose
 * configuration holds an application's secrets.
 *
 * @packageDocumentation
 */

export {
  type ChannelMessage,
  type EtfSerializer,
  type EtfSerializerOptions,
  etfSerializer,
} from "./channels/serializer.js";
export { type PlugCookie, type PlugCookieOptions, plugCookie } from "./cookie.js";
export { type CsrfOptions, maskCsrfToken, verifyCsrfToken } from "./csrf.js";
export type { SignOptions, VerifyOptions } from "./envelope.js";
export { type LiveViewTokenOptions, verifyLiveViewToken } from "./live-view.js";
export type { TokenResult } from "./result.js";
export {
  type PlugSession,
  type PlugSessionOptions,
  plugSession,
  type SessionKeyOptions,
} from "./session.js";
export { type PhoenixToken, type PhoenixTokenOptions, phoenixToken } from "./token.js";
