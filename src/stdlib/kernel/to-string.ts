// Elixir's `String.Chars` protocol, for the types that Elixir and Decimal implement it for.

import { narrowBinary } from "../../base/utf8.js";
import { wrongKind } from "../../terms/arguments.js";
import { atomNameOf, termTypeOf } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { erlangFloat } from "../../terms/print/numbers.js";
import { CALENDAR_STRUCTS, calendarString, readCalendar } from "../../terms/structs/calendar.js";
import { decimalText, readDecimal } from "../../terms/structs/decimal.js";
import { KnownStruct, type Row } from "../../terms/structs/known-struct.js";
import type { Term } from "../../terms/term.js";
import { textOfChardata } from "../common/chardata.js";

// biome-ignore format: one group of fields to a line
const URI = /* @__PURE__ */ new KnownStruct("URI", [
  "scheme", "authority", "userinfo", "host", "port",
  "path", "query", "fragment",
]);
// biome-ignore format: one group of fields to a line
const VERSION = /* @__PURE__ */ new KnownStruct("Version", [
  "major", "minor", "patch",
  "pre", "build",
]);
const REQUIREMENT = /* @__PURE__ */ new KnownStruct("Version.Requirement", ["source"]);

/** The ports that Elixir leaves out of a URI's text. */
const DEFAULT_PORTS = /* @__PURE__ */ new Map<Term | undefined, number>([
  ["ftp", 21],
  ["http", 80],
  ["https", 443],
  ["ldap", 389],
  ["sftp", 22],
  ["tftp", 69],
  ["ws", 80],
  ["wss", 443],
]);

/**
 * A value as text, as Elixir's `"#{value}"` writes it. It takes atoms, numbers, binaries, nested
 * lists of text and code points, the four calendar structs, `Decimal`, `URI` and `Version`, and
 * throws `ArgumentError` for anything else. Only bytes that are not UTF-8 give bytes.
 *
 * @example
 * [null, float(1000), [104, "i"]].map(Kernel.toString); // => ["", "1.0e3", "hi"]
 * Kernel.toString(tuple()); // throws ArgumentError
 */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is Elixir's name, used as `Kernel.toString`.
export function toString<T extends Term>(
  value: T,
): [Extract<T, Uint8Array>] extends [never] ? string : string | Uint8Array {
  return binaryOf("Kernel.toString", "the argument", value) as string;
}

export function binaryOf(caller: string, role: string, value: unknown): string | Uint8Array {
  const binary = convert(caller, value as Term);
  if (binary !== undefined) return binary;
  throw wrongKind(caller, role, "something that Elixir's to_string takes", value);
}

function convert(caller: string, value: Term): string | Uint8Array | undefined {
  switch (termTypeOf(value)) {
    case "binary":
      return typeof value === "string" ? value : narrowBinary(value as Uint8Array);
    case "atom":
      return value === null ? "" : atomNameOf(value);
    case "integer":
      return String(value);
    case "float":
      return erlangFloat(Number(value));
    case "list":
    case "improperList":
      return textOfChardata(caller, value);
    case "map":
      return structText(value as TermMap);
    default:
      return undefined;
  }
}

function structText(map: TermMap): string | undefined {
  for (const struct of CALENDAR_STRUCTS) {
    const value = readCalendar(struct, map);
    if (value !== undefined) return calendarString(value);
  }
  const decimal = readDecimal(map);
  if (decimal !== undefined) return decimalText(decimal);
  const source = REQUIREMENT.row(map)?.[0];
  return typeof source === "string"
    ? source
    : (uriText(URI.row(map)) ?? versionText(VERSION.row(map)));
}

function areTextOrNumbers(parts: Row): boolean {
  return parts.every((part) => typeof part === "string" || termTypeOf(part) === "integer");
}

/** `part` between `before` and `after`, or nothing if it is `nil`. */
function around(before: string, part: Term | undefined, after = ""): string {
  return part === null ? "" : `${before}${part}${after}`;
}

function uriText(row: Row | undefined): string | undefined {
  if (!row || !areTextOrNumbers(row.slice(0, -1).filter((part) => part !== null))) return undefined;
  const [scheme, authority, userinfo, host, port, path, query, fragment] = row;
  // Such a path would run into the host.
  if (host !== null && typeof path === "string" && /^[^/]/.test(path)) return undefined;
  const address = String(host).includes(":") ? `[${host}]` : host;
  const shownPort = port === DEFAULT_PORTS.get(scheme) ? null : port;
  const server = `//${around("", userinfo, "@")}${address}${around(":", shownPort)}`;
  const start = around("", scheme, ":") + (host === null ? around("//", authority) : server);
  return start + around("", path) + around("?", query) + around("#", fragment);
}

function versionText(row: Row | undefined): string | undefined {
  const [major, minor, patch, pre, build] = row ?? [];
  if (!Array.isArray(pre) || build === undefined) return undefined;
  if (!areTextOrNumbers([major, minor, patch, build ?? "", ...pre])) return undefined;
  const suffix = (pre.length > 0 ? `-${pre.join(".")}` : "") + around("+", build);
  return `${major}.${minor}.${patch}${suffix}`;
}
