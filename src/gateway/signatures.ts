// The signatures that both ends hold, which say what JavaScript sees of each type.

import { createHash } from "node:crypto";
import { narrowInteger } from "../base/integer.js";
import { signatureBytes } from "../client/remote.js";
import { type IntegerType, SAFE_INTEGER } from "../typegen/model.js";
import type { Shape, Signature, Signatures, Types } from "./shapes.js";
import {
  type Exposed,
  keyOf,
  mayBeAbsent,
  type Part,
  reachable,
  resolved,
  typesOf,
  type Wire,
} from "./wire.js";

/** A result's digest that stayed the same by chance would give a wrong value, so it has 48 bits. */
const RESULT_DIGITS = 12;
/** The arguments' digest only chooses between the codes `bad_argument` and `stale_client`. */
const ARGUMENTS_DIGITS = 4;

export function signaturesOf(functions: readonly Exposed[]): Signatures {
  const named = reachable(functions.flatMap(typesOf)).filter((type) => type.kind === "named");
  // Each end looks a name up only once, so no name may stand for another.
  const types = Object.fromEntries(named.map((type) => [type.name, shapeOf(withoutAliases(type))]));
  return {
    types,
    functions: Object.fromEntries(functions.map((one) => [keyOf(one), signatureOf(one, types)])),
  };
}

function signatureOf({ kind, args, result }: Exposed, types: Types): Signature {
  const digest = (shape: Shape, digits: number): string =>
    createHash("sha256")
      .update(signatureBytes({ kind, result: shape }, types))
      .digest("hex")
      .slice(0, digits);
  const shapes = { args: args.map(({ type }) => shapeOf(type)), result: shapeOf(result) };
  const digests = [
    digest(["tuple", ...shapes.args], ARGUMENTS_DIGITS),
    digest(shapes.result, RESULT_DIGITS),
  ] as const;
  return { kind, digests, ...shapes };
}

function shapeOf(type: Wire): Shape {
  switch (type.kind) {
    case "leaf":
      return type.leaf.shape;
    case "integer":
      return isSafeInteger(type) ? "integer" : ["range", bound(type.min), bound(type.max)];
    case "constant":
      return ["constant", type.value];
    case "enum":
      return ["enum", ...type.names];
    case "nullable":
      return resolved(type.inner).kind === "nullable"
        ? shapeOf(type.inner)
        : ["nullable", shapeOf(type.inner)];
    case "list":
    case "set":
    case "pairs":
      return ["list", shapeOf(type.inner)];
    case "sized":
      return ["sized", shapeOf(type.inner), type.size.min, type.size.max ?? null];
    case "record":
      return ["record", shapeOf(type.key), shapeOf(type.value)];
    case "tuple":
      return ["tuple", ...type.elements.map(shapeOf)];
    case "row":
      return [type.ignoresOthers ? "pick" : "row", ...type.fields.map(partShape)];
    case "union":
    case "variant":
    case "result":
      return [type.kind, ...type.members.map(partShape)];
    case "named":
      return type.name;
    case "refused":
      throw new TypeError("a refused type has no shape");
  }
}

/** A nullable type that only wraps another has that one's shape, and so is an alias too. */
function withoutAliases(type: Wire): Wire {
  const body = resolved(type);
  const isAlias = body.kind === "nullable" && resolved(body.inner).kind === "nullable";
  return isAlias ? withoutAliases(body.inner) : body;
}

function partShape(part: Part): [string, Shape] | [string, Shape, "optional"] {
  return mayBeAbsent(part)
    ? [part.name, shapeOf(part.type), "optional"]
    : [part.name, shapeOf(part.type)];
}

/** Whether a type is just the integers that a `number` holds. */
export function isSafeInteger({ min, max }: IntegerType): boolean {
  return min === SAFE_INTEGER.min && max === SAFE_INTEGER.max;
}

function bound(value: bigint | undefined): number | bigint | null {
  return value === undefined ? null : narrowInteger(value);
}
