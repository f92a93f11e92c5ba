import { binaryBytes } from "../../base/utf8.js";
import { isInstance, termTypeOf } from "../../terms/kind.js";
import { erlangFloat, hexCode, identifierNumbers } from "../../terms/print/numbers.js";
import {
  binaryExcerpt,
  byteGroup,
  charlistExcerpt,
  container,
  ellipsis,
  type Printer,
} from "../../terms/print/printer.js";
import { quote, UNPRINTABLE } from "../../terms/print/quoting.js";
import type { TermInstance } from "../../terms/term.js";
import { isBareAtom } from "./names.js";

const BACKSPACE = 8;

/** A value as Erlang's shell shows it. */
export function printErlang<Doc>(printer: Printer<Doc>, value: unknown): Doc {
  const { builder } = printer;
  if (isInstance(value)) return printInstance(printer, value);
  switch (termTypeOf(value)) {
    case "integer":
      return builder.token("number", String(value));
    case "float":
      return builder.token("number", erlangFloat(value as number));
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
  const { builder } = printer;
  const print = (value: unknown): Doc => printErlang(printer, value);
  switch (term.termType) {
    case "atom":
      return builder.token("atom", atomText(term.name));
    case "float":
      return builder.token("number", erlangFloat(term.value));
    case "bitstring":
      return byteGroup(printer, term.bytes, term.bitLength, bitSize);
    case "tuple":
      return container(printer, "{", "}", "fill", term.elements.length, (i) =>
        printErlang(printer, term.elements[i]),
      );
    case "improperList": {
      const { elements, tail } = term;
      const item = (i: number): Doc => print(elements[i]);
      return container(printer, "[", "]", "auto", elements.length, item, () => print(tail));
    }
    case "map": {
      const { keys, values } = term.ordered();
      return container(printer, "#{", "}", "lines", keys.length, (i) =>
        builder.join(print(keys[i]), " => ", print(values[i])),
      );
    }
    case "pid":
      return builder.token("opaque", identifierNumbers(term));
    case "port":
      return builder.token("opaque", `#Port${identifierNumbers(term)}`);
    case "reference":
      return builder.token("opaque", `#Ref${identifierNumbers(term)}`);
    case "externalFun":
      return builder.token("opaque", `fun ${qualifiedName(term)}/${term.arity}`);
    case "localFun":
      return builder.token(
        "opaque",
        `#Fun<${atomText(term.module)}.${term.index}.${term.oldUniq}>`,
      );
    case "nativeRecord": {
      const body = container(printer, "{", "}", "lines", term.fields.length, (i) =>
        builder.join(builder.token("key", atomText(term.fields[i]!)), " = ", print(term.values[i])),
      );
      return builder.join(builder.token("module", `#${qualifiedName(term)}`), "", body);
    }
  }
}

function qualifiedName(term: { module: string; name: string }): string {
  return `${atomText(term.module)}:${atomText(term.name)}`;
}

function atomText(name: string): string {
  return isBareAtom(name) ? name : quote(name, "'", erlangEscape);
}

function erlangEscape(found: string): string {
  if (found === "#{") return found;
  const code = found.charCodeAt(0);
  return code < 0xa0 ? `\\${code.toString(8).padStart(3, "0")}` : `\\x{${hexCode(found, 2)}}`;
}

function bitSize(bits: number): string {
  return `:${bits}`;
}

function printBinary<Doc>(printer: Printer<Doc>, binary: string | Uint8Array): Doc {
  const { builder } = printer;
  const excerpt = binaryExcerpt(binary, printer.textLimit);
  // Print bytes if the text has BEL or DEL, which Erlang does not count as printable.
  if (excerpt === undefined || UNPRINTABLE.test(excerpt[0]) || hasBellOrDelete(excerpt[0])) {
    const bytes = binaryBytes(binary);
    return byteGroup(printer, bytes, 8 * bytes.length, bitSize);
  }
  const [text, isCut] = excerpt;
  if (text === "") return builder.plain("<<>>");
  const type = /\P{ASCII}/u.test(text) ? "/utf8" : "";
  const start = `<<${quote(text, '"', erlangEscape)}${type}`;
  if (!isCut) return builder.token("string", `${start}>>`);
  return builder.join(
    builder.token("string", start),
    "",
    builder.join(ellipsis(printer), "", builder.plain(">>")),
  );
}

function hasBellOrDelete(text: string): boolean {
  return text.includes("\x07") || text.includes("\x7f");
}

function printList<Doc>(printer: Printer<Doc>, list: readonly unknown[]): Doc {
  const excerpt = charlistExcerpt(list, printer.textLimit, BACKSPACE);
  if (excerpt === undefined) {
    return container(printer, "[", "]", "auto", list.length, (i) => printErlang(printer, list[i]));
  }
  const text = printer.builder.token("charlist", quote(excerpt[0], '"', erlangEscape));
  return excerpt[1] ? printer.builder.join(text, "", ellipsis(printer)) : text;
}
