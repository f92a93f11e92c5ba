// The greedy algorithm of Myers's "An O(ND) Difference Algorithm and Its Variations" (1986). Two
// lists have many shortest edit scripts, so the rules for a tie are those that give Elixir's.

import { assertListLength } from "../../structures/progression.js";
import { type Atom, atom } from "../../terms/atom.js";
import { Tuple } from "../../terms/tuple.js";

type Kind = "eq" | "ins" | "del";

/** Elements that both lists have, that only the second has, or that only the first has. */
export type Edit<T> = Tuple<readonly [Atom<"eq"> | Atom<"ins"> | Atom<"del">, T[]]>;
/** What stands for one element of each list, where a callback has told how they differ. */
export type NestedEdit<Script> = Tuple<readonly [Atom<"diff">, Script]>;

/** Edits of one kind in a row, linked to those before them. Paths share their beginnings. */
interface Run {
  readonly kind: Kind | "diff";
  readonly length: number;
  readonly script: unknown;
  readonly before: Run | undefined;
}

/**
 * A way through the two lists that has used `i` elements of the first and `j` of the second. Elixir
 * also counts a deletion that finds the first list used up, so `i` can pass that list's length.
 */
interface Path {
  readonly i: number;
  readonly j: number;
  readonly last: Run | undefined;
}

/**
 * The edits that turn `a` into `b`, as `List.myers_difference` gives them. Where two elements are
 * not the `same`, `nested` may give a script for the pair, or else `undefined`.
 */
export function myersDifference<T>(
  caller: string,
  a: readonly T[],
  b: readonly T[],
  same: (x: T, y: T) => boolean,
): Edit<T>[];
export function myersDifference<T, Script>(
  caller: string,
  a: readonly T[],
  b: readonly T[],
  same: (x: T, y: T) => boolean,
  nested: ((x: T, y: T) => Script | undefined) | undefined,
): (Edit<T> | NestedEdit<Script>)[];
export function myersDifference<T>(
  caller: string,
  a: readonly T[],
  b: readonly T[],
  same: (x: T, y: T) => boolean,
  nested?: (x: T, y: T) => unknown,
): Tuple<readonly [Atom, unknown]>[] {
  assertListLength(caller, "the two inputs together", a.length + b.length);

  function edited({ i, j, last }: Path, kind: "ins" | "del"): Path {
    const script = i < a.length && j < b.length ? nested?.(a[i] as T, b[j] as T) : undefined;
    if (script !== undefined) {
      return { i: i + 1, j: j + 1, last: { kind: "diff", length: 1, script, before: last } };
    }
    if (kind === "del") return { i: i + 1, j, last: i < a.length ? longer(last, kind, 1) : last };
    return j < b.length ? { i, j: j + 1, last: longer(last, kind, 1) } : { i, j, last };
  }

  function pastEquals(path: Path): Path {
    let { i, j } = path;
    for (; i < a.length && j < b.length && same(a[i] as T, b[j] as T); j++) i++;
    return i === path.i ? path : { i, j, last: longer(path.last, "eq", i - path.i) };
  }

  const isDone = (path: Path): boolean => path.i >= a.length && path.j >= b.length;

  // Each round allows one more edit, and keeps the path that gets furthest along each diagonal.
  let paths = [pastEquals({ i: 0, j: 0, last: undefined })];
  while (!isDone(paths.at(-1)!)) {
    const next: Path[] = [];
    for (let k = 0; k <= paths.length; k++) {
      const left = k === 0 ? undefined : paths[k - 1];
      const right = paths[k];
      const inserts = left !== undefined && (right === undefined || left.i > right.i);
      next.push(pastEquals(inserts ? edited(left, "ins") : edited(right!, "del")));
      if (isDone(next[k]!)) break;
    }
    paths = next;
  }
  return scriptOf(a, b, same, paths.at(-1)!.last);
}

function longer(last: Run | undefined, kind: Kind, length: number): Run {
  return last?.kind === kind
    ? { kind, length: last.length + length, script: undefined, before: last.before }
    : { kind, length, script: undefined, before: last };
}

/** An edit that is being put together from its end, so its elements are in reverse. */
interface Piece<T> {
  readonly kind: Run["kind"];
  readonly reversed: T[];
  readonly script: unknown;
}

function scriptOf<T>(
  a: readonly T[],
  b: readonly T[],
  same: (x: T, y: T) => boolean,
  last: Run | undefined,
): Tuple<readonly [Atom, unknown]>[] {
  const pieces: Piece<T>[] = [];
  let [i, j] = [a.length, b.length];
  for (let run = last; run !== undefined; run = run.before) {
    const { kind, length, script } = run;
    if (kind === "ins" || kind === "del") joinEquals(pieces, same);
    if (kind === "diff" || pieces.at(-1)?.kind !== kind)
      pieces.push({ kind, reversed: [], script });
    const { reversed } = pieces.at(-1)!;
    for (let n = 1; n <= length; n++) reversed.push((kind === "ins" ? b[j - n] : a[i - n]) as T);
    if (kind !== "ins") i -= length;
    if (kind !== "del") j -= length;
  }
  return pieces.reverse().map(({ kind, reversed, script }) => {
    return new Tuple([atom(kind), kind === "diff" ? script : reversed.reverse()] as const);
  });
}

/** Rewrites `eq: x, ins: x, eq: y` as `ins: x, eq: x ++ y`, which has one edit fewer. */
function joinEquals<T>(pieces: Piece<T>[], same: (x: T, y: T) => boolean): void {
  const [after, inserted, kept] = [pieces.at(-3), pieces.at(-2), pieces.at(-1)];
  if (after?.kind !== "eq" || inserted?.kind !== "ins" || kept?.kind !== "eq") return;
  if (inserted.reversed.length !== kept.reversed.length) return;
  if (!kept.reversed.every((element, n) => same(element, inserted.reversed[n] as T))) return;
  for (const element of kept.reversed) after.reversed.push(element);
  pieces.pop();
}
