// Pieces of TypeScript, and their layout in lines. Whatever text comes from a project enters the
// file through `quote`, `key` or a comment, which keep it text.

import { escapeControls } from "../base/messages.js";
import type { Doc } from "./reflection.js";

/** Text, pieces that follow one another, or a group that can take several lines. */
export type Code = string | readonly Code[] | Group;

/** Items on one line if they fit, and otherwise each on its own. */
interface Group {
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
  readonly separator: "," | ";" | "|";
  /** Whether it takes several lines even if it fits on one. */
  readonly isTall?: boolean;
}

const WIDTH = 100;
const INDENT = "  ";

export function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}

/** A property's name. In an object literal, a plain `__proto__` would set the prototype. */
export function key(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

export function array(items: readonly Code[]): Code {
  return { open: "[", items, close: "]", separator: "," };
}

export function object(items: readonly Code[], isTall = false): Code {
  return items.length === 0 ? "{}" : { open: "{", items, close: "}", separator: ",", isTall };
}

export function objectType(items: readonly Code[], isTall = false): Code {
  return items.length === 0 ? "{}" : { open: "{", items, close: "}", separator: ";", isTall };
}

export function unionType(items: readonly Code[]): Code {
  return items.length === 1 ? items[0]! : { open: "", items, close: "", separator: "|" };
}

export function arrayType(element: Code): Code {
  const needsParentheses = isGroup(element)
    ? element.open === ""
    : /^[^"<[{]* /.test(flat(element));
  return needsParentheses ? ["(", element, ")[]"] : [element, "[]"];
}

export function generic(name: string, items: readonly Code[]): Code {
  if (items.length === 0) return name;
  // A list of type arguments cannot end in a comma, so it never breaks by itself.
  return [name, "<", items.flatMap((item, i) => (i === 0 ? [item] : [", ", item])), ">"];
}

export function call(name: string, ...items: Code[]): Code {
  // An object breaks in the place of the call that it ends: `s.struct("A", {`.
  const last = items.at(-1) ?? "";
  const others = items.slice(0, -1);
  const hugs = isGroup(last) && last.open === "{" && others.every((it) => typeof it === "string");
  if (hugs) return [name, "(", others.map((item) => [item, ", "]), last, ")"];
  return items.length === 0 ? `${name}()` : { open: `${name}(`, items, close: ")", separator: "," };
}

function asCommentText(text: string): string {
  return escapeControls(text).replaceAll("*/", "*\\/");
}

export function inlineComment(text: string): string {
  return `/* ${asCommentText(text)} */`;
}

/** A TSDoc comment and a line break, or nothing. An `@` that would start a tag is escaped. */
export function docComment(doc: Doc): string {
  const text = (typeof doc === "string" ? doc : new TextDecoder().decode(doc ?? undefined)).trim();
  if (text === "") return "";
  const lines = text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => asCommentText(line.replaceAll("\t", INDENT).trimEnd()))
    .map((line) => line.replace(/(?<=^|[\s*/])@/g, "\\@"));
  if (lines.length === 1 && lines[0]!.length + "  /**  */".length <= WIDTH) {
    return `/** ${lines[0]} */\n`;
  }
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

function isGroup(code: Code): code is Group {
  return typeof code !== "string" && "items" in code;
}

const flatTexts = /* @__PURE__ */ new WeakMap<object, string>();

/** The code on one line. What cannot be on one line has a line break in it. */
function flat(code: Code): string {
  if (typeof code === "string") return code;
  const text = flatTexts.get(code) ?? (isGroup(code) ? flatGroup(code) : code.map(flat).join(""));
  flatTexts.set(code, text);
  return text;
}

function flatGroup({ open, items, close, separator, isTall }: Group): string {
  const padding = isTall ? "\n" : open === "{" ? " " : "";
  const joined = items.map(flat).join(separator === "|" ? " | " : `${separator} `);
  return open + padding + joined + padding + close;
}

/** The code in lines of at most `WIDTH` characters, where it can be broken so. */
export function layOut(code: Code): string {
  const page = new Page();
  page.place(code, "", 0);
  return page.text();
}

class Page {
  readonly #lines: string[] = [];
  #line = "";

  /** `after` is how many characters must follow the code on its last line. */
  place(code: Code, indent: string, after: number): void {
    const text = flat(code);
    const fits = this.#line.length + text.length + after <= WIDTH && !text.includes("\n");
    if (fits || typeof code === "string") this.#append(text, indent);
    else if (isGroup(code)) this.#placeItems(code, indent, after);
    else {
      for (const [i, piece] of code.entries()) {
        this.place(piece, indent, widthToBreak(code.slice(i + 1), after));
      }
    }
  }

  #placeItems({ open, items, close, separator }: Group, indent: string, after: number): void {
    this.#append(open, indent);
    const inner = indent + INDENT;
    for (const item of items) {
      this.#append(separator === "|" ? "\n| " : "\n", inner);
      if (separator === "|") this.place(item, inner + INDENT, after);
      else this.place([item, separator], inner, 0);
    }
    if (close !== "") this.#append(`\n${close}`, indent);
  }

  #append(text: string, indent: string): void {
    const [first = "", ...rest] = text.split("\n");
    this.#line += first;
    for (const line of rest) {
      this.#lines.push(this.#line.trimEnd());
      this.#line = indent + line;
    }
  }

  text(): string {
    return [...this.#lines, this.#line].join("\n");
  }
}

/** How many characters of `pieces` come before a line can end, with `after` following them. */
function widthToBreak([first, ...rest]: readonly Code[], after: number): number {
  if (first === undefined) return after;
  if (isGroup(first)) return first.open.length;
  if (typeof first !== "string") return widthToBreak([...first, ...rest], after);
  return first.includes("\n") ? first.indexOf("\n") : first.length + widthToBreak(rest, after);
}
