// Finds which elements two lists have in common, so that one insertion is one difference. The
// search is Myers's, in the `diff` package. It takes time in proportion to the square of the number
// of edits, so it is given as little as possible, and stopped when it has had its share.

import { diffArrays } from "diff";
import { type Gap, wholeLists } from "../../terms/paths.js";
import type { Term } from "../../terms/term.js";
import { Fingerprints } from "./fingerprints.js";

/** The most elements, in both lists together, between their first and last differences. */
const MAX_ALIGNED_ELEMENTS = 1_000_000;
/** The comparisons that all searches together may make: enough for about 3,000 edits. */
const COMPARISONS = 5_000_000;
/** Each list adds its own share, so that short ones are still aligned after a costly one. */
const COMPARISONS_PER_ELEMENT = 8;
/** In lists this long, the reader is told that nothing could be matched. */
const LONG_LIST = 1000;
/**
 * A comparison that fails deep inside an element is made again for each list around the fault. So
 * from this depth on, hashes are compared first. They cost more, but are remembered.
 */
const SHALLOW = 4;

type Same = (a: Term, b: Term) => boolean;

export interface Alignment {
  readonly gaps: readonly Gap[];
  /** Why the elements are compared by position, if the reader should know. */
  readonly excuse?: string;
}

const TOO_COSTLY = "aligning them would cost too much";
/** Thrown through the search to stop it, which has only limits on edits and on time. */
const SPENT = Symbol("no comparisons left");

/** Aligns the lists of one pair of terms. Limits count work, not time, so results never vary. */
export class Aligner {
  readonly #same: Same;
  readonly #fingerprints: Fingerprints;
  #comparisonsLeft = COMPARISONS;

  constructor(same: Same, isLoose: boolean) {
    this.#same = same;
    this.#fingerprints = new Fingerprints(isLoose);
  }

  /** `depth` is how many containers are around the lists. */
  align(left: readonly Term[], right: readonly Term[], depth = 0): Alignment {
    if (left.length <= 1 && right.length <= 1) return { gaps: [wholeLists(left, right)] };
    const middle = withoutCommonEnds(left, right, depth < SHALLOW ? this.#same : this.#sameByHash);
    const [leftCount, rightCount] = sizesOf(middle);
    if (leftCount * rightCount <= 1) return { gaps: [middle] };
    if (leftCount + rightCount > MAX_ALIGNED_ELEMENTS)
      return { gaps: [middle], excuse: TOO_COSTLY };

    const [leftIds, rightIds] = this.#identify(left, right, middle);
    const gaps = this.#search(leftIds, rightIds, middle);
    if (gaps === undefined) return { gaps: [middle], excuse: TOO_COSTLY };
    if (gaps.length === 1 && Math.min(leftCount, rightCount) >= LONG_LIST) {
      return { gaps, excuse: "no element between their first and last differences is in both" };
    }
    // Where values were changed in place, a search finds chance matches and a longer report.
    const moved = leftIds.reduce((count, id, i) => count + (id === rightIds[i] ? 0 : 1), 0);
    const aligned = gaps.reduce((count, gap) => count + Math.max(...sizesOf(gap)), 0);
    return { gaps: leftCount === rightCount && moved <= aligned ? [middle] : gaps };
  }

  readonly #sameByHash: Same = (a, b) =>
    this.#fingerprints.of(a) === this.#fingerprints.of(b) && this.#same(a, b);

  /** Numbers the elements in `middle`, so that those which are the same have the same number. */
  #identify(left: readonly Term[], right: readonly Term[], middle: Gap): [number[], number[]] {
    const terms = left
      .slice(middle.leftStart, middle.leftEnd)
      .concat(right.slice(middle.rightStart, middle.rightEnd));
    const hashes = terms.map((term) => this.#fingerprints.of(term));
    // An open-addressed table, at most half full, of each distinct term's first position.
    const table = new Array<number>(2 ** Math.ceil(Math.log2(2 * terms.length))).fill(-1);
    const mask = table.length - 1;
    const ids = hashes.map((hash, i) => {
      let slot = hash & mask;
      for (let first = table[slot]!; first !== -1; first = table[slot]!) {
        if (hashes[first] === hash && this.#same(terms[first] as Term, terms[i] as Term))
          return first;
        slot = (slot + 1) & mask;
      }
      table[slot] = i;
      return i;
    });
    const [leftCount] = sizesOf(middle);
    return [ids.slice(0, leftCount), ids.slice(leftCount)];
  }

  /** The gaps around a longest run of common elements, or `undefined` if that costs too much. */
  #search(leftIds: readonly number[], rightIds: readonly number[], middle: Gap): Gap[] | undefined {
    // An element that only one list has can match nothing, so the search need not see it.
    const left = positionsShared(leftIds, rightIds);
    const right = positionsShared(rightIds, leftIds);
    this.#comparisonsLeft += COMPARISONS_PER_ELEMENT * (leftIds.length + rightIds.length);
    const changes = this.#withinShare(left, right, (i, j) => leftIds[i] === rightIds[j]);
    if (changes === undefined) return undefined;

    const gaps: Gap[] = [];
    let { leftStart, rightStart } = middle;
    const endGap = (leftEnd: number, rightEnd: number): void => {
      if (leftEnd > leftStart || rightEnd > rightStart) {
        gaps.push({ leftStart, leftEnd, rightStart, rightEnd });
      }
      [leftStart, rightStart] = [leftEnd + 1, rightEnd + 1];
    };
    let [i, j] = [0, 0];
    for (const { count, added, removed } of changes) {
      for (let k = 0; k < count && !added && !removed; k++) {
        endGap(middle.leftStart + left[i + k]!, middle.rightStart + right[j + k]!);
      }
      if (!added) i += count;
      if (!removed) j += count;
    }
    endGap(middle.leftEnd, middle.rightEnd);
    return gaps;
  }

  #withinShare(
    left: number[],
    right: number[],
    isMatch: (i: number, j: number) => boolean,
  ): readonly Change[] | undefined {
    const comparator = (i: number, j: number): boolean => {
      if (this.#comparisonsLeft === 0) throw SPENT;
      this.#comparisonsLeft--;
      return isMatch(i, j);
    };
    try {
      return diffArrays(left, right, { comparator });
    } catch (error) {
      if (error !== SPENT) throw error;
      return undefined;
    }
  }
}

type Change = { readonly count: number; readonly added: boolean; readonly removed: boolean };

function withoutCommonEnds(left: readonly Term[], right: readonly Term[], same: Same): Gap {
  const shorter = Math.min(left.length, right.length);
  const isSame = (i: number, j: number): boolean =>
    left[i] === right[j] || same(left[i] as Term, right[j] as Term);
  let [start, leftEnd, rightEnd] = [0, left.length, right.length];
  while (start < shorter && isSame(start, start)) start++;
  while (leftEnd > start && rightEnd > start && isSame(leftEnd - 1, rightEnd - 1)) {
    leftEnd--;
    rightEnd--;
  }
  return { leftStart: start, leftEnd, rightStart: start, rightEnd };
}

function sizesOf(gap: Gap): [left: number, right: number] {
  return [gap.leftEnd - gap.leftStart, gap.rightEnd - gap.rightStart];
}

/** The positions in `ids` of the numbers that `others` has too. */
function positionsShared(ids: readonly number[], others: readonly number[]): number[] {
  const isInOthers = new Array<boolean>(ids.length + others.length).fill(false);
  for (const id of others) isInOthers[id] = true;
  const positions: number[] = [];
  for (let i = 0; i < ids.length; i++) if (isInOthers[ids[i]!]) positions.push(i);
  return positions;
}
