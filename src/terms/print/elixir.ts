import { binaryBytes } from "../../base/utf8.js";
import { isInstance, termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import type { Term, TermInstance } from "../term.js";
import type { Tuple } from "../tuple.js";
import { calendarFields, calendarText, type Fields } from "./calendar.js";
import { aliasText, atomText, functionText, keyText } from "./elixir-atoms.js";
import { elixirFloat, identifierNumbers } from "./numbers.js";
import {
  binaryExcerpt,
  byteGroup,
  charlistExcerpt,
  container,
  ellipsis,
  type Printer,
  sortedPairs,
} from "./printer.js";
import { elixirString, UNPRINTABLE } from "./quoting.js";

const BELL = 7;
const STRUCT = "__struct__";

/** A value as Elixir 1.19's `inspect` shows it, with maps sorted. */
export function printElixir<Doc>(printer: Printer<Doc>, value: unknown): Doc {
  const { form } = printer;
  if (isInstance(value)) return printInstance(printer, value);
  switch (termTypeOf(value)) {
    case "integer":
      return form.token("number", printer.integerText(value as number | bigint));
    case "float":
      return form.token("number", elixirFloat(value as number));
    case "atom":
      return value === null ? form.token("nil", "nil") : form.token("boolean", String(value));
    case "binary":
      return printBinary(printer, value as string | Uint8Array);
    case "list":
      return printList(printer, value as unknown[]);
    default:
      return printer.foreign(printer, value);
  }
}

function printInstance<Doc>(printer: Printer<Doc>, term: TermInstance): Doc {
  const { form, isBareName } = printer;
  switch (term.termType) {
    case "atom": {
      const text = atomText(term.name, isBareName);
      return form.token(text[0] === ":" ? "atom" : "module", text);
    }
    case "float":
      return form.token("number", elixirFloat(term.value));
    case "bitstring":
      return byteGroup(printer, term.bytes, term.bitLength, bitSize);
    case "tuple":
      return container(printer, "{", "}", "fill", term.elements.length, (i) =>
        printElixir(printer, term.elements[i]),
      );
    case "improperList": {
      const item = (i: number): Doc => printElixir(printer, term.elements[i]);
      const tail = (): Doc => printElixir(printer, term.tail);
      return container(printer, "[", "]", "auto", term.elements.length, item, tail);
    }
    case "map":
      return printMap(printer, term);
    case "pid":
      return form.token("opaque", `#PID${identifierNumbers(term)}`);
    case "port":
      return form.token("opaque", `#Port${identifierNumbers(term)}`);
    case "reference":
      return form.token("opaque", `#Reference${identifierNumbers(term)}`);
    case "externalFun":
      return form.token("opaque", `&${qualifiedName(printer, term)}/${term.arity}`);
    case "localFun": {
      const module = atomText(term.module, isBareName);
      const text = `#Function<${term.index}.${term.oldUniq}/${term.arity} in ${module}>`;
      return form.token("opaque", text);
    }
    case "nativeRecord": {
      // Elixir 1.19 has no form for these.
      const name = form.token("opaque", `#NativeRecord<${qualifiedName(printer, term)}`);
      return form.join(name, "", printFields(printer, "{", "}>", term.fields, term.values));
    }
  }
}

function qualifiedName<Doc>(printer: Printer<Doc>, term: { module: string; name: string }): string {
  const { isBareName } = printer;
  return `${atomText(term.module, isBareName)}.${functionText(term.name, isBareName)}`;
}

function bitSize(bits: number): string {
  return `::size(${bits})`;
}

function printBinary<Doc>(printer: Printer<Doc>, binary: string | Uint8Array): Doc {
  const excerpt = binaryExcerpt(binary, printer.textLimit);
  if (excerpt === undefined || UNPRINTABLE.test(excerpt[0])) {
    const bytes = binaryBytes(binary);
    return byteGroup(printer, bytes, 8 * bytes.length, bitSize);
  }
  const text = printer.form.token("string", elixirString(excerpt[0]));
  return excerpt[1] ? printer.form.join(text, " <> ", ellipsis(printer)) : text;
}

function printList<Doc>(printer: Printer<Doc>, list: readonly unknown[]): Doc {
  const excerpt = printer.charlists && charlistExcerpt(list, printer.textLimit, BELL);
  if (excerpt) {
    const text = printer.form.token("charlist", `~c${elixirString(excerpt[0])}`);
    return excerpt[1] ? printer.form.join(text, " ++ ", ellipsis(printer)) : text;
  }
  const names = keywordNames(list, keyOfPair);
  if (names === undefined) {
    return container(printer, "[", "]", "auto", list.length, (i) => printElixir(printer, list[i]));
  }
  const values = list.map((pair) => (pair as Tuple).elements[1]);
  return printFields(printer, "[", "]", names, values);
}

function keyOfPair(pair: unknown): unknown {
  const isPair = isInstance(pair) && pair.termType === "tuple" && pair.elements.length === 2;
  return isPair ? pair.elements[0] : undefined;
}

function nameOf(value: unknown): string | undefined {
  if (value === null || typeof value === "boolean") return String(value ?? "nil");
  return isInstance(value) && value.termType === "atom" ? value.name : undefined;
}

/** The names of the items' keys, if each can be written as `name:`. */
function keywordNames(
  items: readonly unknown[],
  keyOf: (item: unknown) => unknown,
): string[] | undefined {
  const names: string[] = [];
  for (const item of items) {
    const name = nameOf(keyOf(item));
    if (name === undefined || name.startsWith("Elixir.")) return undefined;
    names.push(name);
  }
  return names;
}

/** `name: value` pairs between brackets. */
export function printFields<Doc>(
  printer: Printer<Doc>,
  open: string,
  close: string,
  names: readonly string[],
  values: readonly unknown[],
): Doc {
  const { form, isBareName } = printer;
  return container(printer, open, close, "lines", names.length, (i) =>
    form.join(
      form.token("key", keyText(names[i]!, isBareName)),
      " ",
      printElixir(printer, values[i]),
    ),
  );
}

function printMap<Doc>(printer: Printer<Doc>, map: TermMap): Doc {
  const { keys, values } = map.ordered();
  const names = keywordNames(keys, (key) => key);
  if (names !== undefined) {
    const struct = printer.structs ? printStruct(printer, names, values) : undefined;
    return struct ?? printFields(printer, "%{", "}", names, values);
  }
  const pairs = sortedPairs(map);
  return container(printer, "%{", "}", "lines", pairs.length, (i) =>
    printer.form.join(
      printElixir(printer, pairs[i]![0]),
      " => ",
      printElixir(printer, pairs[i]![1]),
    ),
  );
}

/** `undefined` if the map is no struct, or is one of Elixir's own with the wrong fields. */
function printStruct<Doc>(
  printer: Printer<Doc>,
  keys: readonly string[],
  contents: readonly Term[],
): Doc | undefined {
  const at = keys.indexOf(STRUCT);
  const name = at < 0 ? undefined : aliasText(nameOf(contents[at]) ?? "");
  if (name === undefined) return undefined;
  const names = keys.toSpliced(at, 1);
  const values = contents.toSpliced(at, 1);
  const known = knownFields(name);
  if (known !== undefined) {
    const fields = new Map(names.map((field, i) => [field, values[i]]));
    if (known.length !== fields.size || !known.every((field) => fields.has(field)))
      return undefined;
    const special = printSpecial(printer, name, fields);
    if (special !== undefined) return special;
  }
  const { form } = printer;
  const body = printFields(printer, "{", "}", names, values);
  return form.join(form.token("module", `%${name}`), "", body);
}

function knownFields(name: string): readonly string[] | undefined {
  if (name === "MapSet") return ["map"];
  return name === "Range" ? ["first", "last", "step"] : calendarFields(name);
}

function printSpecial<Doc>(printer: Printer<Doc>, name: string, fields: Fields): Doc | undefined {
  if (name === "MapSet") return printSet(printer, fields.get("map"));
  if (name === "Range") return printRange(printer, fields);
  const text = calendarText(name, fields);
  return text === undefined ? undefined : printer.form.token("calendar", text);
}

function printSet<Doc>(printer: Printer<Doc>, map: unknown): Doc | undefined {
  if (!isInstance(map) || map.termType !== "map") return undefined;
  const { keys, values } = map.ordered();
  if (!values.every((value) => Array.isArray(value) && value.length === 0)) return undefined;
  const { form, charlists } = printer;
  // Elixir shows no charlist anywhere inside a set.
  printer.charlists = false;
  const call = form.join(form.token("module", "MapSet"), ".new(", printList(printer, keys));
  printer.charlists = charlists;
  return form.join(call, "", form.plain(")"));
}

function printRange<Doc>(printer: Printer<Doc>, fields: Fields): Doc | undefined {
  const bounds = [fields.get("first"), fields.get("last"), fields.get("step")];
  if (!bounds.every((bound) => termTypeOf(bound) === "integer")) return undefined;
  const [first, last, step] = (bounds as number[]).map(BigInt) as [bigint, bigint, bigint];
  if (step === 0n) return undefined;
  const { form } = printer;
  const range = form.join(printElixir(printer, first), "..", printElixir(printer, last));
  return step === 1n && first <= last ? range : form.join(range, "//", printElixir(printer, step));
}
