import { isFloat, isMap, isProperList, isTuple } from "../../terms/guards.js";
import { ImproperList } from "../../terms/improper-list.js";
import { keyHash } from "../../terms/map/key-hash.js";
import { canNest } from "../../terms/parts.js";
import type { Term } from "../../terms/term.js";

/** A container is remembered if hashing it again would take this many steps. */
const WORTH_REMEMBERING = 64;
/** Hashing this many characters or bytes counts as one step. */
const BYTES_PER_STEP = 8;
const GOLDEN_RATIO = 0x9e3779b1;

/** Keeps containers of different types apart. */
const Mark = { list: 1, tuple: 2, improperList: 3, map: 4 } as const;

/** A container that is being hashed. */
interface Frame {
  readonly container: object;
  readonly children: readonly Term[];
  next: number;
  hash: number;
  /** The work on it so far, without that on children that are now remembered. */
  steps: number;
}

/**
 * Hashes of terms, on which those that `diff` finds the same agree. Each list is aligned by the
 * hashes of its elements, and so are the lists inside those. With `keyHash` alone, a term would be
 * hashed again for every list around it, which takes quadratic time in a deep one.
 */
export class Fingerprints {
  readonly #isLoose: boolean;
  readonly #remembered = new Map<object, number>();

  constructor(isLoose: boolean) {
    this.#isLoose = isLoose;
  }

  of(root: Term): number {
    const open: Frame[] = [];
    let hash = this.#enter(root, open);
    while (open.length > 0) {
      const frame = open[open.length - 1]!;
      if (hash !== undefined) frame.hash = mix(frame.hash, hash);
      if (frame.next === frame.children.length) hash = this.#leave(open);
      else {
        const child = frame.children[frame.next++] as Term;
        frame.steps += stepsFor(child);
        hash = this.#enter(child, open);
      }
    }
    return hash!;
  }

  /** The hash of `term` if that needs no walk. Otherwise it opens a frame for the term. */
  #enter(term: Term, open: Frame[]): number | undefined {
    if (!canNest(term)) return keyHash(this.#isLoose ? asInteger(term) : term);
    const known = this.#remembered.get(term as object);
    if (known !== undefined) return known;
    const frame = frameFor(term);
    if (frame === undefined) return keyHash(term);
    open.push(frame);
    return undefined;
  }

  #leave(open: Frame[]): number {
    const { container, hash, steps } = open.pop()!;
    if (steps >= WORTH_REMEMBERING) this.#remembered.set(container, hash);
    else if (open.length > 0) open[open.length - 1]!.steps += steps;
    return hash;
  }
}

/** A frame for the containers that `diff` enters. */
function frameFor(term: Term): Frame | undefined {
  if (isProperList(term)) return frameOf(term, Mark.list, term);
  if (isTuple(term)) return frameOf(term, Mark.tuple, term.elements);
  if (term instanceof ImproperList) {
    return frameOf(term, Mark.improperList, [term.elements, term.tail]);
  }
  if (!isMap(term)) return undefined;
  const { keys, values } = term.ordered();
  const frame = frameOf(term, Mark.map, values as readonly Term[]);
  // Keys are compared strictly, also under `==`.
  for (const key of keys) {
    frame.hash = mix(frame.hash, keyHash(key));
    frame.steps += canNest(key) ? WORTH_REMEMBERING : stepsFor(key);
  }
  return frame;
}

function frameOf(container: object, mark: number, children: readonly Term[]): Frame {
  // `keyHash` has a secret seed, so nobody can make terms that collide.
  return { container, children, next: 0, hash: mix(keyHash(children.length), mark), steps: 0 };
}

/** About how long a child takes to hash, apart from the children of its own that get a frame. */
function stepsFor(term: Term): number {
  if (typeof term === "string" || term instanceof Uint8Array) {
    return 1 + Math.floor(term.length / BYTES_PER_STEP);
  }
  if (typeof term === "bigint") return BigInt.asIntN(128, term) === term ? 1 : WORTH_REMEMBERING;
  const type = (term as { readonly termType?: string } | null)?.termType;
  const isUnbounded = type === "bitstring" || type === "localFun" || type === "nativeRecord";
  return isUnbounded ? WORTH_REMEMBERING : 1;
}

/** Under `==`, a whole float is the same as its integer. */
function asInteger(term: Term): Term {
  return isFloat(term) && Number.isInteger(Number(term)) ? BigInt(Number(term)) : term;
}

function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, GOLDEN_RATIO);
  return (Math.imul(product ^ (product >>> 15), GOLDEN_RATIO) + hash) | 0;
}
