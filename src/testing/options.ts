import { fileURLToPath } from "node:url";
import { ArgumentError } from "../terms/errors.js";
import { show } from "../terms/print/flat.js";

/** Returns `value` if it is a whole number from 1 to `max`, and otherwise throws. */
export function countOption(value: number, name: string, max = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= 1 && value <= max) return value;
  throw new ArgumentError(`${name} must be an integer from 1 to ${max}, not ${show(value)}`);
}

export function pathOption(path: string | URL, name: string): string {
  if (typeof path === "string" && path !== "") return path;
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  throw new ArgumentError(`${name} must be a path or a file: URL, not ${show(path)}`);
}
