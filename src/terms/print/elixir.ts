import { binaryBytes } from "../../base/utf8.js";
import { atomNameOf, isInstance, pairElements, termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import { DATE, DATE_TIME, NAIVE_DATE_TIME, readCalendar, TIME } from "../structs/calendar.js";
import { MAP_SET, RANGE, readMapSet, readRange } from "../structs/collections.js";
import { DURATION } from "../structs/duration.js";
import type { KnownStruct } from "../structs/known-struct.js";
import type { Term, TermInstance } from "../term.js";
import type { Tuple } from "../tuple.js";
import { calendarText } from "./calendar.js";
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
const KNOWN_STRUCTS = [MAP_SET, RANGE, DURATION, DATE, TIME, NAIVE_DATE_TIME, DATE_TIME];

/** A value as Elixir 1.19's `inspect` shows it, with maps sorted. */
export function printElixir<Doc>(printer: Printer<Doc>, value: unknown): Doc {
  const { builder } = printer;
  if (isInstance(value)) return printInstance(printer, value);
  switch (termTypeOf(value)) {
    case "integer":
      return builder.token("number", printer.integerText(value as number | bigint));
    case "float":
      return builder.token("number", elixirFloat(value as number));
    case "atom":
      return value === null ? builder.token("nil", "nil") : builder.token("boolean", String(value));
    case "binary":
      return printBinary(printer, value as string | Uint8Array);
    case "list":
      return printList(printer, value as unknown[]);
    default:
      return printer.foreign(printer, value);
  }
}

function printInstance<Doc>(printer: Printer<Doc>, term: TermInstance): Doc {
  const { builder, isBareName } = printer;
  switch (term.termType) {
    case "atom": {
      const text = atomText(term.name, isBareName);
      return builder.token(text[0] === ":" ? "atom" : "module", text);
    }
    case "float":
      return builder.token("number", elixirFloat(term.value));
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
      return builder.token("opaque", `#PID${identifierNumbers(term)}`);
    case "port":
      return builder.token("opaque", `#Port${identifierNumbers(term)}`);
    case "reference":
      return builder.token("opaque", `#Reference${identifierNumbers(term)}`);
    case "externalFun":
      return builder.token("opaque", `&${qualifiedName(printer, term)}/${term.arity}`);
    case "localFun": {
      const module = atomText(term.module, isBareName);
      const text = `#Function<${term.index}.${term.oldUniq}/${term.arity} in ${module}>`;
      return builder.token("opaque", text);
    }
    case "nativeRecord": {
      // Elixir 1.19 has no form for these.
      const name = builder.token("opaque", `#NativeRecord<${qualifiedName(printer, term)}`);
      return builder.join(name, "", printFields(printer, "{", "}>", term.fields, term.values));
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
  const text = printer.builder.token("string", elixirString(excerpt[0]));
  return excerpt[1] ? printer.builder.join(text, " <> ", ellipsis(printer)) : text;
}

function printList<Doc>(printer: Printer<Doc>, list: readonly unknown[]): Doc {
  const excerpt = printer.charlists && charlistExcerpt(list, printer.textLimit, BELL);
  if (excerpt) {
    const text = printer.builder.token("charlist", `~c${elixirString(excerpt[0])}`);
    return excerpt[1] ? printer.builder.join(text, " ++ ", ellipsis(printer)) : text;
  }
  const names = keywordNames(list, (item) => pairElements(item)?.[0]);
  if (names === undefined) {
    return container(printer, "[", "]", "auto", list.length, (i) => printElixir(printer, list[i]));
  }
  const values = list.map((pair) => (pair as Tuple).elements[1]);
  return printFields(printer, "[", "]", names, values);
}

/** The names of the items' keys, if each can be written as `name:`. */
function keywordNames(
  items: readonly unknown[],
  keyOf: (item: unknown) => unknown,
): string[] | undefined {
  const names: string[] = [];
  for (const item of items) {
    const name = atomNameOf(keyOf(item));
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
  const { builder, isBareName } = printer;
  return container(printer, open, close, "lines", names.length, (i) =>
    builder.join(
      builder.token("key", keyText(names[i]!, isBareName)),
      " ",
      printElixir(printer, values[i]),
    ),
  );
}

function printMap<Doc>(printer: Printer<Doc>, map: TermMap): Doc {
  if (printer.hidesFields && map.isStruct()) {
    const { keys, values } = map.unordered();
    const module = values[keys.findIndex((key) => atomNameOf(key) === STRUCT)];
    return printer.builder.plain(`%${atomText(atomNameOf(module)!, printer.isBareName)}{...}`);
  }
  const { keys, values } = map.ordered();
  const names = keywordNames(keys, (key) => key);
  if (names !== undefined) {
    const struct = printer.structs ? printStruct(printer, map, names, values) : undefined;
    return struct ?? printFields(printer, "%{", "}", names, values);
  }
  const pairs = sortedPairs(map);
  return container(printer, "%{", "}", "lines", pairs.length, (i) =>
    printer.builder.join(
      printElixir(printer, pairs[i]![0]),
      " => ",
      printElixir(printer, pairs[i]![1]),
    ),
  );
}

/** `undefined` if the map is no struct, or is one of Elixir's own with the wrong fields. */
function printStruct<Doc>(
  printer: Printer<Doc>,
  map: TermMap,
  keys: readonly string[],
  values: readonly Term[],
): Doc | undefined {
  const at = keys.indexOf(STRUCT);
  const name = at < 0 ? undefined : aliasText(atomNameOf(values[at]) ?? "");
  if (name === undefined) return undefined;
  const known = KNOWN_STRUCTS.find((struct) => struct.name === name);
  if (known && !known.isExact(map)) return undefined;
  const { builder } = printer;
  return (
    (known && printSpecial(printer, known, map)) ??
    builder.join(
      builder.token("module", `%${name}`),
      "",
      printFields(printer, "{", "}", keys.toSpliced(at, 1), values.toSpliced(at, 1)),
    )
  );
}

/**
 * The sigil, call or operator that Elixir prints for a struct, if it has one and is well formed.
 */
function printSpecial<Doc>(
  printer: Printer<Doc>,
  struct: KnownStruct,
  map: TermMap,
): Doc | undefined {
  if (struct === MAP_SET) return printSet(printer, map);
  if (struct === RANGE) return printRange(printer, map);
  const value = struct === DURATION ? undefined : readCalendar(struct, map);
  const text = value && calendarText(struct.name, value);
  return text === undefined ? undefined : printer.builder.token("calendar", text);
}

function printSet<Doc>(printer: Printer<Doc>, set: TermMap): Doc | undefined {
  const members = readMapSet(set)?.ordered().keys;
  if (members === undefined) return undefined;
  const { builder, charlists } = printer;
  // Elixir shows no charlist anywhere inside a set.
  printer.charlists = false;
  const call = builder.join(
    builder.token("module", "MapSet"),
    ".new(",
    printList(printer, members),
  );
  printer.charlists = charlists;
  return builder.join(call, "", builder.plain(")"));
}

function printRange<Doc>(printer: Printer<Doc>, map: TermMap): Doc | undefined {
  const range = readRange(map);
  if (range === undefined) return undefined;
  const [first, last, step] = range;
  const { builder } = printer;
  const bounds = builder.join(printElixir(printer, first), "..", printElixir(printer, last));
  const isImplied = Number(step) === 1 && first <= last;
  return isImplied ? bounds : builder.join(bounds, "//", printElixir(printer, step));
}
