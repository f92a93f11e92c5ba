import type { TermMap } from "../map/term-map.js";
import { fieldNamed } from "./known-struct.js";

/** Whether `map` is a struct that Elixir can raise. */
export function isException(map: TermMap): boolean {
  return map.isStruct() && fieldNamed(map, "__exception__") === true;
}

/** An exception's message, if it holds that as text. Others have a function that writes it. */
export function exceptionMessage(map: TermMap): string | undefined {
  const message = isException(map) ? fieldNamed(map, "message") : undefined;
  return typeof message === "string" ? message : undefined;
}
