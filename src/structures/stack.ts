// A persistent singly linked list, as the BEAM's lists are. Versions share their tails.

export type Stack<T> = { readonly top: T; readonly rest: Stack<T>; readonly size: number } | null;

export function sizeOf(stack: Stack<unknown>): number {
  return stack === null ? 0 : stack.size;
}

export function push<T>(stack: Stack<T>, top: T): Stack<T> {
  return { top, rest: stack, size: sizeOf(stack) + 1 };
}

/** The stack that has `items`, the first of them on top, above those of `bottom`. */
export function stackOf<T>(items: readonly T[], bottom: Stack<T> = null): Stack<T> {
  return items.reduceRight(push, bottom);
}

/** The items from the top down. */
export function itemsIn<T>(stack: Stack<T>): T[] {
  const items: T[] = [];
  for (let cell = stack; cell !== null; cell = cell.rest) items.push(cell.top);
  return items;
}
