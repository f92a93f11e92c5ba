// `Ecto.Multi`. One is held as a function that runs its steps: given the repo and the changes so far,
// that gives `{:ok, changes}` or `{:error, name, value, changes}`, as a transaction does.

import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, join, untagged } from "../../values/join.js";
import { acrossTuples, concatenated } from "../../values/lists.js";
import { EMPTY_MAP, merge, put } from "../../values/maps.js";
import {
  isNothing,
  isStructOf,
  list,
  listOf,
  NOTHING,
  onlyAtom,
  onlyKey,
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
  // Without this memo, each such `if` would double the work.
  const runs: { repo: Value; changes: Value; outcome: Value }[] = [];
  const apply = ([repo = NOTHING, changes = NOTHING]: readonly Value[]): Value => {
    const earlier = runs.find((run) => run.repo === repo && run.changes === changes);
    if (earlier !== undefined) return earlier.outcome;
    const outcome = steps(repo, changes);
    runs.push({ repo, changes, outcome });
    return outcome;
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
    // Ecto checks the changesets before it runs any step, so `next` can fail even if `multi` must.
    const later = isNothing(changes) ? failuresOf(next(repo, initial)) : next(repo, changes);
    return join(failuresOf(outcome), later);
  });
}

function failuresOf(outcome: Value): Value {
  return outcome.filter((member) => member.kind === "tuple" && member.elements.length === 4);
}

/** Adds a step whose `run` gives `{:ok, value}` or `{:error, value}`. */
function addStep(cx: Context, multi: Value, name: Value, run: Steps): Value {
  escapes(name);
  return followedBy(cx, multi, (repo, changes) => {
    const result = cx.perhaps(() => run(repo, changes));
    // A changeset that is not valid fails before any step has run, and so with no changes.
    const earlier = join(changes, EMPTY_MAP);
    return acrossTuples(result, 2, (tag, value) =>
      join(
        onlyAtom(tag) === "error" ? NOTHING : tagged("ok", withStep(changes, name, value)),
        onlyAtom(tag) === "ok" ? NOTHING : tagged("error", name, value, earlier),
      ),
    );
  });
}

/** Ecto refuses two steps of one name, so a name that is computed leaves the earlier steps as they are. */
function withStep(changes: Value, name: Value, value: Value): Value {
  return onlyKey(name) === undefined
    ? merge(put(EMPTY_MAP, name, value), changes)
    : put(changes, name, value);
}

/** A step that calls the repo. Its argument at `position` can be a function of the changes so far. */
function calling(name: string, wrap: (result: Value) => Value, position = 0): Rule {
  return (cx, multi, step, ...args) =>
    addStep(cx, multi, step, (repo, changes) => {
      const given = across(args[position]!, (member) =>
        member.kind === "fun" ? cx.apply([member], changes) : [member],
      );
      const all = args.with(position, given);
      const module = onlyAtom(repo);
      if (module === undefined) return wrap(cx.lost("a repo that is not known", ...all));
      return wrap(cx.call(module, name, all));
    });
}

const asIs = (result: Value): Value => result;
const asSuccess = (result: Value): Value => tagged("ok", result);

/** Calls the function that `[module, name, args]` names, with `first` before its own arguments. */
function byName(cx: Context, [module, name, args]: readonly Value[], ...first: Value[]): Value {
  return cx.call("erlang", "apply", [module!, name!, concatenated(list(first), args!)]);
}

/** The multi that `merge` makes starts with no changes, and its own are added to the earlier ones. */
function merging(cx: Context, multi: Value, make: (changes: Value) => Value): Value {
  return followedBy(cx, multi, (repo, changes) => {
    const made = cx.perhaps(() => make(changes));
    return across(outcomeOf(cx, made, repo, EMPTY_MAP), (outcome) => {
      if (outcome.kind !== "tuple") return [outcome];
      // A success and a failure both end with their changes.
      const { elements } = outcome;
      // Ecto refuses a name that both have, so the earlier steps stay as they are.
      return tuple(...elements.with(-1, merge(elements.at(-1)!, changes)));
    });
  });
}

export const MULTI_RULES: Rules = {
  "new/0": (cx) => multiOf(cx, (_, changes) => tagged("ok", changes)),
  insert: calling("insert", asIs),
  update: calling("update", asIs),
  delete: calling("delete", asIs),
  insert_or_update: calling("insert_or_update", asIs),
  one: calling("one", asSuccess),
  all: calling("all", asSuccess),
  "exists?": calling("exists?", asSuccess),
  update_all: calling("update_all", asSuccess),
  delete_all: calling("delete_all", asSuccess),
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
