// Calls everything that the package exports, for tests of a rule that all of it must keep. The list
// comes from the entries themselves, so a new export is called without a change here.
import { ENTRIES } from "../../entries.js";

/** These start a VM, open a socket or a pipe, or write a file. The live tests cover their errors. */
const ACTS_ON_THE_SYSTEM = /^(startBeam|startNode|openPort|servePort|record|agree\w*)$/;

/** The modules of all entries, by specifier. */
export async function loadEntries() {
  const entries = {};
  for (const { specifier, source } of ENTRIES)
    entries[specifier] = await import(/* @vite-ignore */ `../../${source}`);
  return entries;
}

export interface PublicFunction {
  readonly name: string;
  call(args: unknown[]): unknown;
}

const isClass = (value) => /^class\b/.test(Function.prototype.toString.call(value));

/** The names of an object's methods, without those that every object, function or error has. */
function methodsOf(object) {
  const names = new Set<string>();
  const roots = [null, Object.prototype, Function.prototype, Error];
  for (let owner = object; !roots.includes(owner); owner = Object.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value === "function" && name !== "constructor") names.add(name);
    }
  }
  return [...names];
}

/** The methods of what `make` gives, which is made anew for each call. */
export function methodCalls(label: string, make: () => object): PublicFunction[] {
  return methodsOf(make()).map((name) => ({
    name: `${label}.${name}`,
    call: (args) => make()[name](...args),
  }));
}

/** The first instance that a static `from` or a builder gives for some likely arguments. */
function instanceMaker(make: (...args) => unknown) {
  const pairs = [1, 2].map((key) => [key, key]);
  for (const args of [[pairs], [pairs, { limit: 9 }], [1, 3], [[1], 3], ["a"], [2.5], []]) {
    try {
      const made = make(...args);
      made?.catch?.(() => {});
      const isInstance = typeof made === "object" && made !== null && !Array.isArray(made);
      if (isInstance && !ArrayBuffer.isView(made) && !made.then && !made.next)
        return () => make(...args);
    } catch {
      // The next arguments may suit it.
    }
  }
}

function* callsOf(name: string, value, seen: Set<unknown>): Generator<PublicFunction> {
  if (Object(value) !== value) return;
  const makers = [];
  if (typeof value === "function" && !isClass(value)) {
    makers.push({ name, call: (args) => value(...args) });
  } else if (typeof value === "function" && value.length === 0 && !("captureStackTrace" in value)) {
    // The other constructors are internal, or are those of errors, which take their message.
    makers.push({ name: `new ${name}`, call: (args) => new value(...args) });
  }
  makers.push(...methodCalls(name, () => value));
  yield* makers;
  for (const maker of makers) {
    const make = instanceMaker((...args) => maker.call(args));
    const type = make && Object.getPrototypeOf(make());
    if (!make || seen.has(type)) continue;
    if (type !== Object.prototype) seen.add(type);
    yield* methodCalls(`${maker.name}()`, make);
  }
}

/** Every function, static method and method of an exported object or of what one of those makes. */
export function publicFunctions(entries): PublicFunction[] {
  const seen = new Set();
  return Object.entries(entries).flatMap(([specifier, exports]) =>
    Object.entries(exports)
      .filter(([name]) => !ACTS_ON_THE_SYSTEM.test(name))
      .flatMap(([name, value]) => [...callsOf(`${specifier} ${name}`, value, seen)]),
  );
}

/** Lists of up to three arguments, with `subject` in each position and `others` in the rest. */
export function* argumentLists(subject: unknown, others: readonly unknown[]) {
  yield [subject];
  for (const a of others) {
    yield [subject, a];
    yield [a, subject];
  }
  // Every pair would take too long. The last of three is most often a callback or a value.
  const callback = () => subject;
  for (const a of others) {
    yield [subject, a, callback];
    yield [a, subject, callback];
    yield [a, callback];
    yield [a, 1, subject];
    yield [a, a, subject];
  }
}

/** `{ value }` or `{ error }`, after a promise has settled or an iterator has taken a step. */
export function settle(work: () => unknown) {
  try {
    const made = work();
    const value = typeof made?.next === "function" ? made.next() : made;
    if (!(value instanceof Promise)) return { value };
    return value.then(
      (result) => ({ value: result }),
      (error) => ({ error }),
    );
  } catch (error) {
    return { error };
  }
}

/** Most of the calls throw, and the frames of a stack, which hold no values, are most of the cost. */
export async function withoutStacks(work: () => Promise<void>) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    await work();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
