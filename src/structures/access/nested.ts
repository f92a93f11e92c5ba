import { ArgumentError } from "../../base/errors.js";
import { assertFunction } from "../../terms/arguments.js";
import { show } from "../../terms/print/flat.js";
import type { Defined, Term } from "../../terms/term.js";
import { POP, type Update } from "../../terms/update.js";
import type { Accessor } from "./accessors.js";
import { checkedOutcome, get, getAndUpdate, pop, type Updater } from "./containers.js";

/** Keys and accessors. A tree with its own comparator can have keys that are not terms. */
type Steps = readonly (Accessor | Term | object)[];

/** The longest path. Steps recurse, so a much longer one could overflow the call stack. */
const MAX_STEPS = 1000;

/**
 * The value inside nested data at the end of `path`, or `null` as soon as a step finds a missing
 * key or a `null`. A step is a key of a map, a keyword list or a plain object, or an accessor from
 * `Access`. A path has from 1 to 1,000 steps. The type argument `Value` is an assertion; nothing
 * checks it at run time.
 *
 * @example
 * const team = ex`%{users: [%{name: "Ada"}, %{name: "Joe"}]}`;
 * getIn(team, [atom("users"), Access.all(), atom("name")]); // => ["Ada", "Joe"]
 * getIn(team, [atom("owner"), atom("name")]); // => null
 * getIn({ options: [["port", 80]] }, ["options", "port"]); // => 80
 */
export function getIn<Value = Term>(data: unknown, path: Steps): NoInfer<Value> | null {
  assertPath(path);
  return read(data, path, 0) as Value | null;
}

/**
 * A copy of `data` with `value` at the end of `path`, whose steps are as for `getIn`. The last key
 * is added if it is absent. An absent key before it throws `ArgumentError`.
 *
 * @example
 * inspect(putIn(ex`%{a: [b: 1]}`, [atom("a"), atom("b")], 2)); // => "%{a: [b: 2]}"
 */
export function putIn<Data>(data: Data, path: Steps, value: Defined): Data {
  return updateIn(data, path, () => value);
}

/**
 * A copy of `data` with `change(value)` at the end of `path`. If the last key is absent, `change`
 * receives `null`. An absent key before the last throws `ArgumentError`.
 *
 * @example
 * updateIn([1, 2], [Access.all()], (n: number) => n * 10); // => [10, 20]
 */
export function updateIn<Data, Value = Term>(
  data: Data,
  path: Steps,
  change: (value: Value) => Defined,
): Data {
  assertFunction(change);
  const result = getAndUpdateIn(data, path, (value: Value) => {
    const changed = change(value);
    if (changed !== POP) return [null, changed];
    throw new ArgumentError("POP cannot be stored; use popIn or getAndUpdateIn", "bad_update");
  });
  return result[1];
}

/**
 * Reads and changes the value at the end of `path` in one pass, and returns `[result, newData]`.
 * `updater` returns `[result, newValue]`, or `POP` to remove the value and make it the result.
 *
 * @example
 * getAndUpdateIn([1, 2], [Access.at(0)], (n: number) => [n, n + 1]); // => [1, [2, 2]]
 */
export function getAndUpdateIn<Data, Value = Term>(
  data: Data,
  path: Steps,
  updater: (value: Value) => Update<unknown, Defined>,
): [FoundIn<Data>, Data] {
  assertPath(path);
  assertFunction(updater);
  return write(data, path, 0, updater as Updater) as [FoundIn<Data>, Data];
}

/**
 * The value at the end of `path`, and `data` without that value. A missing key gives `null`. As in
 * Elixir, if a key before the last holds `null`, that key is removed. If a keyword list repeats the
 * last key, all its entries are removed. Throws `ArgumentError` if `data` is `null`.
 *
 * @example
 * popIn([[1, 2], [3]], [Access.at(0), Access.at(1)]); // => [2, [[1], [3]]]
 */
export function popIn<Data>(data: Data, path: Steps): [FoundIn<Data>, Data] {
  assertPath(path);
  if (data === null) throw new ArgumentError("cannot pop from nil");
  return remove(data, path, 0) as [FoundIn<Data>, Data];
}

/** The type of a value found inside `Data`: a term if `Data` is one, and otherwise unknown. */
type FoundIn<Data> = [Data] extends [Term] ? Term : unknown;

function read(data: unknown, path: Steps, start: number): unknown {
  let value = data;
  for (let depth = start; depth < path.length && value !== null; depth++) {
    const step = path[depth];
    if (isAccessor(step)) return step("get", value, (inner) => read(inner, path, depth + 1));
    value = get(value, step);
  }
  return value;
}

function write(data: unknown, path: Steps, depth: number, updater: Updater): unknown {
  const step = path[depth];
  const next =
    depth === path.length - 1
      ? updater
      : (inner: unknown) => write(inner, path, depth + 1, updater);
  return isAccessor(step)
    ? checkedOutcome("an accessor", step("getAndUpdate", data, next))
    : getAndUpdate(data, step, next as Updater);
}

function remove(data: unknown, path: Steps, depth: number): unknown {
  if (data === null || depth === path.length) return POP;
  const step = path[depth];
  const next = (inner: unknown): unknown => remove(inner, path, depth + 1);
  if (isAccessor(step)) return checkedOutcome("an accessor", step("getAndUpdate", data, next));
  // The last key uses `pop`, which removes all of a keyword list's entries under it. Returning
  // `POP` to `getAndUpdate` would remove only the first.
  return depth === path.length - 1 ? pop(data, step) : getAndUpdate(data, step, next as Updater);
}

function isAccessor(step: unknown): step is Accessor {
  return typeof step === "function";
}

function assertPath(path: Steps): void {
  if (!Array.isArray(path) || path.length === 0) {
    throw new ArgumentError(
      `a path is an array of one or more keys or accessors, not ${show(path)}`,
    );
  }
  if (path.length > MAX_STEPS) {
    throw new ArgumentError(
      `a path has at most ${MAX_STEPS} steps, not ${path.length}`,
      "too_deep",
    );
  }
}
