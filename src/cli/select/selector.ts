import { BeamTermsError } from "../../base/errors.js";
import type { Term } from "../../terms/term.js";
import { parsePath, type SelectorStep } from "./path.js";
import { describeDeadEnd, follow, type Members, membersOf } from "./steps.js";

type Batches = AsyncIterable<Iterable<Term>> | Iterable<Iterable<Term>>;

export interface Selector {
  /** Whether it can find several parts in one term. */
  readonly isMany: boolean;
  /**
   * The parts of each term. A term in which the path leads nowhere gives none, and the error comes
   * after the last term: a log's first term is often a header, unlike all the rest.
   */
  inEach(batches: Batches): AsyncGenerator<Iterable<Term>>;
}

/** Throws if `path` is malformed. */
export function selectorOf(path: string): Selector {
  const steps = parsePath(path);
  const isMany = steps.some(({ kind }) => kind === "each");
  return {
    isMany,
    async *inEach(batches) {
      const misses = new Misses();
      function* partsOf(terms: Iterable<Term>): Generator<Term> {
        for (const term of terms) {
          // The parts are found twice, because a list of them could be as large as the term.
          const deadEnd = findDeadEnd(term, steps);
          misses.count(deadEnd);
          if (deadEnd === undefined) yield* walk(term, steps);
        }
      }
      for await (const terms of batches) yield partsOf(terms);
      misses.throwIfAny();
    },
  };
}

/** Describes where a path stopped. It is a function because only the first is ever shown. */
type DeadEnd = () => string;

/** A `[*]` that is being gone through. */
interface Loop {
  readonly members: Members;
  /** The position of the `[*]` among the steps. */
  readonly step: number;
  index: number;
}

/** Yields each part that the steps lead to, until one of them leads nowhere. */
function* walk(root: Term, steps: readonly SelectorStep[]): Generator<Term, DeadEnd | undefined> {
  const loops: Loop[] = [];
  let [term, at] = [root, 0];
  for (;;) {
    for (; at < steps.length && steps[at]!.kind !== "each"; at++) {
      const part = follow(term, steps[at]!);
      if (part === undefined) return deadEnd(term, steps, at, loops);
      term = part;
    }
    if (at === steps.length) yield term;
    else {
      const members = membersOf(term);
      if (members === undefined) return deadEnd(term, steps, at, loops);
      loops.push({ members, step: at, index: -1 });
    }
    const loop = advance(loops);
    if (loop === undefined) return undefined;
    [term, at] = [loop.members.terms[loop.index]!, loop.step + 1];
  }
}

/** Moves the innermost loop that has another member on to it. */
function advance(loops: Loop[]): Loop | undefined {
  for (let loop = loops.at(-1); loop !== undefined; loop = loops.at(-1)) {
    if (++loop.index < loop.members.terms.length) return loop;
    loops.pop();
  }
  return undefined;
}

function findDeadEnd(term: Term, steps: readonly SelectorStep[]): DeadEnd | undefined {
  const parts = walk(term, steps);
  for (;;) {
    const next = parts.next();
    if (next.done) return next.value;
  }
}

function deadEnd(
  term: Term,
  steps: readonly SelectorStep[],
  at: number,
  loops: readonly Loop[],
): DeadEnd {
  return () => {
    const way = steps.slice(0, at).map(({ text }) => text);
    for (const { members, step, index } of loops) way[step] = members.stepTo(index);
    return `$${way.join("")} ${describeDeadEnd(term, steps[at]!)}`;
  };
}

/** Counts the terms in which the path led nowhere, and remembers the first. */
class Misses {
  #terms = 0;
  #misses = 0;
  #first = { term: 0, text: "" };

  count(deadEnd: DeadEnd | undefined): void {
    this.#terms++;
    if (deadEnd === undefined || ++this.#misses > 1) return;
    this.#first = { term: this.#terms, text: deadEnd() };
  }

  throwIfAny(): void {
    if (this.#misses === 0) return;
    const { term, text } = this.#first;
    const extent =
      this.#terms > 1 ? ` in ${this.#misses} of ${this.#terms} terms. In term ${term}` : "";
    throw new BeamTermsError("no_such_path", `the path leads nowhere${extent}: ${text}`);
  }
}
