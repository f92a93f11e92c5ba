// Ecto. Its own code is never followed: a function that has no rule here is known by its spec alone.

import { CHANGESET, changesetOf } from "../../../known-types.js";
import type { Library } from "../../interpreter/context.js";
import { fieldOf, scalar } from "../../values/value.js";
import { gives } from "../common.js";
import { CHANGESET_RULES, otherChangesetRule } from "./changeset.js";
import { MULTI, MULTI_RULES } from "./multi.js";
import { onQuery, QUERY, QUERY_RULES } from "./query.js";
import { REPO_RULES } from "./repo.js";
import { onRow, ROW_RULES } from "./rows.js";
import { transactionRules } from "./transactions.js";

export const ECTO: Library = {
  rules: {
    "Elixir.Ecto": ROW_RULES,
    "Elixir.Ecto.UUID": { "generate/0": gives(scalar("uuid")) },
    [CHANGESET]: CHANGESET_RULES,
    [MULTI]: MULTI_RULES,
    ...QUERY_RULES,
  },
  roles: { repo: (module) => ({ ...REPO_RULES, ...transactionRules(module) }) },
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
  onStruct: (cx, built) => (built.shape.module === QUERY ? onQuery(cx, built) : onRow(cx, built)),
};
