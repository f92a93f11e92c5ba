// `Ecto.Multi`. One is held as a function that runs its steps: given the repo and the changes so far,
// that gives `{:ok, changes}` or `{:error, name, value, changes}`, as a transaction does.

import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, join, untagged } from "../../values/join.js";
import { acrossTuples } from "../../values/lists.js";
import { EMPTY_MAP, merge, put } from "../../values/maps.js";
import {
  isNothing,
  isStructOf,
  list,
  listOf,
  NOTHING,
  onlyAtom,
  struct,
  tagged,
  tuple,
  type Value,
} from "../../values/value.js";

export const MULTI = "Elixir.Ecto.Multi";

/** From the repo and the changes so far to the outcome. */
type Steps = (repo: Value, changes: Value) => Value;

function multiOf(cx: Context, steps: Steps): Value {
  // After `if` has added a step, both versions of a multi run the same earlier steps.
  const outcomes = new Map<Value, Value>();
  const apply = ([repo, changes]: readonly Value[]): Value => {
    if (!outcomes.has(changes!)) outcomes.set(changes!, steps(repo!, changes!));
    return outcomes.get(changes!)!;
  };
  return struct(cx.project.shape(MULTI), [["steps", [{ kind: "fun", arity: 2, apply }]]]);
}

/** What a transaction gives for a multi, which starts from `changes`. */
export function outcomeOf(cx: Context, multi: Value, repo: Value, changes: Value): Value {
  return across(multi, (member) => {
    const steps = isStructOf(member, MULTI) ? member.fields.get("steps") : undefined;
    if (steps !== undefined)
      return across(steps, (one) =>
        one.kind === "fun" ? one.apply([repo, changes]) : outcomeOf(cx, [one], repo, changes),
      );
    const any =
      member.kind === "unknown" ? [member] : cx.lost("an Ecto.Multi that is not known", [member]);
    const more = put(changes, any, any, true);
    return join(tagged("ok", more), tagged("error", any, any, more));
  });
}

/** A multi that runs `next` once `multi` has succeeded. */
function followedBy(cx: Context, multi: Value, next: Steps): Value {
  return multiOf(cx, (repo, initial) => {
    const outcome = outcomeOf(cx, multi, repo, initial);
    const changes = join(...untagged(outcome, "ok", 2).flat());
    const failures = outcome.filter(
      (member) => member.kind === "tuple" && member.elements.length === 4,
    );
    return join(failures, isNothing(changes) ? NOTHING : next(repo, changes));
  });
}

/** Adds a step whose `run` gives `{:ok, value}` or `{:error, value}`. */
function addStep(cx: Context, multi: Value, name: Value, run: Steps): Value {
  escapes(name);
  return followedBy(cx, multi, (repo, changes) =>
    acrossTuples(
      cx.perhaps(() => run(repo, changes)),
      2,
      (tag, value) => {
        // Ecto checks the changesets before it runs any step, so a failure may come with no changes.
        const earlier = join(changes, EMPTY_MAP);
        const [succeeded, failed] = [
          tagged("ok", put(changes, name, value)),
          tagged("error", name, value, earlier),
        ];
        return join(
          onlyAtom(tag) === "error" ? NOTHING : succeeded,
          onlyAtom(tag) === "ok" ? NOTHING : failed,
        );
      },
    ),
  );
}

/** A step that calls the repo. Its argument at `position` can be a function of the changes so far. */
function calling(name: string, wrap: (result: Value) => Value, position = 0): Rule {
  return (cx, multi, step, ...args) =>
    addStep(cx, multi, step, (repo, changes) => {
      const given = across(args[position]!, (member) =>
        member.kind === "fun" ? cx.apply([member], changes) : [member],
      );
      return wrap(
        across(repo, (one) =>
          one.kind === "atom"
            ? cx.call(one.name, name, args.with(position, given))
            : cx.lost("a repo that is not known", given, ...args),
        ),
      );
    });
}

const asIs = (result: Value): Value => result;
const asSuccess = (result: Value): Value => tagged("ok", result);

function byName(cx: Context, [module, name, args]: readonly Value[], ...first: Value[]): Value {
  return cx.call("erlang", "apply", [
    module!,
    name!,
    cx.call("erlang", "++", [list(first), args!]),
  ]);
}

/** The multi that `merge` makes starts with no changes, and its own are added to the earlier ones. */
function merging(cx: Context, multi: Value, make: (changes: Value) => Value): Value {
  return followedBy(cx, multi, (repo, changes) =>
    across(
      outcomeOf(
        cx,
        cx.perhaps(() => make(changes)),
        repo,
        EMPTY_MAP,
      ),
      (member) => {
        const elements = member.kind === "tuple" ? member.elements : [];
        return tuple(...elements.with(-1, merge(changes, elements.at(-1)!)));
      },
    ),
  );
}

export const MULTI_RULES: Rules = {
  "new/0": (cx) => multiOf(cx, (_, changes) => tagged("ok", changes)),
  ...Object.fromEntries(
    ["insert", "update", "delete", "insert_or_update"].map((name) => [name, calling(name, asIs)]),
  ),
  ...Object.fromEntries(
    ["one", "all", "exists?", "update_all", "delete_all"].map((name) => [
      name,
      calling(name, asSuccess),
    ]),
  ),
  insert_all: calling("insert_all", asSuccess, 1),
  "run/3": (cx, multi, name, fun) =>
    addStep(cx, multi, name, (repo, changes) => cx.apply(fun, repo, changes)),
  "run/5": (cx, multi, name, ...callee) =>
    addStep(cx, multi, name, (repo, changes) => byName(cx, callee, repo, changes)),
  "put/3": (cx, multi, name, value) => addStep(cx, multi, name, () => tagged("ok", value)),
  "error/3": (cx, multi, name, value) => addStep(cx, multi, name, () => tagged("error", value)),
  "merge/2": (cx, multi, fun) => merging(cx, multi, (changes) => cx.apply(fun, changes)),
  "merge/4": (cx, multi, ...callee) => merging(cx, multi, (changes) => byName(cx, callee, changes)),
  "append/2": (cx, first, second) =>
    followedBy(cx, first, (repo, changes) => outcomeOf(cx, second, repo, changes)),
  "prepend/2": (cx, second, first) =>
    followedBy(cx, first, (repo, changes) => outcomeOf(cx, second, repo, changes)),
  inspect: (_, multi) => multi,
  // Listing the steps runs none of them.
  "to_list/1": (cx) => listOf(cx.lost("a step of an Ecto.Multi")),
};
