// The callbacks by which a repo's own module changes each query and each list of options.

import type { Context } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { fits } from "../../values/join.js";
import { acrossTuples, concatenated } from "../../values/lists.js";
import { atoms, list, type Value } from "../../values/value.js";
import { withoutInputs } from "./columns.js";
import { queriesOf } from "./queryable.js";

/** A repo whose code cannot be read is taken to have Ecto's own callbacks, which change nothing. */
function callBack(cx: Context, repo: string, name: string, args: Value[]): Value | undefined {
  const isReadable = cx.project.definition(repo, name, args.length) !== undefined;
  return isReadable ? cx.call(repo, name, args) : undefined;
}

/** The query that a repo runs for a queryable. `prepare_query/3` may give it a select or a preload. */
export function preparedQuery(cx: Context, repo: string, operation: string, given: Value): Value {
  const queries = queriesOf(cx, given);
  const options = cx.lost("the options of a query");
  const prepared = callBack(cx, repo, "prepare_query", [atoms(operation), queries, options]);
  return prepared === undefined ? queries : acrossTuples(prepared, 2, (query) => query);
}

/** Whether a repo may find other rows for a queryable than it says. A filter changes no row's type. */
export function isRewritten(cx: Context, repo: string, given: Value): boolean {
  const queries = queriesOf(cx, given);
  return !fits(preparedQuery(cx, repo, "all", queries), queries);
}

/** `options`, followed by those of `default_options/1`. */
export function withDefaults(cx: Context, repo: string, operation: string, options: Value): Value {
  escapes(options);
  const defaults = callBack(cx, repo, "default_options", [atoms(operation)]) ?? list([]);
  return concatenated(withoutInputs(cx, options, "options that are an argument"), defaults);
}
