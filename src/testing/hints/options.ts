// The keys that code looks up in a keyword list or a map, each with the type of its values. A spec
// says only `keyword()` or `map()`, and a random key is never one of these.

import { atomIn, type Call, pairsIn, type Syntax, walk } from "../../beam/syntax/tree.js";
import { union } from "../../schema/combinators.js";
import type { Description } from "../../schema/description.js";
import * as s from "../../schema/leaves.js";
import { descriptionOf, type Schema } from "../../schema/schema.js";
import { atomName, STRUCT_KEY } from "../../terms/atom.js";
import { isAtom, isInteger, isMap } from "../../terms/guards.js";
import { pairElements } from "../../terms/kind.js";
import { compareStrict } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { constantOf, isKnown } from "./constants.js";
import type { ShownCall } from "./doctests.js";
import { nodesOf, type Reach } from "./reach.js";
import { schemaLike } from "./shapes.js";
import { type Evidence, Uses } from "./uses.js";

export interface Option {
  readonly key: Term;
  /** Whether the code reads it as from a keyword list, and not only as from a map. */
  readonly isKeyword: boolean;
  /** Values that the code or a doctest names. */
  readonly samples: readonly Term[];
  readonly values: Description;
  /** Whether nothing shows its type, so that `values` may hold some that the code cannot take. */
  readonly isGuess: boolean;
}

interface Findings extends Evidence {
  isKeyword: boolean;
}

/** Which argument is the key and which the default, and where a tuple that it gives has the value. */
type Lookup = readonly [name: RegExp, key: number, fallback?: number | undefined, index?: number];

const LOOKUPS: readonly Lookup[] = [
  [/^Elixir\.(Keyword|Access|Map)\.get$/, 1, 2],
  [/^Elixir\.(Keyword|Access|Map)\.pop(_first|!)?$/, 1, 2, 0],
  [/^Elixir\.(Keyword|Access|Map)\.fetch$/, 1, undefined, 1],
  [/^Elixir\.(Keyword|Access|Map)\.(fetch!|get_lazy|get_values|has_key\?)$/, 1],
  [/^Elixir\.(Keyword|Map)\.put_new$/, 1, 2, -1],
  [/^(proplists\.get_value|maps\.get)$/, 0, 2],
  [/^(proplists\.get_bool|maps\.is_key|erlang\.is_map_key|erlang\.map_get)$/, 0],
  [/^(lists\.keyfind|maps\.find)$/, 0, undefined, 1],
];

/** The functions that take a literal of all the defaults. */
const WITH_DEFAULTS = /^(Elixir\.Keyword\.(validate!?|merge)|Elixir\.Enum\.into|maps\.merge)$/;

/** An option is a length or a precision far more often than an amount. */
const MAX_INTEGER = 100;

export function optionsOf(reach: Reach, shown: readonly ShownCall[]): Option[] {
  const survey = new Survey(reach);
  for (const definition of reach.definitions) {
    for (const node of nodesOf(definition)) survey.code(node);
  }
  for (const { args } of shown) survey.shown(args.at(-1));
  return [...survey.findings].map(optionOf).sort((a, b) => compareStrict(a.key, b.key));
}

class Survey {
  readonly findings = new Map<Term, Findings>();
  readonly #uses: Uses;
  readonly #targets: Reach["targets"];

  constructor(reach: Reach) {
    this.#uses = new Uses(reach);
    this.#targets = reach.targets;
  }

  code(node: Syntax): void {
    if (node.kind === "call") this.#call(node);
    if (node.kind === "clause") for (const pattern of node.patterns) this.#pattern(pattern);
    if (node.kind !== "form") return;
    if (node.name === "=" || node.name === "<-") this.#pattern(node.args[0]!);
    if (node.name === ".") this.#note(node.args[1], false, this.#uses.of(node, false));
  }

  /** A doctest's last argument, if that is a keyword list. */
  shown(list: Term | undefined): void {
    for (const pair of Array.isArray(list) ? list : []) {
      const [key, value] = pairElements(pair) ?? [];
      if (!isAtom(key) || value === undefined || !isKnown(value)) continue;
      // In a list that is data, a key says nothing of the code.
      this.findings.get(key)?.met.push(value);
    }
  }

  #call(node: Call): void {
    const name = `${node.module}.${node.name}`;
    const isKeyword = !/^(Elixir\.Map|maps|erlang)\./.test(name);
    const [, key, fallback, index] = LOOKUPS.find(([names]) => names.test(name)) ?? [];
    if (key !== undefined) {
      const evidence = this.#uses.of(node, false, index);
      if (node.name === "get_bool") evidence.needed.push(true);
      this.#note(node.args[key], isKeyword, evidence, node.args[fallback ?? -1]);
    }
    if (WITH_DEFAULTS.test(name)) this.#defaults(node.args, isKeyword);
    // Such as the call that `opts \\ [limit: 10]` makes.
    else if (this.#targets.has(node)) this.#defaults(node.args.filter(isList), true);
  }

  #defaults(args: readonly Syntax[], isKeyword: boolean): void {
    for (const arg of args) {
      for (const [key, value] of pairsIn(arg)) this.#note(key, isKeyword, undefined, value);
    }
  }

  /** A struct's fields are in its type, so only the patterns of plain maps and lists count. */
  #pattern(root: Syntax): void {
    walk(root, (node) => {
      const pairs = pairsIn(node);
      if (node.kind === "form" && node.name === "%") return false;
      if (pairs.some(([key]) => atomIn(key) === STRUCT_KEY.name)) return false;
      for (const [key, value] of pairs) this.#note(key, isList(node), this.#uses.of(value, true));
      return true;
    });
  }

  #note(
    node: Syntax | undefined,
    isKeyword: boolean,
    evidence?: Evidence,
    fallback?: Syntax,
  ): void {
    const key = node?.kind === "literal" ? node.value : undefined;
    if (key === undefined || !(isAtom(key) || typeof key === "string")) return;
    const found = this.findings.get(key) ?? {
      isKeyword,
      met: [],
      needed: [],
      likely: [],
      unknown: [],
    };
    this.findings.set(key, found);
    found.isKeyword ||= isKeyword;
    const value = fallback && constantOf(fallback);
    if (value !== undefined && isKnown(value)) found.met.push(value);
    for (const kind of ["met", "needed", "likely", "unknown"] as const)
      found[kind].push(...(evidence?.[kind] ?? []));
  }
}

function isList(node: Syntax): boolean {
  return node.kind === "form" && node.name === "[]";
}

function optionOf([key, findings]: readonly [Term, Findings]): Option {
  const samples = findings.met.toSorted(compareStrict);
  const models = modelsIn(findings, samples);
  const isGuess = models.length === 0;
  const schemas = schemasFor(isGuess ? [guessFor(key, samples)] : models);
  const values = descriptionOf(schemas.length === 1 ? schemas[0] : union(...schemas), "an option");
  return { key, isKeyword: findings.isKeyword, samples, values, isGuess };
}

/** `nil` is the default of any type, and an empty list says nothing of its elements. */
function showsType(sample: Term): boolean {
  if (Array.isArray(sample)) return sample.length > 0;
  return sample !== null && !(isMap(sample) && sample.size === 0);
}

/** Values of the types that the code shows it to take. */
function modelsIn({ needed, likely, unknown }: Findings, samples: readonly Term[]): Term[] {
  const telling = [...samples, ...needed].filter(showsType);
  if (telling.length > 0) return telling;
  if (likely.includes("a")) return ["a"];
  // `if limit, do: take(limit)` tests whether there is one, and does not make it a boolean.
  return unknown.length === 0 ? likely.slice(0, 1) : [];
}

const NAMES_A_NUMBER =
  /max|min|limit|count|size|length|width|digits|places|precision|depth|offset|timeout|step|page|_ms$/;

/** With nothing else to go by, the key's name says what its value is. */
function guessFor(key: Term, samples: readonly Term[]): Term {
  const name = typeof key === "string" ? key : atomName(key as never);
  if (samples.some(Array.isArray)) return ["a"];
  return name.endsWith("?") || (NAMES_A_NUMBER.test(name) ? 1 : "a");
}

/** An atom stands for itself alone, since the code knows what to do only with those that it names. */
function schemasFor(models: readonly Term[]): Schema<unknown>[] {
  const isName = (model: Term): boolean => isAtom(model) && typeof model !== "boolean";
  const names = new Set(models.filter(isName).map((model) => atomName(model as never)));
  const integers = models.filter(isInteger).map(Number);
  const others = new Set(models.filter((one) => !isName(one) && !isInteger(one)).map(schemaLike));
  const schemas = names.size === 0 ? [...others] : [...others, s.atom(...names)];
  if (integers.length === 0) return schemas;
  const max = Math.max(MAX_INTEGER, ...integers.map((integer) => 4 * Math.abs(integer)));
  const bound = BigInt(Math.min(max, Number.MAX_SAFE_INTEGER));
  return [
    s.integerIn({ min: integers.some((integer) => integer < 0) ? -bound : 0n, max: bound }),
    ...schemas,
  ];
}
