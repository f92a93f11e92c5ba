/** The line and column of `index`, both counting from 1. */
export function positionOf(text: string, index: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf("\n"); at !== -1 && at < index; at = text.indexOf("\n", start)) {
    line++;
    start = at + 1;
  }
  return { line, column: index - start + 1 };
}
