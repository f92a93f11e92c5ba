// The branches of a function's result, such as `{:ok, _}` and `:error`, and how often each was met.

import type { Outcome } from "../beam/outcome.js";
import type { Description } from "../schema/description.js";
import { expectedText } from "../schema/expected.js";
import { atom } from "../terms/atom.js";
import { isAtom, isTuple } from "../terms/guards.js";
import { typeOf } from "../terms/kind.js";
import { strictEqual } from "../terms/order.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { namesOf } from "./error-table.js";
import { accepts, fixedTerms } from "./schemas/terms.js";

interface Branch {
  readonly label: string;
  /** A fixed branch has one term. A tagged one has a fixed part, and an open one has none. */
  readonly kind: "fixed" | "tagged" | "open";
  has(term: Term): boolean;
}

/** A tuple's elements are split into their own branches only while that makes no more than this. */
const MAX_BRANCHES = 24;
/** Results that no spec names get labels of their own until there are this many. */
const MAX_LABELS = 64;

export class Outcomes {
  readonly counts: Map<string, number>;
  /** Whether a spec says that there is only one result. */
  readonly isConstant: boolean;
  readonly #branches: readonly Branch[];

  /** `results` has the schema for each arity, and is empty if there is no spec. */
  constructor(results: readonly Description[]) {
    this.#branches = [...new Set(results)].flatMap((result) => branchesOf(result, true));
    this.counts = new Map(this.#branches.map(({ label }) => [label, 0]));
    this.isConstant = this.counts.size === 1 && this.#branches[0]!.kind === "fixed";
  }

  add(outcome: Outcome): void {
    const label = this.labelOf(outcome);
    this.counts.set(label, (this.counts.get(label) ?? 0) + 1);
  }

  labelOf({ kind, value }: Outcome): string {
    const branch = kind === "return" ? this.#branches.find(({ has }) => has(value)) : undefined;
    if (branch !== undefined) return branch.label;
    const name = kind === "return" ? tagOf(value) : namesOf(value)[0];
    const label = kind === "return" || name === undefined ? name : `raises ${show(atom(name))}`;
    if (label !== undefined && (this.counts.size < MAX_LABELS || this.counts.has(label)))
      return label;
    return kind === "return" ? typeOf(value) : "raises";
  }
}

function tagOf(term: Term): string | undefined {
  if (isAtom(term)) return show(term);
  const [tag, ...rest] = isTuple(term) ? term.elements : [];
  return isAtom(tag) ? `{${[show(tag), ...rest.map(() => "_")].join(", ")}}` : undefined;
}

function branchesOf(description: Description, mayUnfold: boolean): Branch[] {
  const inner = (part: Description): Branch[] => branchesOf(part, mayUnfold);
  switch (description.kind) {
    case "leaf":
      return fixedTerms(description)?.map(fixed) ?? [open(description)];
    case "union":
      return description.members.flatMap(inner);
    case "nullable":
      return [fixed(description.absent), ...inner(description.inner)];
    case "tuple":
      return tuplesOf(description.elements.map(inner));
    case "tagged": {
      const { tag, fields } = description;
      if (fields.length === 0) return [fixed(tag)];
      return tuplesOf([[fixed(tag)], ...fields.map(({ value }) => inner(value))]);
    }
    case "case":
    case "marked":
    case "codec":
      return inner(description.inner);
    case "lazy":
      return mayUnfold ? branchesOf(description.resolve(), false) : [open(description)];
    case "list":
    case "map":
    case "mapSet":
    case "object":
    case "keyword":
    case "pattern":
    case "optional":
    case "association":
    case "redacted":
      return [open(description)];
  }
}

function fixed(value: Term): Branch {
  return { label: show(value), kind: "fixed", has: (term) => strictEqual(term, value) };
}

function open(description: Description): Branch {
  return {
    label: expectedText(description, "read"),
    kind: "open",
    has: (term) => accepts(description, term),
  };
}

const ANYTHING: Branch = { label: "_", kind: "open", has: () => true };

/** One branch for each way to choose among the elements' own. Their open ones count as one. */
function tuplesOf(elements: readonly (readonly Branch[])[]): Branch[] {
  let rows: Branch[][] = [[]];
  for (const branches of elements) {
    const named = branches.filter(({ kind }) => kind !== "open");
    const all = named.length < branches.length ? [...named, ANYTHING] : named;
    const choices = rows.length * all.length <= MAX_BRANCHES ? all : [ANYTHING];
    rows = rows.flatMap((row) => choices.map((choice) => [...row, choice]));
  }
  return rows.map((row) => ({
    label: `{${row.map(({ label }) => label).join(", ")}}`,
    kind: row.every(({ kind }) => kind === "fixed") ? "fixed" : "tagged",
    has: (term) =>
      isTuple(term) &&
      term.elements.length === row.length &&
      row.every(({ has }, i) => has(term.elements[i] as Term)),
  }));
}
