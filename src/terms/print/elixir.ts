import { atomNameOf, isInstance, pairElements, termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import { DATE, DATE_TIME, NAIVE_DATE_TIME, readCalendar, TIME } from "../structs/calendar.js";
import { MAP_SET, RANGE, readMapSet, readRange } from "../structs/collections.js";
import { DECIMAL, decimalInspectText, readDecimal } from "../structs/decimal.js";
import { DURATION } from "../structs/duration.js";
import type { KnownStruct } from "../structs/known-struct.js";
import { isPartialStruct } from "../structs/partial.js";
import type { TermInstance } from "../term.js";
import type { Tuple } from "../tuple.js";
import { BELL, binaryExcerpt, charlistExcerpt, printBits, printBytes } from "./binaries.js";
import { calendarText } from "./calendar.js";
import { aliasText, atomText, functionText, keyText } from "./elixir-atoms.js";
import { arrowContainer, inEnumOrder, inKeyOrder } from "./maps.js";
import { elixirFloat, hiddenBits, identifierNumbers, printFloat, printInteger } from "./numbers.js";
import {
  type Container,
  container,
  ellipsis,
  listContainer,
  type Printer,
  spellOnce,
} from "./printer.js";
import { elixirString, UNPRINTABLE } from "./quoting.js";

const STRUCT = "__struct__";
const KNOWN_STRUCTS = [MAP_SET, RANGE, DECIMAL, DURATION, DATE, TIME, NAIVE_DATE_TIME, DATE_TIME];

/** One level of a value as Elixir 1.19's `inspect` shows it, with maps sorted. */
export function printElixir(printer: Printer, value: unknown): Container | undefined {
  const { writer } = printer;
  if (isInstance(value)) return printInstance(printer, value);
  switch (termTypeOf(value)) {
    case "integer":
      return printInteger(printer, value as number | bigint);
    case "float":
      return printFloat(printer, elixirFloat(value as number));
    case "atom":
      return value === null ? writer.token("nil", "nil") : writer.token("boolean", String(value));
    case "binary":
      return printBinary(printer, value as string | Uint8Array);
    case "list":
      return printList(
        printer,
        printer.secretFilter?.list(value as unknown[]) ?? (value as unknown[]),
      );
    default:
      return printer.foreign(printer, value);
  }
}

function printInstance(printer: Printer, term: TermInstance): Container | undefined {
  const { writer } = printer;
  switch (term.termType) {
    case "atom": {
      const text = printedAtom(printer, term.name);
      return writer.token(text[0] === ":" ? "atom" : "module", text);
    }
    case "float":
      return printFloat(printer, elixirFloat(term.value));
    case "bitstring":
      return printBits(printer, term.bytes, term.bitLength, bitSize);
    case "tuple":
      return container("{", "}", "fill", term.elements);
    case "improperList":
      return listContainer(term.elements, term.tail);
    case "map":
      return printMap(printer, printer.secretFilter?.map(term) ?? term);
    case "pid":
      return writer.token("opaque", `#PID${identifierNumbers(term)}`);
    case "port":
      return writer.token("opaque", `#Port${identifierNumbers(term)}`);
    case "reference":
      return writer.token("opaque", `#Reference${identifierNumbers(term)}`);
    case "externalFun":
      return writer.token("opaque", `&${qualifiedName(printer, term)}/${term.arity}`);
    case "localFun": {
      const module = printedAtom(printer, term.module);
      const text = `#Function<${term.index}.${term.oldUniq}/${term.arity} in ${module}>`;
      return writer.token("opaque", text);
    }
    case "nativeRecord":
      // Elixir has no form of its own for these: 1.20 borrows Erlang's.
      writer.token("opaque", `#NativeRecord<${qualifiedName(printer, term)}`);
      return fieldContainer("{", "}>", term.fields, term.values);
  }
}

function printedAtom(printer: Printer, name: string): string {
  return spellOnce(printer, "atomTexts", name, atomText);
}

function qualifiedName(printer: Printer, term: { module: string; name: string }): string {
  return `${printedAtom(printer, term.module)}.${functionText(printer, term.name)}`;
}

function bitSize(bits: number): string {
  return `::size(${bits})`;
}

function printBinary(printer: Printer, binary: string | Uint8Array): undefined {
  const excerpt = binaryExcerpt(printer, binary);
  if (excerpt === undefined || UNPRINTABLE.test(excerpt[0])) return printBytes(printer, binary);
  printer.writer.token("string", elixirString(excerpt[0], printer.budget));
  if (excerpt[1]) ellipsis(printer, " <> ");
}

function printList(printer: Printer, list: readonly unknown[]): Container | undefined {
  const excerpt = printer.charlists && charlistExcerpt(printer, list, BELL);
  if (!excerpt) return itemsContainer(list, list);
  printer.writer.token("charlist", `~c${elixirString(excerpt[0], printer.budget)}`);
  return excerpt[1] ? ellipsis(printer, " ++ ") : undefined;
}

/** A list that starts with `shown`, and is a keyword list if `all` its items suit one. */
function itemsContainer(shown: readonly unknown[], all: readonly unknown[]): Container {
  const isKeyword = areLabels(all, (item) => pairElements(item)?.[0]);
  const list = isKeyword ? container("[", "]", "lines", shown) : listContainer(shown);
  if (isKeyword) list.item = keywordValue;
  list.count = all.length;
  return list;
}

/** Whether the key of each item can be written as `name:`. */
function areLabels(items: readonly unknown[], keyOf: (item: unknown) => unknown): boolean {
  for (const item of items) {
    const name = atomNameOf(keyOf(item));
    if (name === undefined || name.startsWith("Elixir.")) return false;
  }
  return true;
}

function printLabel(printer: Printer, name: string): void {
  printer.writer.token("key", spellOnce(printer, "keyTexts", name, keyText));
  printer.writer.plain(" ");
}

function keywordValue(printer: Printer, pair: unknown): unknown {
  const { elements } = pair as Tuple;
  printLabel(printer, atomNameOf(elements[0])!);
  return elements[1];
}

/** `name: value` pairs between brackets. Each of `keys` is an atom or its name. */
export function fieldContainer(
  open: string,
  close: string,
  keys: readonly unknown[],
  values: readonly unknown[],
): Container {
  const fields = container(open, close, "lines", values);
  fields.item = (printer, value, i) => {
    printLabel(printer, atomNameOf(keys[i]) ?? (keys[i] as string));
    return value;
  };
  return fields;
}

function printMap(printer: Printer, map: TermMap): Container | undefined {
  const { keys, values } = map.unordered();
  const at = map.isStruct() ? keys.findIndex(isStructKey) : -1;
  const module = at < 0 ? undefined : atomNameOf(values[at]);
  const hidden = module === undefined ? undefined : printer.inPlaceOfFields?.(map);
  if (hidden !== undefined) {
    return printer.writer.plain(`%${printedAtom(printer, module!)}{${hidden}}`);
  }
  if (!areLabels(keys, (key) => key)) {
    return arrowContainer("%{", inEnumOrder(printer, map), map.size);
  }
  const name = module !== undefined && printer.structs ? aliasText(module) : undefined;
  if (name === undefined || isPartialStruct(name, map)) return printFields(printer, map, undefined);
  const known = KNOWN_STRUCTS.find((struct) => struct.name === name);
  if (known === undefined) return printFields(printer, map, name);
  // One of Elixir's own structs with the wrong fields is printed as a map.
  if (!known.isExact(map)) return printFields(printer, map, undefined);
  const members = known === MAP_SET ? readMapSet(map) : undefined;
  if (members !== undefined) return printSet(printer, members);
  return printSpecial(printer, known, map) ? undefined : printFields(printer, map, name);
}

function isStructKey(key: unknown): boolean {
  return atomNameOf(key) === STRUCT;
}

/** A map whose keys are all labels, as the struct `name` if that is given. */
function printFields(printer: Printer, map: TermMap, name: string | undefined): Container {
  let { keys, values } = inKeyOrder(printer, map);
  if (name !== undefined) {
    printer.writer.token("module", `%${name}`);
    // Under a limit the key may be among those that were left out.
    const at = keys.findIndex(isStructKey);
    if (at >= 0) [keys, values] = [keys.toSpliced(at, 1), values.toSpliced(at, 1)];
  }
  const fields = fieldContainer(name === undefined ? "%{" : "{", "}", keys, values);
  fields.count = name === undefined ? map.size : map.size - 1;
  return fields;
}

function printSet(printer: Printer, members: TermMap): Container {
  const { writer, charlists } = printer;
  const all = members.unordered().keys;
  const list = itemsContainer(inKeyOrder(printer, members).keys, all);
  writer.token("module", "MapSet");
  writer.plain(".new(");
  // Elixir shows no charlist anywhere inside a set.
  printer.charlists = false;
  list.after = () => {
    printer.charlists = charlists;
    writer.plain(")");
  };
  return list;
}

/**
 * Writes the sigil, call or operator that Elixir prints for a struct. It returns `false`, having
 * written nothing, if the struct has none or is malformed.
 */
function printSpecial(printer: Printer, struct: KnownStruct, map: TermMap): boolean {
  if (struct === RANGE) return printRange(printer, map);
  if (struct === DECIMAL) return printDecimal(printer, map);
  const value = struct === DURATION || struct === MAP_SET ? undefined : readCalendar(struct, map);
  const text = value && calendarText(struct.name, value);
  if (text !== undefined) printer.writer.token("calendar", text);
  return text !== undefined;
}

function printRange(printer: Printer, map: TermMap): boolean {
  const range = readRange(map);
  if (range === undefined) return false;
  const [first, last, step] = range;
  printInteger(printer, first);
  printer.writer.plain("..");
  printInteger(printer, last);
  if (Number(step) !== 1 || first > last) {
    printer.writer.plain("//");
    printInteger(printer, step);
  }
  return true;
}

function printDecimal(printer: Printer, map: TermMap): boolean {
  const decimal = readDecimal(map);
  if (decimal === undefined || hiddenBits(printer, decimal.coefficient) > 0) return false;
  const text = decimalInspectText(decimal, printer.budget);
  if (text === undefined) return false;
  const { writer } = printer;
  writer.token("module", "Decimal");
  writer.plain(".new(");
  writer.token("string", `"${text}"`);
  writer.plain(")");
  return true;
}
