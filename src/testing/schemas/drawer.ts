// Draws terms that a schema reads. The terms come first, and the schema makes its values of them,
// so that the BEAM and the function under test get the same thing.

import type { Arbitrary } from "fast-check";
import { ArgumentError, showPath } from "../../base/errors.js";
import { buildMapSet } from "../../elixir-structs/build.js";
import type {
  AssociationDescription,
  CodecDescription,
  Description,
  Field,
  PatternDescription,
  SizeBounds,
} from "../../schema/description.js";
import { isLeaf } from "../../schema/description.js";
import { originalOf } from "../../schema/direct/engine.js";
import { NOT_LOADED_MODULE } from "../../schema/not-loaded.js";
import { atom } from "../../terms/atom.js";
import { charlist, struct } from "../../terms/builders.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { assemble, compound, type Drawn, generated, leaf, sequence } from "../arbitraries/drawn.js";
import { Rng, seededRandom } from "../arbitraries/rng.js";
import { leastDepth } from "./depth.js";
import { drawLeaf, leafKey } from "./leaf-table.js";
import * as leaves from "./leaves.js";
import { termFor } from "./pattern.js";
import { ABSENT, accepts, mapOf, mapOfEntries, pairsOf } from "./terms.js";

/** A user's arbitrary for a schema, and how its values become terms. */
export interface Generator {
  readonly arbitrary: Arbitrary<unknown>;
  toTerm(value: unknown): Term;
}

/** What the draws of one arbitrary share. */
export interface Plan {
  readonly generators: ReadonlyMap<Description, Generator>;
  /** The codecs and patterns that have been found to take enough of what is drawn for them. */
  readonly probed: WeakSet<Description>;
}

/** Once a value has this many parts, what is left of it is as small as it can be. */
const PARTS_BUDGET = 150;
/**
 * The levels of recursion beyond those that a schema needs. There are always some, because a codec
 * may refuse the smallest values.
 */
const EXTRA_DEPTH = { min: 2, max: 5 };
const USUAL_LENGTH = 5;
/** A map changes its order past 32 keys, and sorts change their method at about such lengths. */
const LENGTH_EDGES = [11, 33];
const ANY_SIZE: SizeBounds = { min: 0, max: Number.MAX_SAFE_INTEGER };
/** One part in this many repeats an earlier one of its kind, which makes ties and known keys. */
const REPEAT_LEAF = 4;
const REPEAT_OTHER = 12;
/** A codec is tried on this many values, and must take at least so many of them. */
const PROBES = 200;
const LEAST_ACCEPTED = 10;
/** Enough that a codec which passed that probe practically never refuses them all. */
const MAX_ATTEMPTS = 2000;

type Choice = (drawer: Drawer, depth: number) => Drawn;

/** Draws values that belong together, such as the arguments of one call, and so may share parts. */
export class Drawer {
  readonly #rng: Rng;
  readonly #plan: Plan;
  readonly #earlier = new Map<unknown, Drawn[]>();
  readonly #path: (string | number)[] = [];
  #isProbing = false;
  #subject = "";
  #partsLeft = 0;

  constructor(rng: Rng, plan: Plan) {
    this.#rng = rng;
    this.#plan = plan;
  }

  /** A term of the schema. `subject` names it in errors. */
  draw(description: Description, subject: string): Drawn<Term> {
    this.#subject = subject;
    this.#partsLeft = PARTS_BUDGET;
    const least = leastDepth(description);
    if (least === Number.POSITIVE_INFINITY && !this.#generatorOf(description)) {
      throw new ArgumentError(`cannot draw ${subject}: each of its values would contain another`);
    }
    return this.#part(
      description,
      least + this.#rng.between(EXTRA_DEPTH.min, EXTRA_DEPTH.max),
    ) as Drawn<Term>;
  }

  #generatorOf(description: Description): Generator | undefined {
    return this.#plan.generators.get(originalOf(description));
  }

  /** `depth` is how many more `lazy` schemas may be entered. */
  #part(description: Description, depth: number): Drawn {
    const rng = this.#rng;
    const generator = this.#generatorOf(description);
    const key = (!generator && description.kind === "leaf" && leafKey(description)) || description;
    const earlier = this.#earlier.get(key) ?? [];
    const repeats = rng.oneIn(key === description ? REPEAT_OTHER : REPEAT_LEAF);
    if (repeats && earlier.length > 0 && this.#partsLeft > 0) return rng.pick(earlier);
    this.#partsLeft--;
    const { value, parts, recipe } = generator
      ? generated(
          generator.arbitrary,
          generator.arbitrary.generate(rng.random, 2),
          generator.toTerm,
        )
      : this.#fresh(description, depth);
    const drawn = { value, parts, recipe: { ...recipe, origin: description } };
    this.#earlier.set(key, [...(this.#earlier.get(key) ?? []), drawn]);
    return drawn;
  }

  #at(step: string | number, description: Description, depth: number): Drawn {
    this.#path.push(step);
    const drawn = this.#part(description, depth);
    this.#path.pop();
    return drawn;
  }

  #fresh(description: Description, depth: number): Drawn {
    switch (description.kind) {
      case "leaf":
        return drawLeaf(this.#rng, description);
      case "list":
        return this.#list(description.element, depth, ANY_SIZE);
      case "tuple": {
        const parts = description.elements.map((element, i) => this.#at(i, element, depth));
        return compound(parts, (terms) => new Tuple(terms));
      }
      case "map":
        return this.#accepted(description, () =>
          this.#map(description.key, description.value, depth),
        );
      case "mapSet":
        return this.#accepted(description, () => this.#mapSet(description.member, depth));
      case "object":
        return compound(this.#fields(description.fields, depth), (row) => mapOf(description, row));
      case "keyword":
        return compound(this.#fields(description.fields, depth), (row) =>
          pairsOf(description, row),
        );
      case "tagged": {
        const { tag, fields } = description;
        if (fields.length === 0) return leaf(tag);
        return compound(this.#fields(fields, depth), (row) => new Tuple([tag, ...row]));
      }
      case "pattern":
        return this.#filtered(description, (drawer) => drawer.#pattern(description, depth));
      case "optional":
        return this.#orElse(ABSENT, description.inner, depth);
      case "nullable":
        return this.#orElse(description.absent, description.inner, depth);
      case "association":
        return this.#orElse(this.#notLoaded(description), description.inner, depth);
      case "union":
        return this.#union(description.members, depth);
      case "redacted":
      case "case":
      case "marked":
        return wrapped(this.#part(description.inner, depth));
      case "lazy":
        return wrapped(this.#part(description.resolve(), depth - 1));
      case "codec":
        return this.#codec(description, depth);
    }
  }

  /** Whether there is room for a part that could be left out. */
  #hasRoomFor(description: Description, depth: number): boolean {
    return this.#partsLeft > 0 && leastDepth(description) <= depth;
  }

  #length(element: Description, depth: number, size: SizeBounds): number {
    if (!this.#hasRoomFor(element, depth)) return size.min;
    return leaves.lengthWithin(this.#rng, size, this.#rng.length(USUAL_LENGTH, LENGTH_EDGES, 25));
  }

  #list(element: Description, depth: number, size: SizeBounds): Drawn {
    const length = this.#length(element, depth, size);
    const elements = Array.from({ length }, (_, i) => this.#at(i, element, depth));
    return sequence(elements, (terms) => terms, size.min);
  }

  #map(key: Description, value: Description, depth: number): Drawn {
    const keys = this.#hasRoomFor(value, depth) ? this.#distinct(key, depth) : [];
    const entries = keys.map((one) => compound([one, this.#part(value, depth)], (pair) => pair));
    return sequence(entries, mapOfEntries);
  }

  #mapSet(member: Description, depth: number): Drawn {
    return sequence(this.#distinct(member, depth), (members) =>
      buildMapSet(mapOfEntries(members.map((term) => [term, []]))),
    );
  }

  /** Keys for a map. One that comes twice is drawn again, or no map would be as large as was meant. */
  #distinct(key: Description, depth: number): Drawn[] {
    const length = this.#length(key, depth, ANY_SIZE);
    const keys: Drawn[] = [];
    for (let tries = 0; keys.length < length && tries < 2 * length; tries++) {
      const drawn = this.#part(key, depth);
      if (!keys.some(({ value }) => strictEqual(value as Term, drawn.value as Term)))
        keys.push(drawn);
    }
    return keys;
  }

  #fields(fields: readonly Field[], depth: number): Drawn[] {
    return fields.map(({ name, value }) => this.#at(name, value, depth));
  }

  #pattern({ root, fields, indexes }: PatternDescription, depth: number): Drawn {
    return compound(this.#fields(fields, depth), (terms) =>
      termFor(root, new Map(terms.map((term, i) => [indexes[i]!, term]))),
    );
  }

  #notLoaded({ inner, placeholder }: AssociationDescription): Term {
    if (placeholder !== undefined) return placeholder;
    const field = atom(String(this.#path.at(-1) ?? "association"));
    const cardinality = atom(inner.kind === "list" ? "many" : "one");
    const fields = { __field__: field, __owner__: null, __cardinality__: cardinality };
    return struct(NOT_LOADED_MODULE, fields);
  }

  /** A term of `inner`, or one time in four `nothing`. */
  #orElse(nothing: unknown, inner: Description, depth: number): Drawn {
    const isPresent = this.#hasRoomFor(inner, depth) && !this.#rng.oneIn(4);
    const choices: Choice[] = [() => leaf(nothing), (drawer, at) => drawer.#part(inner, at)];
    return this.#chosen(choices, isPresent ? 1 : 0, depth);
  }

  #union(members: readonly Description[], depth: number): Drawn {
    const ranked = members.toSorted((a, b) => leastDepth(a) - leastDepth(b) || 0);
    const room = this.#partsLeft > 0 ? depth : 0;
    const limit = Math.max(room, leastDepth(ranked[0]!));
    const usable = ranked.filter((member) => leastDepth(member) <= limit);
    const choices = usable.map(
      (member): Choice =>
        (drawer, at) =>
          drawer.#part(member, at),
    );
    return this.#chosen(choices, this.#rng.between(0, choices.length - 1), depth);
  }

  /** One of several choices, which shrinks to a small term of an earlier one. */
  #chosen(choices: readonly Choice[], index: number, depth: number): Drawn {
    const drawn = choices[index]!(this, depth);
    const [plan, subject, seed] = [this.#plan, this.#subject, this.#rng.random.clone()];
    function* simpler(): Iterable<Drawn> {
      for (let earlier = 0; earlier < index; earlier++) {
        // A new drawer has no budget, and so draws as little as it can.
        const drawer = new Drawer(new Rng(seed.clone()), plan);
        drawer.#subject = subject;
        yield drawer.#chosen(choices, earlier, depth);
      }
    }
    return assemble({ build: ([term]) => term, simpler }, [drawn])!;
  }

  #codec(description: CodecDescription, depth: number): Drawn {
    const { inner, size } = description;
    if (size !== undefined && !this.#generatorOf(inner)) {
      return this.#accepted(description, () => this.#sized(inner, depth, size));
    }
    return this.#filtered(description, (drawer) => drawer.#part(inner, depth));
  }

  #sized(inner: Description, depth: number, size: SizeBounds): Drawn {
    const rng = this.#rng;
    if (inner.kind === "list") return this.#list(inner.element, depth, size);
    if (isLeaf(inner, "charlist")) {
      return compound([leaves.textOfSize(rng, size, false)], ([text]) => charlist(text!));
    }
    const isText = isLeaf(inner, "string") || rng.oneIn(2);
    return isText ? leaves.textOfSize(rng, size, true) : leaves.bytesOfSize(rng, size);
  }

  /** As `#accepted`, for a schema that may refuse nearly everything. */
  #filtered(description: Description, draw: (drawer: Drawer) => Drawn): Drawn {
    if (!this.#isProbing && !this.#plan.probed.has(description)) this.#probe(description, draw);
    return this.#accepted(description, () => draw(this));
  }

  /** The probe has a seed of its own, so that a schema is refused in every run or in none. */
  #probe(description: Description, draw: (drawer: Drawer) => Drawn): void {
    const rng = new Rng(seededRandom(0));
    let accepted = 0;
    for (let tries = 0; tries < PROBES && accepted < LEAST_ACCEPTED; tries++) {
      const drawer = new Drawer(rng, this.#plan);
      drawer.#isProbing = true;
      drawer.#subject = this.#subject;
      drawer.#path.push(...this.#path);
      drawer.#partsLeft = PARTS_BUDGET;
      if (accepts(description, draw(drawer).value)) accepted++;
    }
    if (accepted < LEAST_ACCEPTED) throw this.#refusal(description, accepted, PROBES);
    this.#plan.probed.add(description);
  }

  /** Draws until the schema takes the term. It then shrinks only to terms that the schema takes. */
  #accepted(description: Description, draw: () => Drawn): Drawn {
    const build = ([term]: readonly never[]): unknown =>
      accepts(description, term) ? term : undefined;
    const partsLeft = this.#partsLeft;
    for (let tries = 0; tries < MAX_ATTEMPTS; tries++) {
      // The smallest terms may all be refused, so another try gets room for more.
      this.#partsLeft =
        tries === 0 ? partsLeft : Math.max(partsLeft, Math.min(tries, PARTS_BUDGET));
      const drawn = assemble({ build }, [draw()]);
      if (drawn !== undefined) return drawn;
    }
    throw this.#refusal(description, 0, MAX_ATTEMPTS);
  }

  #refusal({ kind }: Description, accepted: number, tried: number): ArgumentError {
    const place = this.#path.length === 0 ? "" : ` at ${showPath(this.#path)}`;
    const cause = `the ${kind}${place} took ${accepted} of ${tried} values that were drawn for it`;
    const cure = "give it an arbitrary with the option generators: [[schema, arbitrary]]";
    return new ArgumentError(`cannot draw ${this.#subject}: ${cause}; ${cure}`, "generator_needed");
  }
}

/** The same term, as a value of its own that has `drawn` for its one part. */
function wrapped(drawn: Drawn): Drawn {
  return compound([drawn], ([term]) => term);
}
