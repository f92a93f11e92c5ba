import { describeNonTerm, isInstance, termTypeOf } from "../kind.js";

/** Any value on one line, as Elixir. */
export function printFlat(value: unknown): string {
  if (termTypeOf(value) === undefined) return describeNonTerm(value);
  if (Array.isArray(value)) return `[${value.map(printFlat).join(", ")}]`;
  if (!isInstance(value))
    return typeof value === "string" ? JSON.stringify(value) : String(value ?? "nil");
  if (value.termType === "atom") return `:${value.name}`;
  if (value.termType === "tuple") return `{${value.elements.map(printFlat).join(", ")}}`;
  return JSON.stringify(value, (_, v) => (typeof v === "bigint" ? String(v) : v));
}

/** A short form of any value, for an error message. It never throws. */
export function show(value: unknown): string {
  return printFlat(value).slice(0, 200);
}
