// The signatures in a client's file. They are JSON, but for bigints and trailing commas, so that the
// next run can read what the deployed client was built for without running the file.

import type { Signatures } from "../client/signature.js";
import { array, type Code, object, quote } from "../typegen/code.js";

const START = "const SIGNATURES: gateway.Signatures = ";

export function printSignatures(signatures: Signatures): Code {
  return [START, printData(signatures, 2), ";"];
}

/** Objects are tall for the first `levels`, so that a change to one entry changes only its lines. */
function printData(data: unknown, levels: number): Code {
  if (Array.isArray(data)) return array(data.map((part) => printData(part, 0)));
  if (typeof data === "string") return quote(data);
  if (typeof data !== "object" || data === null)
    return typeof data === "bigint" ? `${data}n` : String(data);
  const entries = Object.entries(data).map(([name, part]) => [
    `${quote(name)}: `,
    printData(part, levels - 1),
  ]);
  return object(entries, levels > 0);
}

/** A string, the digits of a bigint, or a comma that ends a list. */
const TOKEN = /("(?:[^"\\]|\\.)*")|(-?\d+)n|,(?=\s*[\]}])/g;

/** The signatures in a client's file, or `undefined` if they are not as they were printed. */
export function signaturesIn(text: string): Signatures | undefined {
  const [, rest] = text.split(`\n${START}`);
  if (rest === undefined) return undefined;
  const literal = rest.slice(0, rest.indexOf("\n};") + "\n}".length);
  const json = literal.replace(
    TOKEN,
    (_, string, digits) => string ?? (digits ? `{"bigint":"${digits}"}` : ""),
  );
  try {
    return JSON.parse(json, (_, value) =>
      typeof value?.bigint === "string" ? BigInt(value.bigint) : value,
    );
  } catch {
    return undefined;
  }
}
