import { ArgumentError } from "../base/errors.js";
import { binaryBytes, decodeUtf8, isCodePoint } from "../base/utf8.js";
import { isBinary, isInteger, isList } from "./guards.js";
import { ImproperList } from "./improper-list.js";
import { isBytes, MAX_WALK_DEPTH, notATerm, walkTooDeep } from "./kind.js";
import { show } from "./print/flat.js";
import type { Term } from "./term.js";

/**
 * The bytes of a binary or of any iodata. Read raw binaries with this, since `decode` gives text
 * for those that happen to be valid UTF-8. A lone `Uint8Array` is returned as it is.
 *
 * @example
 * toBytes(["a", [98], Uint8Array.of(99)]); // => Uint8Array.of(97, 98, 99)
 */
export function toBytes(iodata: Term): Uint8Array {
  if (isBytes(iodata)) return iodata;
  let bytes = new Uint8Array(0);
  let length = 0;
  const reserve = (count: number): void => {
    if (length + count <= bytes.length) return;
    const larger = new Uint8Array(Math.max(length + count, 2 * bytes.length));
    larger.set(bytes);
    bytes = larger;
  };
  forEachLeaf(iodata, "iodata", (leaf) => {
    if (typeof leaf === "number") {
      if (leaf < 0 || leaf > 0xff) throw misfit(leaf, "iodata");
      reserve(1);
      bytes[length++] = leaf;
    } else {
      const part = binaryBytes(leaf);
      reserve(part.length);
      bytes.set(part, length);
      length += part.length;
    }
  });
  return length === bytes.length ? bytes : bytes.slice(0, length);
}

/**
 * The text of a string, a charlist or any chardata.
 *
 * @example
 * toText([104, ["é"], 0x1f30d]); // => "hé🌍"
 */
export function toText(chardata: Term): string {
  const parts: string[] = [];
  forEachLeaf(chardata, "chardata", (leaf) => {
    const text = leafText(leaf);
    if (text === undefined) throw misfit(leaf, "chardata");
    parts.push(text);
  });
  return parts.join("");
}

type Leaf = number | string | Uint8Array;

function leafText(leaf: Leaf): string | undefined {
  if (typeof leaf === "number") return isCodePoint(leaf) ? String.fromCodePoint(leaf) : undefined;
  return typeof leaf === "string" ? leaf : decodeUtf8(leaf);
}

/** Visits the integers and binaries of a nested list in order, without the call stack. */
function forEachLeaf(root: Term, what: string, visit: (leaf: Leaf) => void): void {
  if (!isBinary(root) && !isList(root)) throw misfit(root, what);
  const open: Iterator<Term>[] = [[root].values()];
  while (open.length > 0) {
    if (open.length > MAX_WALK_DEPTH) throw walkTooDeep();
    const { done, value } = open[open.length - 1]!.next();
    if (done) open.pop();
    else if (Array.isArray(value)) open.push(value.values());
    else if (value instanceof ImproperList) {
      if (!isBinary(value.tail)) throw misfit(value.tail, `the tail of ${what}`);
      open.push([...value.elements, value.tail].values());
    } else if (isInteger(value)) visit(Number(value));
    else if (typeof value === "string" && !value.isWellFormed()) throw notATerm(value);
    else if (isBinary(value)) visit(value);
    else throw misfit(value, what);
  }
}

function misfit(value: unknown, what: string): ArgumentError {
  return new ArgumentError(`${show(value)} is not valid as ${what}`);
}
