// One logged change to a Mnesia table, and what it does to a row.

import { narrowInteger } from "../../base/integer.js";
import { Float, float } from "../../terms/float.js";
import { isInteger } from "../../terms/guards.js";
import { atomNameOf, pairElements } from "../../terms/kind.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { asRow, damaged } from "./rows.js";

/** A row of Mnesia's is a record: its name, its key, and its other fields. */
export const KEY_POSITION = 2;

export const keyOf = (row: Tuple): Term => row.elements[KEY_POSITION - 1]!;

export type Change = { readonly key: Term } & (
  | { readonly operation: "write" | "delete_object"; readonly row: Tuple }
  | { readonly operation: "delete" | "clear_table" | "recreate" }
  | { readonly operation: "update_counter"; readonly record: Term; readonly increment: Integer }
);

type Integer = number | bigint;
type Counting = Extract<Change, { operation: "update_counter" }>;

/** The change for the parts of `{{Table, Key}, Value, Operation}`, found at `offset` in a log. */
export function checkedChange(
  name: Term | undefined,
  key: Term | undefined,
  value: Term | undefined,
  offset: number,
): Change {
  const operation = key === undefined ? undefined : atomNameOf(name);
  if (operation === "write" || operation === "delete_object") {
    const row = asRow(value!, KEY_POSITION, offset);
    return { operation, key: keyOf(row), row };
  }
  if (operation === "delete" || operation === "clear_table") return { operation, key: key! };
  const [record = null, increment] = pairElements(value) ?? [];
  if (operation === "update_counter" && isInteger(increment)) {
    return { operation, key: key!, record, increment };
  }
  throw damaged(offset, "a change is not in Mnesia's form");
}

/**
 * A counter's row after `mnesia:dirty_update_counter`. A counter that is absent, or that would be
 * negative, starts again from zero. In DETS, a replayed counter can go negative, or be a float.
 */
export function incremented(row: Tuple | undefined, change: Counting, isDets: boolean): Tuple {
  const { record, key, increment } = change;
  const old = row?.elements[KEY_POSITION];
  const withCount = (count: Term): Tuple => new Tuple(row!.elements.with(KEY_POSITION, count));
  if (isDets && old instanceof Float) return withCount(float(old.value + Number(increment)));
  const sum = isInteger(old) ? narrowInteger(BigInt(old) + BigInt(increment)) : undefined;
  if (sum !== undefined && (sum >= 0 || isDets)) return withCount(sum);
  const isDecrement = increment < 0;
  return new Tuple([record, key, isDecrement ? 0 : increment]);
}
