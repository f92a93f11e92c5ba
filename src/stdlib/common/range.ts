import type { Range } from "../../structures/range.js";
import { wrongKind } from "../../terms/arguments.js";
import { isInstance } from "../../terms/kind.js";
import { StructureBrand } from "../../terms/print/flat.js";
import { readRange } from "../../terms/structs/collections.js";

/** The first, the last and the step of a `Range`, or of Elixir's struct. */
export function rangeArgument(
  caller: string,
  role: string,
  wanted: string,
  range: unknown,
): [first: bigint, last: bigint, step: bigint] {
  const { first, last, step } = Object(range) as Range;
  const isOurs = range instanceof StructureBrand && "progression" in range;
  const isMap = isInstance(range) && range.termType === "map";
  const parts = isOurs ? [first, last, step] : isMap ? readRange(range) : undefined;
  if (parts === undefined) throw wrongKind(caller, role, wanted, range);
  return parts.map(BigInt) as [bigint, bigint, bigint];
}
