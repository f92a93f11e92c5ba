import type { ParseCode } from "../base/error-codes.js";
import { ParseError } from "../base/errors.js";

const NEWLINE = 0x0a;
const EXCERPT_RADIUS = 60;
const UNSEEN = /[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/gu;

interface Position {
  readonly line: number;
  readonly column: number;
  readonly lineStart: number;
}

/** The line and column of `offset`. Both count from 1, the column in code points. */
export function positionOf(text: string, offset: number): Position {
  let line = 1;
  let column = 1;
  let lineStart = 0;
  for (let i = 0; i < offset; i++) {
    const code = text.codePointAt(i)!;
    column++;
    if (code > 0xffff) i++;
    if (code !== NEWLINE) continue;
    line++;
    column = 1;
    lineStart = i + 1;
  }
  return { line, column, lineStart };
}

/** An error that gives the line and column of `offset`, and shows the line. */
export function parseError(
  text: string,
  offset: number,
  reason: string,
  code: ParseCode,
): ParseError {
  const { line, column, lineStart } = positionOf(text, offset);
  const place = `(at line ${line}, column ${column})`;
  return new ParseError(
    code,
    line,
    column,
    `${reason} ${place}\n${excerpt(text, lineStart, offset)}`,
  );
}

function excerpt(text: string, lineStart: number, offset: number): string {
  const from = Math.max(lineStart, offset - EXCERPT_RADIUS);
  const before = (from > lineStart ? "…" : "") + visible(text.slice(from, offset));
  const rest = text.slice(offset, offset + EXCERPT_RADIUS + 1).split("\n", 1)[0]!;
  const after = visible(rest.slice(0, EXCERPT_RADIUS)) + (rest.length > EXCERPT_RADIUS ? "…" : "");
  return `  ${before}${after}\n  ${" ".repeat([...before].length)}^`;
}

/**
 * Replaces control, invisible and unusual space characters, so that printing the text cannot move a
 * terminal's cursor or reverse the direction of the line.
 */
export function visible(text: string): string {
  return text.replace(UNSEEN, (found) => (found === " " || found === "\t" ? " " : "\ufffd"));
}
