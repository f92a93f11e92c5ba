// Writes an object as a map's bytes. The schema knows the keys, so their order and their bytes are
// worked out once, as a `Plan` with one step for each entry.

import { isInherited, type Properties } from "../../base/properties.js";
import type { WireBytes } from "../../base/wire-bytes.js";
import { giveUp } from "../../etf/read/direct.js";
import { MAP_EXT, MAP_HEADER_BYTES } from "../../etf/tags.js";
import { keyWire } from "../../etf/write/layout.js";
import { putHeader } from "../../etf/write/output.js";
import { atom, STRUCT_KEY } from "../../terms/atom.js";
import { sameItems } from "../../terms/map/entries.js";
import { mapOfAny, TermMap } from "../../terms/map/term-map.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import { Context } from "../context.js";
import { arrayBytes, isRecord } from "../converter.js";
import { type Description, META, namesOf, type ObjectDescription } from "../description.js";
import { gives, KEPT, type Kept, propertyNameOf } from "../unknown-fields.js";
import { copyTerm } from "../whole-terms.js";
import { mapBytes } from "../write-fields.js";
import type { WriteCall, Writer } from "./engine.js";
import { putTerm, viaTerm } from "./write-leaves.js";

/** The step of a `Plan` that writes one key and its value. */
export interface EntryStep {
  readonly key: WireBytes;
  /** The key's index in `usualKeptKeys`, or -1. */
  readonly usuallyKeptAt: number;
  /** The name of the property that supplies the value, if a property does. */
  readonly name: string | undefined;
  readonly isInherited: boolean;
  /** The value's index among the object's kept fields, or -1 if the value is not a kept field. */
  readonly keptAt: number;
  /** The value's schema, without any `optional` around it. */
  readonly description: Description | undefined;
  readonly write: Writer;
  /** The term to write if the object supplies no value: a default, or a struct's module. */
  readonly constant: Term | undefined;
  /** Whether the key may be left out when there is neither a value nor a `constant`. */
  readonly isOptional: boolean;
}

export interface Plan {
  readonly steps: readonly EntryStep[];
  /**
   * The names of the keys that are not fields. An object must not have such a property, because a
   * kept field or a default would be written instead of the property's value.
   */
  readonly unnamed: readonly string[];
  /**
   * The most heap that building the map as a term would have cost, excluding the fields' values.
   */
  readonly bytes: number;
  /**
   * Whether the steps are in key order, so that the plan also serves the option `deterministic`.
   */
  readonly isSorted: boolean;
}

/**
 * Making a plan is slow. So after one is made, this many objects that need a different plan are
 * written through terms before the next plan is made.
 */
const OBJECTS_A_PLAN = 256;

const NO_TERMS: readonly Term[] = [];

/** The state and the methods for writing one schema's objects. Generated writers use them too. */
export class ObjectWriting {
  readonly description: ObjectDescription;
  /**
   * The plan for an object without kept fields, when `deterministic` is off. If no plan is
   * possible, such an object is written through its term.
   */
  readonly plan: Plan | undefined;
  /**
   * The keys, in key order, that reading keeps from a struct whose unnamed fields all have
   * defaults, as an Ecto row's do. An object with exactly these kept keys can use `plan`, with its
   * kept values in place of the defaults.
   */
  readonly usualKeptKeys: readonly Term[];
  readonly #names: readonly string[];
  readonly #meta = atom(META);
  readonly #writerOf: (description: Description) => Writer;
  readonly #viaTerm: Writer;
  /** The most recent plan other than `plan`, with the kept keys and the order that it is for. */
  #latest: { keptKeys: readonly Term[]; isSorted: boolean; plan: Plan | undefined } | undefined;
  #backOff = 0;

  constructor(description: ObjectDescription, writerOf: (description: Description) => Writer) {
    this.description = description;
    this.#names = namesOf(description.fields);
    this.#writerOf = writerOf;
    this.#viaTerm = viaTerm(description);
    const unnamed = [...description.defaults.keys()].filter((name) => !this.#names.includes(name));
    this.usualKeptKeys = TermMap.fromKeys(
      [...unnamed.map((name) => atom(name)), STRUCT_KEY],
      null,
    ).keys();
    this.plan = this.#makePlan(NO_TERMS, false);
  }

  /**
   * Returns the values of `kept`, if `kept` is from this struct and has exactly `usualKeptKeys`.
   */
  usualKept(kept: unknown): readonly Term[] | undefined {
    const { module, unknown } = this.description;
    if (!(kept instanceof TermMap) || unknown !== "keep" || !this.plan?.isSorted) return undefined;
    if (kept.size !== this.usualKeptKeys.length || kept.fetch(STRUCT_KEY) !== module)
      return undefined;
    const { keys, values } = kept.ordered();
    return sameItems(keys, this.usualKeptKeys) ? values : undefined;
  }

  write(value: unknown, start: number, call: WriteCall): number {
    if (!isRecord(value)) giveUp();
    const { module, unknown, row } = this.description;
    const given = unknown === "keep" ? (value as Kept)[KEPT] : undefined;
    const isOurs =
      given instanceof TermMap && (module === undefined || given.fetch(STRUCT_KEY) === module);
    if (given !== undefined && !isOurs) giveUp();
    const kept = isOurs ? given.ordered() : undefined;
    const plan = this.#planFor(kept === undefined ? NO_TERMS : kept.keys, call.deterministic);
    if (plan === undefined) return this.#viaTerm(value, start, call);
    if (unknown === "reject") this.refuseUnknown(value);
    for (const name of plan.unnamed) if (gives(value, name)) giveUp();
    // The term path decides whether to refuse a row with a primary key but no kept `__meta__`.
    if (row !== undefined && !(isOurs && given.has(this.#meta))) {
      for (const name of row.primaryKey) if ((value[name] ?? null) !== null) giveUp();
    }

    const { output, context } = call;
    const { steps } = plan;
    context.budget.spend(plan.bytes);
    let size = steps.length;
    let at = start + MAP_HEADER_BYTES;
    output.viewAt(start);
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i]!;
      const part = step.keptAt === -1 ? propertyFor(step, value) : kept!.values[step.keptAt];
      if (part !== undefined) at = step.write(part, step.key.write(output.viewAt(at), at), call);
      else if (step.constant !== undefined) {
        at = putTerm(step.constant, step.key.write(output.viewAt(at), at), call);
      } else if (step.isOptional) size--;
      else giveUp();
    }
    putHeader(output.view, start, MAP_EXT, size);
    return at;
  }

  /** Gives up if `object` has a property that is not a field. */
  refuseUnknown(object: Properties): void {
    for (const name of Object.keys(object)) {
      if (!this.#names.includes(name) && object[name] !== undefined) giveUp();
    }
  }

  #planFor(keptKeys: readonly Term[], isSorted: boolean): Plan | undefined {
    const { plan } = this;
    if (keptKeys === NO_TERMS && (!isSorted || plan?.isSorted)) return plan;
    if (keptKeys.length > MAX_SMALL_SIZE) return undefined;
    let latest = this.#latest;
    if (latest?.isSorted !== isSorted || !isSameList(latest.keptKeys, keptKeys)) {
      if (this.#backOff-- > 0) return undefined;
      this.#backOff = OBJECTS_A_PLAN;
      latest = { keptKeys, isSorted, plan: this.#makePlan(keptKeys, isSorted) };
      // A failed plan is not cached, because one of its keys may be large and must not stay alive.
      if (latest.plan !== undefined) this.#latest = latest;
    }
    return latest.plan;
  }

  /**
   * Mirrors `objectWriter` in `../write-fields.ts`. The steps are put in a `TermMap` under their
   * keys, so that they come out in the order in which the encoder would write the entries.
   */
  #makePlan(keptKeys: readonly Term[], deterministic: boolean): Plan | undefined {
    const { module, fields, keys: fieldKeys, defaults } = this.description;
    const steps = new Map<Term, Partial<EntryStep>>(
      keptKeys.map((key, keptAt) => [key, { keptAt }]),
    );
    for (const [i, { name, value }] of fields.entries()) {
      const isOptional = value.kind === "optional";
      const description = isOptional ? value.inner : value;
      const write = this.#writerOf(description);
      if (steps.has(fieldKeys[i]!)) return undefined;
      steps.set(fieldKeys[i]!, {
        name,
        description,
        write,
        isOptional,
        constant: defaults.get(name),
      });
    }
    for (const [name, constant] of defaults) {
      if (!steps.has(atom(name))) steps.set(atom(name), { constant });
    }
    if (module !== undefined) steps.set(STRUCT_KEY, { constant: module });

    const isLarge = steps.size > MAX_SMALL_SIZE;
    const sure = [...steps.values()].filter(
      (step) => !step.isOptional || step.constant !== undefined,
    );
    // Small and large maps are ordered differently, and here optional fields decide which this is.
    if (isLarge && !deterministic && sure.length <= MAX_SMALL_SIZE) return undefined;
    const map = mapOfAny<Term, Partial<EntryStep>>({
      keys: [...steps.keys()],
      values: [...steps.values()],
    });
    const { keys, values } = deterministic ? map.ordered() : map.unordered();
    const wires = keys.map(keyWire);
    if (map.size < steps.size || wires.includes(undefined)) return undefined;
    return {
      steps: values.map((step, i) => stepOf(wires[i]!, this.usualKeptKeys.indexOf(keys[i]!), step)),
      unnamed: keys
        .flatMap((key) => propertyNameOf(key) ?? [])
        .filter((name) => !this.#names.includes(name)),
      bytes: this.#termBytes(keptKeys.length),
      isSorted: deterministic || !isLarge,
    };
  }

  #termBytes(kept: number): number {
    const { fields, defaults } = this.description;
    const copies = new Context({ maxMemory: Number.POSITIVE_INFINITY });
    for (const term of defaults.values()) copyTerm(term, copies);
    return arrayBytes(fields.length) + mapBytes(fields.length, kept + defaults.size) + copies.spent;
  }
}

/** Gives every step every property, in the same order, so that V8 sees a single hidden class. */
function stepOf(key: WireBytes, usuallyKeptAt: number, given: Partial<EntryStep>): EntryStep {
  const { name, keptAt = -1, description, write = putTerm, constant, isOptional = false } = given;
  const inherited = name !== undefined && isInherited(name);
  return {
    key,
    usuallyKeptAt,
    name,
    isInherited: inherited,
    keptAt,
    description,
    write,
    constant,
    isOptional,
  };
}

function propertyFor({ name, isInherited }: EntryStep, object: Properties): unknown {
  if (name === undefined) return undefined;
  return isInherited === true && !Object.hasOwn(object, name) ? undefined : object[name];
}

function isSameList(a: readonly Term[], b: readonly Term[]): boolean {
  return a === b || sameItems(a, b);
}
