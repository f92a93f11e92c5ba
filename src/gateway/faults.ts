// What keeps a function from being exposed.

import { moduleLabel } from "../typegen/names.js";
import { reachable, stepsIn, type Wire } from "./wire.js";

const STRUCT = "__struct__";

type Direction = "argument" | "result";

/** A line for each part of `type` that cannot cross. `cause` says where inference lost track. */
export function faultsIn(
  type: Wire,
  place: string,
  direction: Direction,
  cause?: string,
): string[] {
  const faults: string[] = [];
  const seen = new Set<Wire>();
  const visit = (part: Wire, path: string): void => {
    if (seen.has(part)) return;
    seen.add(part);
    const fault = faultOf(part, direction, cause);
    if (fault !== undefined) faults.push(`${place}${path === "" ? "" : `, at $${path}`}: ${fault}`);
    else for (const [step, inner] of stepsIn(part)) visit(inner, path + step);
  };
  visit(type, "");
  return faults;
}

function faultOf(type: Wire, direction: Direction, cause: string | undefined): string | undefined {
  if (type.kind !== "refused") {
    return direction === "argument" ? argumentFault(type) : resultFault(type);
  }
  if (!type.isUnknown) return type.reason;
  const why = cause === undefined ? "" : ` (${cause})`;
  return `${type.reason}${why}; give it one in a @spec or a @type`;
}

function resultFault(type: Wire): string | undefined {
  if (!hasStructField(type)) return undefined;
  return "the key :__struct__ stands for any struct, whose fields are not listed; name the struct";
}

function argumentFault(type: Wire): string | undefined {
  if (type.kind === "leaf" && typeof type.leaf.argument !== "string") {
    return type.leaf.argument.refusal;
  }
  if (type.kind === "row" && type.struct?.isEcto) {
    const label = moduleLabel(type.struct.module);
    return `a client could forge any %${label}{}; take its id, and load the row`;
  }
  const mayBeStruct = hasStructField(type) || reachable(keyTypes(type)).some(mayBeStructKey);
  return mayBeStruct ? "the key :__struct__ would let a request make a struct" : undefined;
}

function hasStructField(type: Wire): boolean {
  return (
    type.kind === "row" && !type.hasTextKeys && type.fields.some(({ name }) => name === STRUCT)
  );
}

/** The type of a map's keys, if the map has no named fields. */
function keyTypes(type: Wire): readonly Wire[] {
  if (type.kind === "record") return [type.key];
  if (type.kind !== "pairs" || type.inner.kind !== "tuple") return [];
  return type.inner.elements.slice(0, 1);
}

function mayBeStructKey(type: Wire): boolean {
  return type.kind === "enum" && !type.isText && type.names.includes(STRUCT);
}
