import { Float } from "../../terms/float.js";
import { LocalFun } from "../../terms/funs.js";
import { isList } from "../../terms/guards.js";
import { Pid } from "../../terms/identifiers.js";
import { ImproperList } from "../../terms/improper-list.js";
import { TermMap } from "../../terms/map/term-map.js";
import { NativeRecord } from "../../terms/native-record.js";
import { everyPart } from "../../terms/parts.js";
import type { Term, TermType } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { type Rng, times } from "./rng.js";
import {
  drawAtom,
  drawBinary,
  drawBitstring,
  drawBytes,
  drawExternalFun,
  drawFloat,
  drawInteger,
  drawPid,
  drawPort,
  drawReference,
  drawText,
} from "./scalars.js";

/** The relative frequency of each type among generated terms. */
export const WEIGHTS: Readonly<Record<TermType, number>> = {
  integer: 8,
  float: 5,
  atom: 6,
  binary: 7,
  bitstring: 1,
  pid: 1,
  port: 1,
  reference: 1,
  externalFun: 1,
  localFun: 1,
  list: 7,
  tuple: 6,
  map: 6,
  improperList: 2,
  nativeRecord: 2,
};

/** All but the type that needs OTP 29. */
export const USUAL_TYPES: readonly TermType[] = (Object.keys(WEIGHTS) as TermType[]).filter(
  (type) => type !== "nativeRecord",
);

const CONTAINERS: readonly TermType[] = ["list", "tuple", "map", "improperList", "nativeRecord"];

/**
 * Sizes at which the encoding changes: a map of more than 32 keys is written in hash order, and a
 * tuple of more than 255 elements has another tag.
 */
const MAP_EDGE = 33;
const TUPLE_EDGE = 256;
const USUAL_LENGTH = 4;
/** Once a term has this many parts it gets no more containers, however deep it may go. */
const PARTS_BUDGET = 60;

/** The types and atoms that generating and shrinking may use. */
export class Vocabulary {
  readonly types: ReadonlySet<TermType>;
  readonly atoms: readonly string[] | undefined;
  /** The types to pick from at random, each repeated as many times as its weight. */
  readonly weighted: readonly TermType[];
  /**
   * The types to pick from where no more nesting is allowed: the scalars, or, if there are none,
   * the containers that can be empty.
   */
  readonly leaves: readonly TermType[];

  constructor(types: readonly TermType[], atoms: readonly string[] | undefined) {
    this.types = new Set(types);
    this.atoms = atoms;
    this.weighted = [...this.types].flatMap((type) => times(WEIGHTS[type], () => type));
    const scalars = this.weighted.filter((type) => !CONTAINERS.includes(type));
    this.leaves = scalars.length > 0 ? scalars : this.weighted.filter((t) => t !== "improperList");
  }
}

/** Generates one term. It counts the parts made so far, so each term needs a new instance. */
export class TermGenerator {
  readonly #rng: Rng;
  readonly #vocabulary: Vocabulary;
  #parts = 0;

  constructor(rng: Rng, vocabulary: Vocabulary) {
    this.#rng = rng;
    this.#vocabulary = vocabulary;
  }

  /** A term with at most `depth` levels of containers that hold something. */
  any(depth: number): Term {
    const { weighted, leaves } = this.#vocabulary;
    const hasRoom = depth > 0 && this.#parts++ < PARTS_BUDGET;
    return this.of(this.#rng.pick(hasRoom ? weighted : leaves), hasRoom ? depth : 0);
  }

  of(type: TermType, depth: number): Term {
    const rng = this.#rng;
    switch (type) {
      case "integer":
        return drawInteger(rng);
      case "float":
        return drawFloat(rng);
      case "atom":
        return drawAtom(rng, this.#vocabulary.atoms);
      case "binary":
        return drawBinary(rng);
      case "bitstring":
        return drawBitstring(rng);
      case "pid":
        return drawPid(rng);
      case "port":
        return drawPort(rng);
      case "reference":
        return drawReference(rng);
      case "externalFun":
        return drawExternalFun(rng);
      case "localFun":
        return closure(this.#children(rng.between(0, 2), depth));
      case "list":
        return this.#list(depth);
      case "tuple":
        return new Tuple(this.#children(rng.length(USUAL_LENGTH, [TUPLE_EDGE], 400), depth));
      case "map":
        return this.#map(depth);
      case "improperList":
        return this.#improperList(depth);
      case "nativeRecord":
        return this.#record(depth);
    }
  }

  #children(count: number, depth: number): Term[] {
    if (depth === 0) return [];
    return times(count, () => this.any(count > USUAL_LENGTH ? 0 : depth - 1));
  }

  /** Favours byte lists, charlists and keyword lists, which are encoded or printed specially. */
  #list(depth: number): Term[] {
    const rng = this.#rng;
    const { types } = this.#vocabulary;
    const choice = depth === 0 ? -1 : rng.between(0, 11);
    if (choice === 0 && types.has("integer")) return drawBytes(rng);
    if (choice === 1 && types.has("integer")) {
      return Array.from(drawText(rng), (character) => character.codePointAt(0)!);
    }
    const length = rng.between(0, USUAL_LENGTH);
    if (choice === 2 && depth > 1 && types.has("atom") && types.has("tuple")) {
      return times(length, () => new Tuple([this.of("atom", 0), this.any(depth - 2)]));
    }
    return this.#children(length, depth);
  }

  #map(depth: number): TermMap {
    const rng = this.#rng;
    const values = this.#children(rng.length(USUAL_LENGTH, [MAP_EDGE], 40), depth);
    const keyType = rng.pick<TermType | undefined>(["atom", "binary", "integer", undefined]);
    const isUniform = keyType !== undefined && this.#vocabulary.types.has(keyType);
    let map = TermMap.from();
    // A key may be drawn twice, so retry: a map meant to have about 32 keys must reach that size.
    for (let tries = 0; map.size < values.length && tries < 3 * values.length; tries++) {
      const key = isUniform ? this.of(keyType, 0) : this.any(rng.oneIn(3) ? depth - 1 : 0);
      map = withEntry(map, key, values[map.size]!);
    }
    return map;
  }

  #improperList(depth: number): Term {
    const tails = this.#vocabulary.leaves.filter((type) => type !== "list");
    const drawn = this.any(depth - 1);
    const tail = isList(drawn) ? this.of(this.#rng.pick(tails), 0) : drawn;
    return new ImproperList(this.#children(this.#rng.between(1, USUAL_LENGTH), depth), tail);
  }

  #record(depth: number): NativeRecord {
    const rng = this.#rng;
    const values = this.#children(rng.between(0, 3), depth);
    const definition = {
      module: rng.pick(["m", "n"]),
      name: rng.pick(["point", "user"]),
      exported: rng.oneIn(2),
      fields: rng
        .pick([
          ["a", "b", "c"],
          ["z", "a", "é"],
        ])
        .slice(0, values.length),
    };
    return new NativeRecord(definition, values);
  }
}

/**
 * A local fun of a module that no VM has. A VM assumes that funs with the same module and index
 * share their code, so each number of free variables gets its own index. The pid is the one that
 * OTP 27 and later write, whichever pid they read.
 */
export function closure(freeVars: readonly Term[]): LocalFun {
  const index = freeVars.length;
  const code = {
    module: "beamterms_closure",
    arity: 1,
    uniq: new Uint8Array(16),
    index,
    oldIndex: index,
    oldUniq: 1000 + index,
    pid: new Pid("nonode@nohost", 0, 0, 0),
  };
  return new LocalFun(code, freeVars);
}

/**
 * Adds an entry, unless the map has the key already or might have it as OTP 25 and 26 compare keys.
 * Those releases treat `0.0` and `-0.0` as one key, and refuse to read a map that has both.
 */
export function withEntry(map: TermMap, key: Term, value: Term): TermMap {
  const isSafe =
    key instanceof Float
      ? key.value !== 0 || !map.has(new Float(-key.value))
      : everyPart(key, (part) => !(part instanceof Float && Object.is(part.value, -0)));
  return isSafe ? map.putNew(key, value) : map;
}
