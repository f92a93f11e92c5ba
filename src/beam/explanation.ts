// The BEAM's own account of a failure: the exception's message, and the stack. The BEAM would print
// every struct in the reason and in the stack's arguments, so it is given stand-ins for them.

import { Budget } from "../base/budget.js";
import { atom, STRUCT_KEY } from "../terms/atom.js";
import { isMap, isProperList, isStruct, isTuple } from "../terms/guards.js";
import { ImproperList } from "../terms/improper-list.js";
import { readChardata } from "../terms/iodata.js";
import { atomNameOf } from "../terms/kind.js";
import { TermMap } from "../terms/map/term-map.js";
import { NativeRecord } from "../terms/native-record.js";
import { SECRET_FILTER } from "../terms/print/secrets.js";
import { isException } from "../terms/structs/exception.js";
import { isOpaqueStruct } from "../terms/structs/value-struct.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import type { RaiseKind } from "./outcome.js";

/** What a `catch` on the BEAM gets. */
export interface Caught {
  readonly kind: RaiseKind;
  readonly value: Term;
  readonly stack: Term;
}

/** Calls a function on the BEAM that failed. It gives `undefined` if that raises. */
export type Ask = (name: string, args: readonly Term[]) => Promise<Term | undefined>;

/** Whether an exception is given to the BEAM as it is, with the structs that it holds. */
type KeepsWhole = (exception: TermMap) => boolean;

/** The BEAM formats nothing as deep as this, so deeper parts are left out. */
const MAX_DEPTH = 200;

/** The only key of a stand-in. One with `__struct__` would be handed to its module's `Inspect`. */
const STAND_IN_KEY = "beamterms_struct";
/** A stand-in as Elixir or Erlang prints it. */
const PRINTED_STAND_IN = /[%#]\{\s*(?:beamterms_struct|__struct__)(?::| =>)\s*([^\s,{}]+)\s*\}/g;

/** What Ecto prints for a field that it hides. */
const REDACTED = "**redacted**";

/** Elixir's exceptions whose message only inspects the term at fault, so that a stand-in will do. */
const INSPECTING =
  /^Elixir\.(?:Key|Match|(?:Case|Function|Try|With)Clause|Bad(?:Arity|Boolean|Function|Map|Struct)|Erlang|Protocol\.Undefined)Error$/;

/** The BEAM's text for what was caught, in which a struct is `%Name{...}`. It is empty if none. */
export async function explain(caught: Caught, hasElixir: boolean, ask: Ask): Promise<string> {
  const format = async (name: string, keepsWhole: KeepsWhole): Promise<string> => {
    const [value, stack] = [caught.value, caught.stack].map((term) =>
      withStandIns(term, hasElixir ? keepsWhole : undefined, MAX_DEPTH),
    );
    const answer = await ask(name, [atom(caught.kind), value!, stack!]);
    const text = answer === undefined ? undefined : readChardata(answer, new Budget(undefined));
    return typeof text === "string" ? text.replace(PRINTED_STAND_IN, "%$1{...}") : "";
  };
  if (!hasElixir) return format(":erl_error.format_exception", () => false);
  // Any other exception may need its structs to write its message, which honours their `Inspect`.
  const text = await format("Exception.format", (exception) => !INSPECTING.test(nameOf(exception)));
  // Elixir prints a struct as a plain map, with every field, if it does not fit its module.
  return text.includes("__struct__") ? format("Exception.format", () => false) : text;
}

function nameOf(struct: TermMap): string {
  return atomNameOf(struct.get(STRUCT_KEY))!;
}

/** Without `keepsWhole`, an exception is replaced as any other struct is. */
function withStandIns(term: Term, keepsWhole: KeepsWhole | undefined, depth: number): Term {
  if (depth === 0) return atom("...");
  const inner = (part: Term): Term => withStandIns(part, keepsWhole, depth - 1);
  if (isProperList(term)) return SECRET_FILTER.list(term).map(inner);
  if (isTuple(term)) return new Tuple(term.elements.map(inner));
  if (term instanceof ImproperList) {
    return new ImproperList(term.elements.map(inner), inner(term.tail));
  }
  if (term instanceof NativeRecord) return new NativeRecord(term, term.values.map(inner));
  if (!isMap(term)) return term;
  if (keepsWhole && isException(term)) {
    return exceptionWith(term, keepsWhole(term) ? withoutInput : inner);
  }
  if (isOpaqueStruct(term)) return TermMap.from([[atom(STAND_IN_KEY), term.get(STRUCT_KEY)]]);
  const entries = SECRET_FILTER.map(term).toList();
  return TermMap.from(entries.map(([key, value]) => [inner(key), inner(value)]));
}

/**
 * Ecto's message for an invalid changeset prints its `params` and `changes` as plain maps, and so
 * shows a password that the schema redacts. This keeps their keys, and the children's errors.
 */
function withoutInput(term: Term): Term {
  if (!isChangeset(term)) return term;
  const hideValue = (_: Term, value: Term): Term => {
    if (value === null || isChangeset(value)) return withoutInput(value);
    return isProperList(value) && value.every(isChangeset) ? value.map(withoutInput) : REDACTED;
  };
  const hideValues = (input: Term): Term => (isMap(input) ? input.mapValues(hideValue) : input);
  return term.replaceLazy(atom("params"), hideValues).replaceLazy(atom("changes"), hideValues);
}

function isChangeset(term: Term): term is TermMap {
  return isStruct(term, "Ecto.Changeset");
}

function exceptionWith(exception: TermMap, change: (field: Term) => Term): TermMap {
  const changed = exception.mapValues((_, field) => change(field));
  const value = exception.get(atom("value"));
  // This message names the value's type, which the usual stand-in would turn into `Map`.
  const needsType = nameOf(exception) === "Elixir.Protocol.UndefinedError";
  return needsType && isMap(value) && isOpaqueStruct(value)
    ? changed.put(atom("value"), value.take([STRUCT_KEY]))
    : changed;
}
