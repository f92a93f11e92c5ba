// The stages by which `Proplists` rewrites a list. Each takes and gives terms.

import { pairArgument, wrongKind } from "../../terms/arguments.js";
import { atomNameOf } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { compareKnown } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Form } from "./form.js";
import { flattened, hasKey, keyOf, shortened, unfolded, valueIn } from "./property.js";

export type Stage = (form: Form, items: Term[], rules: unknown) => Term[];

export function applyAliases(form: Form, items: Term[], rules: unknown): Term[] {
  return substitute(form, items, rules, (found, key) => found.elements.with(0, key));
}

export function applyNegations(form: Form, items: Term[], rules: unknown): Term[] {
  return substitute(form, items, rules, (found, key) => [key, !form.isTrue(valueIn(found)[0])]);
}

/** Rewrites each property by the first rule for its key. `rewrite` gives the new elements. */
function substitute(
  form: Form,
  items: Term[],
  rules: unknown,
  rewrite: (found: Tuple, newKey: Term) => readonly Term[],
): Term[] {
  const renames = rulesOf(form, rules, items).map(
    ([from, to]) => [form.readKey(from), form.readKey(to)] as const,
  );
  const newKeys = TermMap.from(renames.reverse());
  return items.map((item) => {
    const key = keyOf(item);
    const newKey = key === undefined ? undefined : newKeys.fetch(form.comparable(key));
    if (newKey === undefined) return item;
    return shortened(form, new Tuple(rewrite(unfolded(item) as Tuple, newKey)));
  });
}

export function applyExpansions(form: Form, list: Term[], rules: unknown): Term[] {
  let items = list;
  let previous: Term | undefined;
  for (const [given, expansion] of rulesOf(form, rules, list)) {
    const sought = shortened(form, form.comparable(form.readItem(given)));
    const replacement = Array.isArray(expansion)
      ? expansion.map((item) => form.readItem(item))
      : form.readItem(expansion);
    // Erlang passes over a rule for the same property as the rule just before it.
    const isRepeat = previous !== undefined && compareKnown(previous, sought) === 0;
    if (!isRepeat) items = expandOne(form, items, sought, replacement);
    previous = sought;
  }
  // Each list stays nested until now, so that no later rule applies to its items.
  return flattened(items);
}

function expandOne(form: Form, items: Term[], sought: Term, replacement: Term): Term[] {
  const key = keyOf(sought);
  if (key === undefined) return items;
  const matches = hasKey(form, key);
  const at = items.findIndex(matches);
  if (at < 0) return items;
  const found = shortened(form, items[at] as Term);
  if (compareKnown(form.comparable(found), sought) !== 0) return items.with(at, found);
  return items.with(at, replacement).filter((item, i) => i <= at || !matches(item));
}

export function applyStages(form: Form, list: Term[], stages: unknown): Term[] {
  return rulesOf(form, stages, []).reduce(
    (items, [stage, rules]) => stageNamed(form, stage)(form, items, rules),
    list,
  );
}

function stageNamed(form: Form, stage: unknown): Stage {
  switch (atomNameOf(stage) ?? stage) {
    case "aliases":
      return applyAliases;
    case "negations":
      return applyNegations;
    case "expand":
      return applyExpansions;
    default:
      throw wrongKind(form.caller, "a stage", ":aliases, :negations or :expand", stage);
  }
}

function rulesOf(form: Form, rules: unknown, items: Term[]): (readonly [unknown, unknown])[] {
  const given = form.checked(rules, "the rules");
  const pairs = given.map((rule) => pairArgument(form.caller, "a rule", rule));
  form.assertRulesFit(given, items);
  return pairs;
}
