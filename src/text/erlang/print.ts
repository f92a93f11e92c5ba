import { isInstance, termTypeOf } from "../../terms/kind.js";
import {
  binaryExcerpt,
  charlistExcerpt,
  printBits,
  printBytes,
} from "../../terms/print/binaries.js";
import { arrowContainer, inKeyOrder } from "../../terms/print/maps.js";
import {
  erlangFloat,
  hexCode,
  identifierNumbers,
  printFloat,
  printInteger,
} from "../../terms/print/numbers.js";
import {
  type Container,
  container,
  ellipsis,
  listContainer,
  type Printer,
  spellOnce,
} from "../../terms/print/printer.js";
import { quoter, UNPRINTABLE } from "../../terms/print/quoting.js";
import type { Separators } from "../../terms/print/writer.js";
import type { TermInstance } from "../../terms/term.js";
import { isBareAtom } from "./names.js";

export const ERLANG_SEPARATORS: Separators = { comma: ",", bar: "|", space: "" };

const BACKSPACE = 8;

const quoteAtom = /* @__PURE__ */ quoter("'", erlangEscape);
const quoteString = /* @__PURE__ */ quoter('"', erlangEscape);

/** One level of a value as Erlang's shell shows it. */
export function printErlang(printer: Printer, value: unknown): Container | undefined {
  const { writer } = printer;
  if (isInstance(value)) return printInstance(printer, value);
  switch (termTypeOf(value)) {
    case "integer":
      return printInteger(printer, value as number | bigint);
    case "float":
      return printFloat(printer, erlangFloat(value as number));
    case "atom":
      return value === null ? writer.token("nil", "nil") : writer.token("boolean", String(value));
    case "binary":
      return printBinary(printer, value as string | Uint8Array);
    case "list":
      return printList(printer, value as unknown[]);
    default:
      return printer.foreign(printer, value);
  }
}

function printInstance(printer: Printer, term: TermInstance): Container | undefined {
  const { writer } = printer;
  switch (term.termType) {
    case "atom":
      return writer.token("atom", printedAtom(printer, term.name));
    case "float":
      return printFloat(printer, erlangFloat(term.value));
    case "bitstring":
      return printBits(printer, term.bytes, term.bitLength, bitSize);
    case "tuple":
      return container("{", "}", "fill", term.elements);
    case "improperList":
      return listContainer(term.elements, term.tail);
    case "map":
      return arrowContainer("#{", inKeyOrder(printer, term), term.size);
    case "pid":
      return writer.token("opaque", identifierNumbers(term));
    case "port":
      return writer.token("opaque", `#Port${identifierNumbers(term)}`);
    case "reference":
      return writer.token("opaque", `#Ref${identifierNumbers(term)}`);
    case "externalFun":
      return writer.token("opaque", `fun ${qualifiedName(printer, term)}/${term.arity}`);
    case "localFun": {
      const module = printedAtom(printer, term.module);
      return writer.token("opaque", `#Fun<${module}.${term.index}.${term.oldUniq}>`);
    }
    case "nativeRecord": {
      writer.token("module", `#${qualifiedName(printer, term)}`);
      const record = container("{", "}", "lines", term.values);
      record.item = (_, value, i) => {
        writer.token("key", printedAtom(printer, term.fields[i]!));
        writer.plain(" = ");
        return value;
      };
      return record;
    }
  }
}

function qualifiedName(printer: Printer, term: { module: string; name: string }): string {
  return `${printedAtom(printer, term.module)}:${printedAtom(printer, term.name)}`;
}

function printedAtom(printer: Printer, name: string): string {
  return spellOnce(printer, "atomTexts", name, atomText);
}

function atomText(printer: Printer, name: string): string {
  return isBareAtom(name) ? name : quoteAtom(name, printer.budget);
}

function erlangEscape(found: string): string {
  const code = found.charCodeAt(0);
  return code < 0xa0 ? `\\${code.toString(8).padStart(3, "0")}` : `\\x{${hexCode(found, 2)}}`;
}

function bitSize(bits: number): string {
  return `:${bits}`;
}

function printBinary(printer: Printer, binary: string | Uint8Array): undefined {
  const { writer, budget } = printer;
  const excerpt = binaryExcerpt(printer, binary);
  if (excerpt === undefined || !isPrintableText(excerpt[0])) return printBytes(printer, binary);
  const [text, isCut] = excerpt;
  if (text === "") return writer.plain("<<>>");
  const type = /\P{ASCII}/u.test(text) ? "/utf8" : "";
  const start = `<<${quoteString(text, budget)}${type}`;
  if (!isCut) return writer.token("string", `${start}>>`);
  writer.token("string", start);
  ellipsis(printer);
  writer.plain(">>");
}

/** Whether Erlang prints this binary as text. Elixir does too, and also allows BEL and DEL. */
export function isPrintableText(text: string): boolean {
  return !UNPRINTABLE.test(text) && !text.includes("\x07") && !text.includes("\x7f");
}

function printList(printer: Printer, list: readonly unknown[]): Container | undefined {
  const excerpt = charlistExcerpt(printer, list, BACKSPACE);
  if (excerpt === undefined) return listContainer(list);
  printer.writer.token("charlist", quoteString(excerpt[0], printer.budget));
  return excerpt[1] ? ellipsis(printer) : undefined;
}
