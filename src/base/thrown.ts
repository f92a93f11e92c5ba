// A handler can throw anything, even a value that throws when it is looked at.

import { attempt } from "./host.js";

/** A property of what was thrown, as well-formed text. It is `undefined` unless that is a string. */
export function textIn(thrown: unknown, property: string): string | undefined {
  const value = attempt(() => Object(thrown)[property]);
  return typeof value === "string" ? value.toWellFormed() : undefined;
}
