// What each fast path owes: the outcome of the path through terms. The unit tests check these laws
// on a few cases, and the stress suite on many.
import { decode, decodeJS, encode, fromJS, keyword, MapSet, TermMap, toJS } from "beamterms";
import { compile } from "beamterms/schema";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect } from "vitest";
import { mutated } from "../../interop/mutations.js";
import { CALENDARS, codecCalls, decimals, models } from "./models.js";
import { limits, outcomeOf, readsDirectly, spellings, writesDirectly } from "./outcomes.js";

/** The bytes of a term, with each small map's keys in an order that `seed` picks. */
function shuffledEtf(term, seed: number, options) {
  const reordered = (part) => {
    if (Array.isArray(part)) return part.map(reordered);
    if (!(part instanceof TermMap) || part.size < 2 || part.size > 32) return part;
    const pairs = part.toList().map((pair) => pair.map((each) => encode(reordered(each)).slice(1)));
    const turned = [...pairs.splice(seed % pairs.length), ...pairs].flat();
    return decode(Buffer.concat([Buffer.of(131, 116, 0, 0, 0, part.size), ...turned]));
  };
  return encode(seed === 0 ? term : reordered(term), options);
}

/** Messages of these terms: whole in any spelling, or damaged. */
function messagesOf(terms) {
  const whole = fc
    .tuple(terms, fc.nat(3), spellings)
    .map(([term, seed, options]) => shuffledEtf(term, seed, options));
  return fc.oneof({ weight: 3, arbitrary: whole }, { weight: 1, arbitrary: mutated(whole) });
}

const draw = (arbitrary, seed: number, numRuns: number) =>
  fc.sample(fc.noBias(arbitrary), { seed, numRuns });

const plainParts = fc.oneof(
  arbitraryTerm({ maxDepth: 2 }),
  decimals,
  fc.string().map((text) => [...Buffer.from(text)]),
  ...CALENDARS.map(({ terms }) => terms),
);
const names = fc.constantFrom("a", "b", "1", "__proto__", "é");
const plainTerms = fc.oneof(
  arbitraryTerm(),
  fc.array(plainParts),
  fc.array(plainParts, { maxLength: 3 }).map((all) => [MapSet.from(all).toTerm()]),
  fc.array(fc.dictionary(names, plainParts), { maxLength: 9 }).map((all) => fromJS(all)),
  fc.array(fc.dictionary(names, plainParts), { maxLength: 3 }).map((all) => all.map(keyword)),
  fc
    .array(fc.tuple(fc.oneof(fc.string(), fc.nat(), fc.nat(99).map(String)), fc.nat()), {
      minLength: 40,
      maxLength: 50,
    })
    .map(TermMap.from),
);
const listOptions = fc.record(
  { charlists: fc.constant("text"), keywords: fc.constant("object") },
  { requiredKeys: [] },
);

/** Each law returns the share of its cases that gave a value, and that did so without terms. */
class Shares {
  cases = 0;
  values = 0;
  direct = 0;

  add(outcome, isDirect) {
    this.cases++;
    if (outcome.error !== undefined) return;
    this.values++;
    if (isDirect()) this.direct++;
  }

  get result() {
    return { values: this.values / this.cases, direct: this.direct / this.values };
  }
}

export function decodeJSLaw(seed: number, runs: number) {
  const shares = new Shares();
  const cases = fc.tuple(messagesOf(plainTerms), limits, listOptions);
  for (const [bytes, limit, lists] of draw(cases, seed, runs)) {
    const options = { ...limit, ...lists };
    const fast = () => decodeJS(bytes, options);
    const first = outcomeOf(fast);
    const expected = outcomeOf(() => toJS(decode(bytes, options), options));
    // Each call may learn one more key of a map.
    const again = [1, 2, 3].map(() => outcomeOf(fast));
    expect([first, ...again], `${[...bytes]}`).toEqual(Array(4).fill(expected));
    shares.add(expected, () => readsDirectly(fast));
  }
  return shares.result;
}

function withCalls(work) {
  codecCalls.length = 0;
  return { ...outcomeOf(work), calls: [...codecCalls] };
}

const CASES_A_SCHEMA = 12;

export function schemaReadLaw(seed: number, runs: number) {
  const shares = new Shares();
  for (const [i, { schema, terms }] of draw(models, seed, runs).entries()) {
    const compiled = compile(schema);
    const cases = fc.tuple(messagesOf(terms), limits);
    for (const [bytes, options] of draw(cases, seed + i, CASES_A_SCHEMA)) {
      const expected = withCalls(() => schema.fromTerm(decode(bytes, options)));
      for (const each of [schema, schema, compiled, compiled]) {
        expect(
          withCalls(() => each.decode(bytes, options)),
          `${i}: ${[...bytes]}`,
        ).toEqual(expected);
      }
      shares.add(expected, () => readsDirectly(() => compiled.decode(bytes, options)));
    }
  }
  return shares.result;
}

// biome-ignore format: one kind of value to a line
const WRONG_VALUES = [
  undefined, null, true, "a", "\ud800", [], [1, 2], {}, new Map(), Object.create(null),
  0, -0, 255, 256, 1.5, 2 ** 53, Number.NaN, 5n,
  "2024-02-29", "2023-02-29", "2024-02-29T13:45:00Z", "2024-02-29 13:45:00.120+01:00", "13:45:00.",
];

/** A copy of a value in which about one part in twelve is wrong or new. */
function spoiled(value, random: () => number) {
  const wrong = () => WRONG_VALUES[random() % WRONG_VALUES.length];
  if (random() % 12 === 0) return wrong();
  if (typeof value === "string" && random() % 4 === 0) {
    const at = random() % (value.length + 1);
    return value.slice(0, at) + ["", "9", ":", "é"][random() % 4] + value.slice(at + 1);
  }
  if (Array.isArray(value)) return value.map((item) => spoiled(item, random));
  if (value instanceof Map) {
    return new Map([...value].map((pair) => pair.map((part) => spoiled(part, random))));
  }
  if (value === null || Object.getPrototypeOf(value ?? 0) !== Object.prototype) return value;
  const copy = random() % 3 === 0 ? Object.fromEntries(Object.entries(value)) : { ...value };
  for (const name of Object.keys(copy)) copy[name] = spoiled(copy[name], random);
  return random() % 12 === 0 ? { ...copy, stray: wrong() } : copy;
}

export function schemaWriteLaw(seed: number, runs: number) {
  const shares = new Shares();
  const numbers = draw(fc.nat(), seed, 10_007);
  let drawn = 0;
  const random = () => numbers[drawn++ % numbers.length];
  // Codecs run in the order of the keys, and a value with a fault is checked to its end.
  const sorted = ({ calls, ...outcome }) => ({ ...outcome, calls: calls.sort() });
  for (const [i, { schema, terms }] of draw(models, seed, runs).entries()) {
    const compiled = compile(schema);
    for (const [term, options] of draw(fc.tuple(terms, spellings), seed + i, CASES_A_SCHEMA)) {
      const read = schema.validate(term).value;
      for (const value of [read, spoiled(read, random)]) {
        const expected = sorted(withCalls(() => encode(schema.toTerm(value), options)));
        for (const each of [schema, compiled]) {
          expect(sorted(withCalls(() => each.encode(value, options))), `${i}`).toEqual(expected);
        }
        shares.add(expected, () => writesDirectly(() => compiled.encode(value, options)));
      }
    }
  }
  return shares.result;
}
