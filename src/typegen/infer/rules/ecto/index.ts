// Ecto. Its own code is never followed: a function that has no rule here is known by its spec alone.
// The rules represent a changeset and a query as their own structs, and a `Multi` as a function.

import { CHANGESET, changesetOf } from "../../../known-types.js";
import type { Library } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { fieldOf, type StructMember, scalar, struct, type Value } from "../../values/value.js";
import { gives } from "../common.js";
import { ASSOCIATION_RULES } from "./associations.js";
import { CAST_RULES } from "./cast.js";
import { CHANGESET_RULES, otherChangesetRule } from "./changeset.js";
import { wantFields } from "./columns.js";
import { MULTI, MULTI_RULES } from "./multi.js";
import { onQuery, QUERY_RULES } from "./query.js";
import { QUERY } from "./queryable.js";
import { readRules } from "./reads.js";
import { transactionRules } from "./transactions.js";
import { writeRules } from "./writes.js";

const DYNAMIC = `${QUERY}.DynamicExpr`;

/**
 * The pins of a `dynamic` are inside a function, and nothing says what they are compared with. It is
 * run once and dropped, or a loop that adds conditions would run all the earlier ones in each round.
 */
function onDynamic(built: StructMember): Value {
  escapes([built]);
  return struct(built.shape);
}

export const ECTO: Library = {
  rules: {
    "Elixir.Ecto": ASSOCIATION_RULES,
    "Elixir.Ecto.UUID": { "generate/0": gives(scalar("uuid")) },
    [CHANGESET]: { ...CAST_RULES, ...CHANGESET_RULES },
    [MULTI]: MULTI_RULES,
    ...QUERY_RULES,
  },
  roles: {
    repo: (repo) => ({ ...readRules(repo), ...writeRules(repo), ...transactionRules(repo) }),
  },
  otherwise: { [CHANGESET]: otherChangesetRule },
  privatePrefixes: ["Elixir.Ecto."],
  pure: ["Elixir.Ecto.UUID"],
  structs: {
    [QUERY]: { type: "an Ecto query" },
    [MULTI]: { type: "an Ecto.Multi" },
    [CHANGESET]: {
      type(changeset) {
        const [data, ...others] = fieldOf(changeset, "data");
        return changesetOf(
          data?.kind === "struct" && others.length === 0 ? data.shape.layout?.type : undefined,
        );
      },
    },
  },
  onUpdate: wantFields,
  onStruct(cx, built) {
    if (built.shape.module === QUERY) return onQuery(cx, built);
    if (built.shape.module === DYNAMIC) return onDynamic(built);
    wantFields(built);
    return undefined;
  },
};
