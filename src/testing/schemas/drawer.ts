// Draws terms that a schema reads. The terms come first, and the schema makes its values of them,
// so that the BEAM and the function under test get the same thing.

import { ArgumentError, showPath } from "../../base/errors.js";
import type {
  AssociationDescription,
  CodecDescription,
  Description,
  Field,
  MapDescription,
  PatternDescription,
  SizeBounds,
} from "../../schema/description.js";
import { isLeaf } from "../../schema/description.js";
import type { Leaf } from "../../schema/leaf/leaf.js";
import { NOT_LOADED_MODULE } from "../../schema/not-loaded.js";
import { atom } from "../../terms/atom.js";
import { charlist, struct } from "../../terms/builders.js";
import { isInteger } from "../../terms/guards.js";
import { compareStrict, strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import {
  allParts,
  assemble,
  compound,
  type Drawn,
  generated,
  leaf,
  wrapped,
} from "../arbitraries/drawn.js";
import { Rng, seededRandom } from "../arbitraries/rng.js";
import type { Hints } from "../hints/hints.js";
import { likelyLeaf } from "../likely/leaves.js";
import { byWeight, from, Material } from "../likely/material.js";
import { adoptLeaf } from "./adopt-leaf.js";
import { leastDepth } from "./depth.js";
import { checked, joined, listOf } from "./join.js";
import { drawLeaf, leafKey } from "./leaf-table.js";
import * as leaves from "./leaves.js";
import { keywordEntries, mapEntries } from "./options.js";
import { termMatching } from "./pattern.js";
import { LikelyTerms } from "./plain-terms.js";
import { builtFor, generatorOf, type Plan } from "./plan.js";
import type { Source } from "./source.js";
import { ABSENT, accepts } from "./terms.js";
import { varied } from "./vary.js";

/** Once a value has this many parts, what is left of it is as small as it can be. */
const PARTS_BUDGET = 150;
/**
 * The levels of recursion beyond those that a schema needs. There are always some, because a codec
 * may refuse the smallest values.
 */
const EXTRA_DEPTH = { min: 2, max: 5 };
const USUAL_LENGTH = 5;
const LONGER_LENGTH = 16;
const MAX_NAMED_LENGTH = 100;
/** A map changes its order past 32 keys, and sorts change their method at about such lengths. */
const LENGTH_EDGES = [11, 33];
const ANY_SIZE: SizeBounds = { min: 0, max: Number.MAX_SAFE_INTEGER };
/** One part in this many repeats an earlier one of its kind, which makes ties and known keys. */
const REPEAT_LEAF = 4;
const REPEAT_OTHER = 12;
/** One list, map or struct in this many differs from an earlier one in a single part. */
const NEAR_OTHER = 5;
/**
 * Of ten leaves, how many are drawn at the edges of their type, and not as is likely for the code.
 * Each case takes one of these, since a single odd leaf is often enough to have a case refused.
 */
const EDGY_IN_TEN = [10, 10, 5, 5, 1, 1, 1, 0, 0, 0];
/** A codec is tried on this many values, and must take at least so many of them. */
const PROBES = 200;
const LEAST_ACCEPTED = 10;
/** Enough that a codec which passed that probe practically never refuses them all. */
const MAX_ATTEMPTS = 2000;
/** The probe draws edgy leaves, so after this many refusals those are drawn in earnest too. */
const LIKELY_ATTEMPTS = 20;

type Choice = (drawer: Drawer, depth: number) => Drawn;

/** Draws values that belong together, such as the arguments of one call, and so may share parts. */
export class Drawer implements Source {
  readonly material: Material;
  readonly hints: Hints;
  readonly #rng: Rng;
  readonly #plan: Plan;
  readonly #terms: LikelyTerms;
  readonly #earlier = new Map<unknown, Drawn[]>();
  readonly #path: (string | number)[] = [];
  #edgyInTen: number;
  #isProbing = false;
  #subject = "";
  #partsLeft = 0;

  constructor(rng: Rng, plan: Plan) {
    this.material = new Material(rng, plan.hints.literals);
    this.hints = plan.hints;
    this.#rng = rng;
    this.#plan = plan;
    this.#terms = new LikelyTerms(this);
    this.#edgyInTen = rng.pick(EDGY_IN_TEN);
  }

  /** A term of the schema. `subject` names it in errors. */
  draw(description: Description, subject: string): Drawn<Term> {
    this.begin(subject);
    const least = leastDepth(description);
    if (least === Number.POSITIVE_INFINITY && !generatorOf(this.#plan, description)) {
      throw new ArgumentError(`cannot draw ${subject}: each of its values would contain another`);
    }
    const depth = least + this.#rng.between(EXTRA_DEPTH.min, EXTRA_DEPTH.max);
    return this.#part(description, depth) as Drawn<Term>;
  }

  /** One that knows nothing of what this one has drawn, and leans another way. */
  another(): Drawer {
    return new Drawer(this.#rng, this.#plan);
  }

  /** Gives the next value its own budget of parts, and its name in errors. */
  begin(subject: string): void {
    this.#subject = subject;
    this.#partsLeft = PARTS_BUDGET;
  }

  any(description: Description): Drawn {
    return this.#part(description, leastDepth(description) + 1);
  }

  isSupplied(description: Description): boolean {
    return !!generatorOf(this.#plan, description) || builtFor(this.#plan, description).length > 0;
  }

  noted(description: Description, { value, parts, recipe }: Drawn): Drawn {
    const drawn = { value, parts, recipe: { ...recipe, origin: description } };
    const key = this.keyOf(description);
    const earlier = this.#earlier.get(key) ?? [];
    this.#earlier.set(key, earlier);
    earlier.push(drawn);
    if (key !== description) this.material.remember(value as Term);
    else if (recipe.isSequence) this.material.sizes.push(parts.length);
    return drawn;
  }

  /** Parts with the same key can stand for each other, though each has its own `s.atom()`. */
  keyOf(description: Description): unknown {
    const isPlainLeaf = description.kind === "leaf" && !this.isSupplied(description);
    return (isPlainLeaf && leafKey(description)) || description;
  }

  /** `depth` is how many more `lazy` schemas may be entered. */
  #part(description: Description, depth: number): Drawn {
    const again = this.#partsLeft > 0 ? this.#again(description) : undefined;
    if (again !== undefined) return again;
    this.#partsLeft--;
    return this.noted(description, this.#supplied(description) ?? this.#fresh(description, depth));
  }

  /** Now and then, an earlier part of the same schema, or one that is nearly the same. */
  #again(description: Description): Drawn | undefined {
    const key = this.keyOf(description);
    const model = this.material.any(this.#earlier.get(key) ?? []);
    if (model === undefined) return undefined;
    const repeats = this.#rng.oneIn(key === description ? REPEAT_OTHER : REPEAT_LEAF);
    if (!repeats && (description.kind === "leaf" || !this.#rng.oneIn(NEAR_OTHER))) return undefined;
    for (const { parts } of allParts(model)) if (parts.length === 0) this.#partsLeft--;
    return repeats ? model : varied(model, this);
  }

  /** A value of the user's arbitrary, or one that an opaque type's constructors built. */
  #supplied(description: Description): Drawn | undefined {
    const { arbitrary, toTerm } = generatorOf(this.#plan, description) ?? {};
    if (arbitrary) return generated(arbitrary, arbitrary.generate(this.#rng.random, 2), toTerm!);
    const built = this.material.any(builtFor(this.#plan, description));
    if (built !== undefined) this.recall(built.ingredients);
    return built?.drawn;
  }

  /** Lets later parts repeat leaves from elsewhere, such as the keys that an opaque value holds. */
  recall(leaves: readonly Drawn[]): void {
    for (const drawn of leaves) this.noted(drawn.recipe.origin as Description, drawn);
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
        return this.#leaf(description);
      case "list":
        return this.#list(description.element, depth, ANY_SIZE);
      case "tuple": {
        const parts = description.elements.map((element, i) => this.#at(i, element, depth));
        return joined(description, parts);
      }
      case "map":
        return this.#accepted(description, () => this.#map(description, depth));
      case "mapSet":
        return this.#accepted(description, () =>
          joined(description, this.#distinct(description.member, depth)),
        );
      case "object":
      case "keyword":
      case "tagged":
        return joined(description, this.#fields(description.fields, depth));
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

  #leaf(description: Leaf): Drawn {
    const rng = this.#rng;
    const edgy = (): Drawn => drawLeaf(rng, description);
    const isEdgy = rng.between(1, 10) <= this.#edgyInTen;
    const drawn = (isEdgy ? undefined : this.#likely(description, edgy)) ?? edgy();
    const { maxInteger = Number.POSITIVE_INFINITY } = this.#plan;
    const isHuge = isInteger(drawn.value) && Math.abs(Number(drawn.value)) > maxInteger;
    return (isHuge && adoptLeaf(description, rng.between(0, LONGER_LENGTH))) || drawn;
  }

  #likely(description: Leaf, edgy: () => Drawn): Drawn | undefined {
    if (description.name === "term") return this.#terms.draw(this.#partsLeft > 0);
    // What falls outside the leaf's bounds gets two more tries.
    for (let tries = 0; tries < 3; tries++) {
      const term = likelyLeaf(this.material, description, () => edgy().value as Term);
      const drawn = term === undefined ? undefined : adoptLeaf(description, term);
      if (drawn !== undefined || term === undefined) return drawn;
    }
    return undefined;
  }

  /** Whether there is room for a part that could be left out. */
  #hasRoomFor(description: Description, depth: number): boolean {
    return this.#partsLeft > 0 && leastDepth(description) <= depth;
  }

  #length(element: Description, depth: number, size: SizeBounds): number {
    if (!this.#hasRoomFor(element, depth)) return size.min;
    const rng = this.#rng;
    const length = byWeight(rng, [
      [19, () => rng.between(0, USUAL_LENGTH)],
      [3, () => rng.between(USUAL_LENGTH + 1, LONGER_LENGTH)],
      [1, () => rng.pick(LENGTH_EDGES) + rng.between(-1, 1)],
      [3, () => this.material.namedLength(MAX_NAMED_LENGTH)],
      [
        1,
        () => from(this.material.namedLength(MAX_NAMED_LENGTH), (n) => rng.between(n, 2 * n + 1)),
      ],
    ]);
    return leaves.lengthWithin(rng, size, length);
  }

  #list(element: Description, depth: number, size: SizeBounds): Drawn {
    const options = size === ANY_SIZE ? keywordEntries(element, this) : undefined;
    if (options !== undefined) return listOf(options);
    const length = this.#length(element, depth, size);
    const elements = Array.from({ length }, (_, i) => this.#at(i, element, depth));
    // Many functions take only sorted lists, or have a path of their own for them.
    if (this.#rng.oneIn(8))
      elements.sort((a, b) => compareStrict(a.value as Term, b.value as Term));
    return listOf(elements, size.min);
  }

  #map(description: MapDescription, depth: number): Drawn {
    const { key, value } = description;
    const entries = (): Drawn[] => {
      const keys = this.#hasRoomFor(value, depth) ? this.#distinct(key, depth) : [];
      return keys.map((one) => compound([one, this.#part(value, depth)], (pair) => pair));
    };
    const options = this.#partsLeft > 0 ? mapEntries(description, this, entries) : undefined;
    return joined(description, options ?? entries());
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
    // Either the schema of a size or that of its content may be the narrow one.
    const keepsSizes = this.#rng.oneIn(2);
    return compound(this.#fields(fields, depth), (terms) =>
      termMatching(root, new Map(terms.map((term, i) => [indexes[i]!, term])), keepsSizes),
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
    if (size !== undefined && !generatorOf(this.#plan, inner)) {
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
      drawer.#edgyInTen = 10;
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
    const [partsLeft, edgyInTen] = [this.#partsLeft, this.#edgyInTen];
    for (let tries = 0; tries < MAX_ATTEMPTS; tries++) {
      // The smallest terms may all be refused, so another try gets room for more.
      this.#partsLeft =
        tries === 0 ? partsLeft : Math.max(partsLeft, Math.min(tries, PARTS_BUDGET));
      if (tries >= LIKELY_ATTEMPTS) this.#edgyInTen = 10;
      const drawn = checked(description, draw());
      this.#edgyInTen = edgyInTen;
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

/** The parts that were drawn for a schema that holds no other. */
export function leavesOf(whole: Drawn): Drawn[] {
  return [...allParts(whole)].filter(
    ({ recipe }) => (recipe.origin as Description)?.kind === "leaf",
  );
}
