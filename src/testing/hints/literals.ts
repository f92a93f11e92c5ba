// The constants that code compares its inputs with. A random input almost never meets one.

import { atomIn, type Syntax, walk } from "../../beam/syntax/tree.js";
import { atom, STRUCT_KEY } from "../../terms/atom.js";
import { isAtom, isFloat, isInteger, isStruct } from "../../terms/guards.js";
import { toText } from "../../terms/iodata.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { compareStrict, strictEqual } from "../../terms/order.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { type Rng, times } from "../arbitraries/rng.js";
import { constantOf, isKnown } from "./constants.js";
import { type Template, templateIn } from "./templates.js";

/** Values in groups, such as those of one function, so that a long table does not drown the rest. */
export class Pool<T extends Term> {
  readonly #groups: T[][] = [];
  readonly #groupOf = new Map<T, T[]>();

  get isEmpty(): boolean {
    return this.#groups.length === 0;
  }

  /** They are sorted because a map in the code has another order each time that it is compiled. */
  add(values: readonly T[]): void {
    const sorted = values.toSorted(compareStrict);
    const group = sorted.filter((value, i) => i === 0 || !strictEqual(value, sorted[i - 1] as T));
    if (group.length > 1) for (const value of group) this.#groupOf.set(value, group);
    this.#groups.push(...times(Math.ceil(Math.sqrt(group.length)), () => group));
  }

  pick(rng: Rng): T | undefined {
    return this.isEmpty ? undefined : rng.pick(rng.pick(this.#groups));
  }

  /** A value from a group that has `value`, such as another unit from a table of units. */
  sibling(rng: Rng, value: T): T | undefined {
    const group = this.#groupOf.get(value);
    return group && rng.pick(group);
  }
}

/** Longer text is a template or a table, and no input. */
const MAX_TEXT_LENGTH = 300;

export class Literals {
  readonly integers: Pool<number | bigint> = new Pool();
  readonly floats: Pool<Term> = new Pool();
  readonly atoms: Pool<AnyAtom> = new Pool();
  /** The code's strings, which are often only pieces of an input. */
  readonly texts: Pool<string> = new Pool();
  /** The strings in doctests, which are whole inputs or results. */
  readonly shownTexts: Pool<string> = new Pool();
  /** The source of each regular expression. */
  readonly regexes: Pool<string> = new Pool();
  readonly templates: Pool<Template> = new Pool();
  /** Such as dates and decimals. */
  readonly structs: Pool<TermMap> = new Pool();

  /** Adds one group: the constants of a function's clauses, or with `areShown` of doctests. */
  add(roots: readonly Syntax[], areShown = false): void {
    const terms: Term[] = [];
    const regexes: string[] = [];
    const templates: Template[] = [];
    for (const root of roots) {
      walk(root, (node) => {
        const template = templateIn(node);
        if (template !== undefined) templates.push(template);
        return collect(node, terms, regexes);
      });
    }
    this.templates.add(templates);
    this.addTerms(terms, areShown);
    this.regexes.add(regexes);
  }

  addTerms(terms: readonly Term[], areShown = false): void {
    const texts = terms.filter((term) => typeof term === "string");
    this.integers.add(terms.filter(isInteger));
    this.floats.add(terms.filter(isFloat));
    this.atoms.add(terms.filter(isAtom).filter((one) => typeof one === "object" && one !== null));
    (areShown ? this.shownTexts : this.texts).add(
      texts.filter(({ length }) => length > 0 && length <= MAX_TEXT_LENGTH),
    );
    this.structs.add(terms.filter((term) => isStruct(term) && isKnown(term)) as TermMap[]);
  }
}

/** Notes what one node is, and says whether its parts are worth a look. */
function collect(node: Syntax, terms: Term[], regexes: string[]): boolean {
  if (isRaise(node) || isStructName(node)) return false;
  const constant = isMapOrScalar(node) ? constantOf(node) : undefined;
  const regex = isStruct(constant, "Regex") ? constant.get(atom("source")) : regexIn(node);
  if (typeof regex === "string") regexes.push(regex);
  else if (Array.isArray(constant)) for (const point of constant) terms.push(point);
  else if (constant !== undefined && isKnown(constant)) terms.push(constant);
  return typeof regex !== "string";
}

function isMapOrScalar(node: Syntax): boolean {
  return node.kind === "form" ? node.name === "%{}" : node.kind !== "clause";
}

/** The words of an error are no input. */
export function isRaise(node: Syntax): boolean {
  return node.kind === "call" && node.name === "error" && (node.module ?? "erlang") === "erlang";
}

function isStructName(node: Syntax): boolean {
  return node.kind === "form" && node.name === "{}" && atomIn(node.args[0]) === STRUCT_KEY.name;
}

/** The source that a call of `Regex.compile!` or of Erlang's `re` is given. */
function regexIn(node: Syntax): Term | undefined {
  if (node.kind !== "call") return undefined;
  const compiles = node.name.startsWith("compile");
  if (node.module !== "re" && !(node.module === "Elixir.Regex" && compiles)) return undefined;
  const given = node.args[compiles ? 0 : 1];
  const source = given && constantOf(given);
  const isCharlist = given?.kind === "literal" && Array.isArray(source);
  return isCharlist ? toText(source) : source;
}
