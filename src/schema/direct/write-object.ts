// Writing an object as a map's bytes. Its keys are known, so their order and their bytes are worked
// out once, as a list of steps.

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

/** Writes one key and its value. */
export interface Step {
  readonly key: WireBytes;
  /** The position of its key among `usualKeptKeys`, or -1. */
  readonly usuallyKeptAt: number;
  /** The property that gives the value, if one does. */
  readonly name: string | undefined;
  readonly isInherited: boolean;
  /** Or else the value's position among the kept ones, if it is not -1. */
  readonly keptAt: number;
  /** The schema of that value, without an `optional` around it. */
  readonly description: Description | undefined;
  readonly write: Writer;
  /** What is written if there is no value: a default, or a struct's module. */
  readonly constant: Term | undefined;
  /** Whether the key may be left out if there is neither. */
  readonly isOptional: boolean;
}

export interface Plan {
  readonly steps: readonly Step[];
  /** The properties that an object must not give, as a kept value or a default would be written. */
  readonly unnamed: readonly string[];
  /** The most that making the map's term would have cost, without its fields' values. */
  readonly bytes: number;
  /** Whether its order is the same with and without `deterministic`. */
  readonly isSorted: boolean;
}

/** After a plan is made, this many objects that need another go by way of terms, which is quicker. */
const OBJECTS_A_PLAN = 256;

const NO_TERMS: readonly Term[] = [];

/** All that writing one schema's objects needs. Generated writers use it too. */
export class ObjectWriting {
  readonly description: ObjectDescription;
  /** For an object with no kept fields, when not `deterministic`. Without it, `viaTerm` serves. */
  readonly plan: Plan | undefined;
  /**
   * The keys that are kept from a struct whose unnamed fields all have defaults, as those of an Ecto
   * row do, in key order. Such an object has the steps of `plan`, with kept values for the defaults.
   */
  readonly usualKeptKeys: readonly Term[];
  readonly #names: readonly string[];
  readonly #meta = atom(META);
  readonly #writerOf: (description: Description) => Writer;
  readonly #viaTerm: Writer;
  /** The last other plan that was needed. */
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

  /** The values of `kept` if it has just the `usualKeptKeys` and is of this struct. */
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
    // Whether such a row may be written is for the term's writer to say.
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

  /** Gives up if `object` has a property that is no field. */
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
      // A key that has no bytes may be large, and must not be kept alive.
      if (latest.plan !== undefined) this.#latest = latest;
    }
    return latest.plan;
  }

  /** It follows `objectWriter` in `../write-fields.ts`, and has a map of steps settle their order. */
  #makePlan(keptKeys: readonly Term[], deterministic: boolean): Plan | undefined {
    const { module, fields, keys: fieldKeys, defaults } = this.description;
    const steps = new Map<Term, Partial<Step>>(keptKeys.map((key, keptAt) => [key, { keptAt }]));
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
    // A map's order changes with its size, which then depends on the value.
    if (isLarge && !deterministic && sure.length <= MAX_SMALL_SIZE) return undefined;
    const map = mapOfAny<Term, Partial<Step>>({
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

/** Every step has every property, in one order, so that V8 sees one class of them. */
function stepOf(key: WireBytes, usuallyKeptAt: number, given: Partial<Step>): Step {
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

function propertyFor({ name, isInherited }: Step, object: Properties): unknown {
  if (name === undefined) return undefined;
  return isInherited === true && !Object.hasOwn(object, name) ? undefined : object[name];
}

function isSameList(a: readonly Term[], b: readonly Term[]): boolean {
  return a === b || sameItems(a, b);
}
