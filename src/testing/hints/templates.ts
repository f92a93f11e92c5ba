// A binary pattern such as `<<"#", digits::binary-size(6)>>`, or an interpolation such as
// `"#{name} (#{count})"`, shows the form of the texts that code deals in.

import { isCodePoint } from "../../base/utf8.js";
import { argsOf, type Syntax, walk } from "../../beam/syntax/tree.js";

/** Each part is fixed text, a gap of so many characters, or with `null` a gap of any length. */
export type Template = readonly (string | number | null)[];

const MAX_GAP = 64;

export function templateIn(node: Syntax): Template | undefined {
  const segments = argsOf(node, "<<>>") ?? [];
  return segments.length > 1 ? segments.map(partOf) : undefined;
}

function partOf(segment: Syntax): Template[number] {
  const [value = segment, ...specifiers] = argsOf(segment, "::") ?? [];
  const constant = value.kind === "literal" ? value.value : undefined;
  if (typeof constant === "string") return constant;
  if (Number.isInteger(constant) && isCodePoint(Number(constant)))
    return String.fromCodePoint(Number(constant));
  let isBinary = false;
  let size: number | null = null;
  for (const specifier of specifiers) {
    walk(specifier, (node) => {
      if (node.kind === "variable") isBinary ||= node.name === "binary" || node.name === "bytes";
      if (node.kind === "literal" && typeof node.value === "number")
        size = Math.min(node.value, MAX_GAP);
    });
  }
  return isBinary ? size : 1;
}
