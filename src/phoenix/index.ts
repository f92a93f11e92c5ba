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
export { type PlugSession, type PlugSessionOptions, plugSession } from "./session.js";
export { type PhoenixToken, type PhoenixTokenOptions, phoenixToken } from "./token.js";
