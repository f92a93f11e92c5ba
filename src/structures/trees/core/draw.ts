import { ArgumentError } from "../../../base/errors.js";
import { printFlat } from "../../../terms/print/flat.js";
import type { Link } from "./node.js";
import { foldUp } from "./walk.js";

/**
 * The limit on a drawing's area. Every row is padded to the full width, so the area of a deep tree
 * grows with the square of its size.
 */
const MAX_CHARACTERS = 2 ** 24;

/** The rectangle that a subtree fills. Its label is centred on the column `anchor`. */
interface Box {
  readonly label: string;
  readonly width: number;
  readonly rows: number;
  readonly anchor: number;
  readonly children?: readonly [Box, Box];
}

const EMPTY: Box = { label: " ", width: 1, rows: 1, anchor: 0 };

/** Draws a tree's keys as `AVLTree.view` does in Elixir's avl_tree library. */
export function draw(root: Link<unknown, unknown>): string {
  const whole = foldUp(root, EMPTY, (node, left, right) => boxOf(printFlat(node.key), left, right));
  if (whole.width * whole.rows > MAX_CHARACTERS) {
    const needed = `${whole.rows} rows of ${whole.width} characters`;
    throw new ArgumentError(
      `the drawing would take ${needed}, and the limit is ${MAX_CHARACTERS} in all`,
      "too_large",
    );
  }
  const lines: string[] = [];
  let level = [{ box: whole, column: whole.anchor }];
  while (level.length > 0) {
    const labels = new Line();
    const forks = new Line();
    const below = [];
    for (const { box, column } of level) {
      labels.write(column - (widthOf(box.label) >> 1), box.label);
      if (box.children === undefined) continue;
      const [left, right] = box.children;
      const leftArm = left.width - left.anchor - 1;
      forks.write(column - leftArm - 1, `┌${"─".repeat(leftArm)}┴${"─".repeat(right.anchor)}┐`);
      below.push({ box: left, column: column - leftArm - 1 });
      below.push({ box: right, column: column + right.anchor + 1 });
    }
    lines.push(labels.padded(whole.width));
    if (below.length > 0) lines.push(forks.padded(whole.width));
    level = below;
  }
  return lines.join("\n");
}

function boxOf(label: string, left: Box, right: Box): Box {
  const width = widthOf(label);
  const half = width >> 1;
  if (left === EMPTY && right === EMPTY) return { label, width, rows: 1, anchor: half };
  const anchor = Math.max(left.width, half);
  return {
    label,
    width: anchor + Math.max(1 + right.width, width - half),
    rows: 2 + Math.max(left.rows, right.rows),
    anchor,
    children: [left, right],
  };
}

/** The width of `text` in columns: one for each code point, and none for combining marks. */
function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "")].length;
}

/** A row that is written from left to right. */
class Line {
  #text = "";
  #width = 0;

  write(column: number, text: string): void {
    this.#text = this.padded(column) + text;
    this.#width = column + widthOf(text);
  }

  padded(width: number): string {
    return this.#text + " ".repeat(width - this.#width);
  }
}
