// From the uses that the first pass noted of an argument to what the function asks of it. The uses
// in one branch must all hold, and of the branches of a fork any one may be taken.

import type { Branch, Fork, Input, KeysUse, Strength, Use } from "../values/input.js";
import {
  isAtomKey,
  isTextKey,
  type Key,
  type Member,
  type Value,
  valuesIn,
} from "../values/value.js";
import {
  anyOf,
  both,
  type Demand,
  demandsIn,
  ESCAPED,
  type Option,
  type Trait,
  UNUSED,
  type Wanted,
  weakened,
} from "./demand.js";

/** What the uses of one input put in a branch. */
interface Visit {
  readonly uses: Use[];
  readonly forks: Set<Fork>;
}

/** A demand with more options than this is dropped, since it can double with each `case`. */
const MAX_WEIGHT = 2000;

export class Solver {
  readonly #solved = new Map<Input, Demand | undefined>();
  readonly #weights = new Map<Demand, number>();

  /** What is asked of a value's inputs, along with its other members. */
  demandOf(value: Value, strength: Strength): Demand {
    return anyOf(value.flatMap((member) => this.#member(member, strength)));
  }

  #member(member: Member, strength: Strength): Demand {
    const inner = (part: Value): Demand => this.demandOf(part, strength);
    switch (member.kind) {
      case "input":
        return this.#input(member) ?? UNUSED;
      case "unknown":
      case "fun":
        return ESCAPED;
      case "tuple":
        return [{ kind: "tuple", parts: member.elements.map(inner), strength }];
      case "list":
      case "set":
        if (member.declared !== undefined) return [{ kind: "one", member, strength }];
        return [{ kind: member.kind, parts: [inner(valuesIn(member).flat())], strength }];
      case "struct": {
        const fields = new Map([...member.fields].map(([name, value]) => [name, inner(value)]));
        return [{ kind: "struct", shape: member.shape, fields, strength }];
      }
      default:
        return [{ kind: "one", member, strength }];
    }
  }

  /** It gives `undefined` for an input that nothing uses. */
  #input(input: Input): Demand | undefined {
    if (this.#solved.has(input)) return this.#solved.get(input);
    this.#solved.set(input, undefined);
    const { visits, root, home } = visitsOf(input);
    const inBranch = (branch: Branch): Demand | undefined => {
      const { uses = [], forks = [] } = visits.get(branch) ?? {};
      return allOf([...uses.map((use) => this.#use(use)), ...[...forks].map(inFork)]);
    };
    const inFork = (fork: Fork): Demand | undefined => {
      // An input does not exist in the branches beside those that lead to where it was made.
      const own = home.get(fork);
      const demands = (own ? [own] : fork.branches).map(inBranch);
      const made = demands.filter((demand) => demand !== undefined);
      if (made.length === 0) return undefined;
      return made.length < demands.length ? weakened(anyOf(made.flat())) : anyOf(made.flat());
    };
    const whole = inBranch(root);
    const demand = whole !== undefined && this.#weigh(whole) > MAX_WEIGHT ? ESCAPED : whole;
    this.#solved.set(input, demand);
    return demand;
  }

  /** How many options a demand has, at any depth. */
  #weigh(demand: Demand): number {
    let weight = this.#weights.get(demand);
    if (weight !== undefined) return weight;
    weight = demand.length;
    for (const inner of demand.flatMap(demandsIn)) weight += this.#weigh(inner);
    this.#weights.set(demand, weight);
    return weight;
  }

  #use(use: Use): Demand | undefined {
    switch (use.kind) {
      case "escapes":
        return ESCAPED;
      case "flows":
        return this.#input(use.input);
      case "copied":
        return this.#input(use.input)?.map((option) => withoutKeys(option, use.keys));
      case "is":
        return this.demandOf(use.value, use.strength);
      case "keys":
        return this.#keys(use);
    }
  }

  #keys({ containers, entries, how }: KeysUse): Demand {
    const isRead = how !== "cast" && how !== "written";
    const traits: Trait[] = how === "cast" ? ["cast"] : [...entries.keys()].map(kindOfKey);
    if (isRead && how !== "taken" && entries.size > 0) traits.push("read");
    const wanted = new Map<string, Wanted>();
    for (const [key, value] of how === "written" ? [] : entries) {
      wanted.set(key.slice(1), {
        demand: this.demandOf(value, "should"),
        isRequired: how === "required",
        needsAtom: isRead && isAtomKey(key),
      });
    }
    return [{ kind: "keyed", containers, entries: wanted, traits, strength: "must" }];
  }
}

function withoutKeys(option: Option, keys: readonly Key[]): Option {
  if (option.kind !== "keyed") return option;
  const kept = [...option.entries].filter(([name]) => !keys.includes(`:${name}`));
  return { ...option, entries: new Map(kept) };
}

function kindOfKey(key: Key): Trait {
  if (isAtomKey(key)) return "atom";
  return isTextKey(key) ? "string" : "integer";
}

function allOf(demands: readonly (Demand | undefined)[]): Demand | undefined {
  const [first, ...others] = demands.filter((demand) => demand !== undefined);
  return first && others.reduce(both, first);
}

/**
 * The part of the tree that an input's uses touch. `root` is the innermost branch that holds them all,
 * and `home` has the branch in each fork that leads from there to where the input was made.
 */
function visitsOf({ uses, origin }: Input): {
  visits: Map<Branch, Visit>;
  root: Branch;
  home: Map<Fork, Branch>;
} {
  const visits = new Map<Branch, Visit>([[origin, { uses: [], forks: new Set() }]]);
  const home = new Map<Fork, Branch>();
  let root = origin;
  const visit = (branch: Branch): Visit => {
    while (!visits.has(branch) && branch.depth <= root.depth) {
      const fork = root.fork!;
      home.set(fork, root);
      root = fork.parent;
      visits.set(root, { uses: [], forks: new Set([fork]) });
    }
    if (!visits.has(branch)) {
      visit(branch.fork!.parent).forks.add(branch.fork!);
      visits.set(branch, { uses: [], forks: new Set() });
    }
    return visits.get(branch)!;
  };
  for (const { branch, use } of uses) visit(branch).uses.push(use);
  return { visits, root, home };
}
