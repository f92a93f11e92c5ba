import {
  atom,
  atomName,
  bitstring,
  externalFun,
  float,
  improperList,
  isAtom,
  isBinary,
  isInteger,
  isList,
  isProperList,
  pid,
  port,
  reference,
  type Term,
  toBytes,
  tuple,
} from "beamterms";
import { NativeRecord } from "../src/terms/native-record.js";
import type { TermInstance } from "../src/terms/term.js";
import { closure, withEntry } from "../src/testing/arbitraries/generate.js";

/** Makes one choice after another from a list of random numbers. */
export function chooser(numbers: readonly number[]) {
  let next = 0;
  return <T>(...options: readonly T[]): T =>
    options[numbers[next++ % numbers.length]! % options.length]!;
}

type Choose = ReturnType<typeof chooser>;

/** A term that differs from `term` in one small way, if at all. `other` is there to be put in. */
export function nearby(term: Term, other: Term, choose: Choose): Term {
  if (isInteger(term)) return nearbyInteger(BigInt(term), choose);
  if (isAtom(term)) {
    const name = [...atomName(term)].slice(0, -1).join("");
    return atom(name + choose("", "a", "\uffff", "😀"));
  }
  if (isBinary(term)) return nearbyBits(toBytes(term), 8 * toBytes(term).length, choose);
  if (isProperList(term)) return withTail(nearbyItems(term, other, choose), choose([], [], other));
  return nearbyInstance(term as TermInstance, other, choose);
}

function nearbyInstance(term: TermInstance, other: Term, choose: Choose): Term {
  const word = (value: number) => (value + choose(0, 0, 1, -1, 2 ** 31)) >>> 0;
  const origin = (from: { node: string; creation: number }) => ({
    node: choose(from.node, from.node, "b@host"),
    creation: word(from.creation),
  });
  switch (term.termType) {
    case "float": {
      const whole = BigInt(Math.trunc(term.value));
      return choose<Term>(
        whole,
        whole,
        whole + 1n,
        float(-term.value),
        float(term.value * (1 - 2 ** -53)),
      );
    }
    case "bitstring":
      return nearbyBits(term.bytes, term.bitLength, choose);
    case "tuple":
      return tuple(...nearbyItems(term.elements, other, choose));
    case "improperList":
      return choose(true, false)
        ? withTail(nearbyItems(term.elements, other, choose), term.tail)
        : withTail(term.elements, choose([], [term.tail], nearby(term.tail, other, choose)));
    case "map": {
      if (term.isEmpty()) return withEntry(term, other, other);
      const [key, value] = choose(...term.toList());
      return choose(true, false)
        ? term.put(key, nearby(value, other, choose))
        : withEntry(term.delete(key), nearby(key, other, choose), choose(value, other));
    }
    case "pid":
      return pid({ ...origin(term), id: word(term.id), serial: word(term.serial) });
    case "port":
      return port({ ...origin(term), id: BigInt(term.id) ^ choose(0n, 1n, 1n << 32n, 1n << 63n) });
    case "reference":
      return reference({ ...origin(term), id: term.id.map((part) => word(part) || 1) });
    case "externalFun":
      return externalFun(
        choose(term.module, "lists"),
        choose(term.name, "b"),
        choose(term.arity, 1),
      );
    case "localFun":
      return closure(nearbyItems(term.freeVars, other, choose));
    case "nativeRecord": {
      const definition = {
        ...term,
        name: choose(term.name, term.name, "user"),
        exported: choose(term.exported, term.exported, true),
        fields: choose(term.fields, term.fields, term.fields.toReversed()),
      };
      const change = (value: Term) => choose(value, nearby(value, other, choose));
      return new NativeRecord(definition, term.values.map(change));
    }
    default:
      return other;
  }
}

function nearbyInteger(value: bigint, choose: Choose): Term {
  const rounded = Number.isFinite(Number(value)) ? float(Number(value)) : value;
  return choose<Term>(rounded, rounded, value + 1n, value - 1n, -value);
}

function nearbyBits(bytes: Uint8Array, length: number, choose: Choose): Term {
  const padded = Uint8Array.of(...bytes, choose(0, 0, 128, 255));
  padded[choose(...padded.keys())]! ^= choose(0, 0, 1, 128);
  return bitstring(padded, Math.max(0, length + choose(0, 0, 1, -1, 8, -8)));
}

function nearbyItems(items: readonly Term[], other: Term, choose: Choose): readonly Term[] {
  if (items.length === 0) return [other];
  const index = choose(...items.keys());
  const changed = items.with(index, nearby(items[index]!, other, choose));
  return choose(changed, changed, changed, changed, items.slice(0, -1), [...items, other]);
}

function withTail(items: readonly Term[], tail: Term): Term {
  if (isProperList(tail)) return [...items, ...tail];
  return items.length === 0 || isList(tail) ? items : improperList(items, tail);
}
