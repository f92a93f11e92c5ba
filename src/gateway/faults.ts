// What keeps a function from being exposed.

import { moduleLabel } from "../typegen/names.js";
import { reachable, stepsIn, type Wire } from "./wire.js";

/** A line for each part of `type` that cannot cross. `cause` says where inference lost track. */
export function faultsIn(
  type: Wire,
  place: string,
  direction: "argument" | "result",
  cause: string | undefined,
): string[] {
  const faults: string[] = [];
  const seen = new Set<Wire>();
  const visit = (part: Wire, path: string): void => {
    if (seen.has(part)) return;
    seen.add(part);
    const fault =
      part.kind === "refused"
        ? refusal(part, cause)
        : direction === "argument"
          ? argumentFault(part)
          : undefined;
    if (fault !== undefined) faults.push(`${place}${path === "" ? "" : `, at $${path}`}: ${fault}`);
    else for (const [step, inner] of stepsIn(part)) visit(inner, path + step);
  };
  visit(type, "");
  return faults;
}

function refusal(
  { reason, isUnknown }: Wire & { kind: "refused" },
  cause: string | undefined,
): string {
  if (!isUnknown) return reason;
  return `${reason}${cause === undefined ? "" : ` (${cause})`}; give it one in a @spec or a @type`;
}

function argumentFault(type: Wire): string | undefined {
  if (type.kind === "leaf")
    return typeof type.leaf.argument === "string" ? undefined : type.leaf.argument.refusal;
  if (type.kind === "row" && type.struct?.isEcto) {
    return `a client could forge any %${moduleLabel(type.struct.module)}{}; take its id, and load the row`;
  }
  return mayMakeStruct(type) ? "the key :__struct__ would let a request make a struct" : undefined;
}

function mayMakeStruct(type: Wire): boolean {
  if (type.kind === "row")
    return !type.hasTextKeys && type.fields.some(({ name }) => name === "__struct__");
  if (type.kind === "record") return mayBeStructKey(type.key);
  return (
    type.kind === "pairs" && type.inner.kind === "tuple" && mayBeStructKey(type.inner.elements[0]!)
  );
}

function mayBeStructKey(key: Wire): boolean {
  return reachable([key]).some(
    (part) => part.kind === "enum" && !part.isText && part.names.includes("__struct__"),
  );
}
