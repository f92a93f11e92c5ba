import { giveUp } from "../../etf/read/direct.js";
import { atomWire } from "../../etf/write/layout.js";
import { putLiteral } from "../../etf/write/leaves.js";
import { putFloat, putInt32, writeBigInteger, writeInteger } from "../../etf/write/numbers.js";
import { Atom, atom } from "../../terms/atom.js";
import { FLOAT_BYTES } from "../../terms/sizes.js";
import type { Description } from "../description.js";
import { writerOf } from "../write.js";
import { orGiveUp } from "./deferred.js";
import { indirect, type WriteCall, type Writer } from "./engine.js";

export function putTerm(term: unknown, at: number, call: WriteCall): number {
  return call.encoder.put(term, at);
}

/** Makes a writer for any schema, which converts the value to a term and encodes the term. */
export function viaTerm(description: Description): Writer {
  const { convert } = writerOf(description);
  const writer: Writer = (value, at, call) =>
    putTerm(orGiveUp(convert(value, call.context)), at, call);
  indirect.add(writer);
  return writer;
}

export function putString(value: unknown, at: number, { output }: WriteCall): number {
  const end = typeof value === "string" ? output.putText(at, value) : -1;
  return end < 0 ? giveUp() : end;
}

export function putBoolean(value: unknown, at: number, { output }: WriteCall): number {
  return value === true || value === false ? putLiteral(output.viewAt(at), at, value) : giveUp();
}

export function putInteger(value: unknown, at: number, { output }: WriteCall): number {
  if (typeof value !== "number") giveUp();
  if ((value | 0) === value) return putInt32(output.viewAt(at), at, value);
  if (!Number.isSafeInteger(value)) giveUp();
  output.pos = at;
  writeInteger(output, value);
  return output.pos;
}

export function integerWriter(min: number | bigint, max: number | bigint): Writer {
  return (value, at, call) => {
    const isBig = typeof value === "bigint";
    if ((!isBig && typeof value !== "number") || value < min || value > max) giveUp();
    return isBig ? putBigint(value, at, call) : putInteger(value, at, call);
  };
}

export function putBigint(value: unknown, at: number, { output }: WriteCall): number {
  output.pos = at;
  return typeof value === "bigint" && writeBigInteger(output, value) ? output.pos : giveUp();
}

export function putAnyFloat(value: unknown, at: number, { output, context }: WriteCall): number {
  if (!Number.isFinite(value)) giveUp();
  context.budget.spend(FLOAT_BYTES);
  return putFloat(output.viewAt(at), at, value as number);
}

/**
 * Writes any atom. The last atom is cached, since a field such as a module's name seldom changes.
 */
export function anyAtomWriter(viaTerm: Writer): Writer {
  let latest: Atom | undefined;
  return (value, at, call) => {
    if (latest !== undefined && value === latest.name) {
      call.context.atoms?.add(latest.name);
      return atomWire(latest).write(call.output.viewAt(at), at);
    }
    const end = viaTerm(value, at, call);
    const written = atom(value as string);
    if (written instanceof Atom) latest = written;
    return end;
  };
}

/** Writes one of the atoms with these names. */
export function atomWriter(names: readonly string[]): Writer {
  const wires = new Map(names.map((name) => [name as unknown, atomWire(atom(name))]));
  return (value, at, { output }) => (wires.get(value) ?? giveUp()).write(output.viewAt(at), at);
}
