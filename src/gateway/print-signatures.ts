// The signatures in a client's file. They are JSON, but for bigints and trailing commas, so that the
// next run can read what the deployed client was built for without running the file. The client has
// no use for its arguments' shapes, so those are in a comment, where they cost a page nothing.

import { typesIn } from "../client/signature.js";
import { array, type Code, layOut, object, quote } from "../typegen/code.js";
import type { Shape, Signature, Signatures, Types } from "./shapes.js";

const RESULTS = "const SIGNATURES: gateway.Signatures = ";
const ARGUMENTS = "The shapes of its arguments, which `--check` compares: ";

/** One half of the signatures: a part of each function, and the types which those name. */
interface Half<T> {
  readonly types: Types;
  readonly functions: Readonly<Record<string, T>>;
}

type Result = Omit<Signature, "args">;

export function printSignatures(signatures: Signatures): Code {
  const results = half(signatures, "result", ({ args: _, ...others }): Result => others);
  const args = layOut([
    ARGUMENTS,
    printData(
      half(signatures, "args", (one) => one.args),
      2,
    ),
    ";",
  ]);
  return [
    "// What this client was built for. Each request says so, and the server converts or refuses.\n",
    [RESULTS, printData(results, 2), ";\n\n"],
    args.replace(/^/gm, "// "),
  ];
}

function half<T>(
  { types, functions }: Signatures,
  named: "args" | "result",
  part: (one: Signature) => T,
): Half<T> {
  return {
    types: Object.fromEntries(
      typesIn(
        Object.values(functions).map((one) => one[named]),
        types,
      ),
    ),
    functions: Object.fromEntries(Object.entries(functions).map(([key, one]) => [key, part(one)])),
  };
}

/** Objects are tall for the first `levels`, so that a change to one entry changes only its lines. */
function printData(data: unknown, levels: number): Code {
  if (Array.isArray(data)) return array(data.map((part) => printData(part, 0)));
  if (typeof data === "string") return quote(data);
  if (typeof data === "bigint") return `${data}n`;
  if (typeof data !== "object" || data === null) return String(data);
  const entries = Object.entries(data).map(([name, part]) => [
    `${quote(name)}: `,
    printData(part, levels - 1),
  ]);
  return object(entries, levels > 0);
}

/** The signatures in a client's file, or `undefined` if they are not as they were printed. */
export function signaturesIn(text: string): Signatures | undefined {
  const results = halfAfter<Result>(RESULTS, text);
  const args = halfAfter<Shape[]>(ARGUMENTS, text.replace(/^\/\/ /gm, ""));
  if (results === undefined || args === undefined) return undefined;
  const whole = Object.entries(results.functions).map(([key, one]) => [
    key,
    { ...one, args: args.functions[key] },
  ]);
  return { types: { ...results.types, ...args.types }, functions: Object.fromEntries(whole) };
}

/** A string, the digits of a bigint, or a comma that ends a list. */
const TOKEN = /("(?:[^"\\]|\\.)*")|(-?\d+)n|,(?=\s*[\]}])/g;

function halfAfter<T>(start: string, text: string): Half<T> | undefined {
  const [, rest] = text.split(`\n${start}`);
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
