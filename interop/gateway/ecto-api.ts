// A gateway's module over the project's Ecto stand-ins, with the terms that the real Ecto made.

import { execFile } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { atom, decode, type Term } from "beamterms";
import { root } from "../../test/support/examples.js";
import { ROWS } from "../typegen/rows.js";
import { words } from "./random-types.js";

export const ECTO_API = "Stored.Api";

export interface EctoCase {
  /** What the function is about, for the report of a fault. */
  readonly title: string;
  /** The source of a function of this name. */
  source(name: string): string;
  /** The fields that are left out of its result, besides those that are redacted. */
  readonly unlisted: readonly string[];
  readonly calls: readonly (readonly [args: Term[], result: Term])[];
}

/** The fields that are redacted or of no known type. */
const UNLISTED = {
  "Store.Account": ["password", "hashed_password", "api_key", "owner"],
  "Store.Everything": ["bits", "cost", "anything", "scratch"],
  "Store.Odd": ["tags", "user_name", "user", "posts"],
  "Store.Typed": ["scratch"],
  "Market.User": ["password", "hashed_password"],
};

/** The fields that a gateway never looks at, and `gen`'s schemas do. */
export const UNREAD = ["__meta__", "data", ...UNLISTED["Market.User"]];

/** Types of typegen/ecto.exs, with the names of their rows in ecto-rows.exs. */
const STORE_TYPES = {
  "%Store.Account{}": ["account"],
  "%Store.Everything{}": ["cast", "new_everything", "nulls", "virtual"],
  "%Store.Odd{}": ["new_odd"],
  "%Store.Order{}": ["new_order", "tenant_order"],
  "%Store.Typed{}": ["new_typed"],
  "Store.User.t()": [],
  "Store.Order.changeset()": ["failed"],
};

/** Functions of infer/ecto/sample, whose types are inferred. */
const MARKET_FUNCTIONS =
  words(`Reads.get_by Reads.get_by_uuid Reads.aggregate_avg Reads.declared_type
  Writes.insert Writes.atoms_in_map Writes.integer_default Writes.unchecked_apply
  Writes.insert_all_returning Attrs.uuid_and_time Attrs.reflected Attrs.by_branch
  Attrs.assoc_many Attrs.embed_many Attrs.put_atom_key Attrs.enum_under_atom Attrs.schemaless
  Queries.pinned_list Queries.pinned_enum Joins.left Selects.map Selects.struct_of_fields
  Preloads.nested Preloads.through Transactions.rollback Multis.insert Rows.group_by
  Arguments.options Arguments.fields_read`);

const RECORDED = readFileSync(join(root, "interop/infer/ecto/recorded/calls.jsonl"), "utf8")
  .trimEnd()
  .split("\n")
  .map((line) => JSON.parse(line));

function storeCase([type, rows]: [string, string[]]): EctoCase {
  return {
    title: type,
    source: (name) => `@spec ${name}(term()) :: ${type}\ndef ${name}(context), do: context.([])`,
    unlisted: UNLISTED[type.slice(1, -2)] ?? [],
    calls: rows.map((row) => [[], ROWS.fetch(atom(row))]),
  };
}

function marketCase(title: string): EctoCase {
  const all = RECORDED.filter(({ call, typed }) => typed && call === `Market.${title}`).map(
    ({ terms }) => decode(Buffer.from(terms, "base64")) as [Term[], Term],
  );
  const args = all[0][0].map((_, i) => `a${i}`);
  const head = ["_context", ...args].join(", ");
  return {
    title,
    source: (name) => `def ${name}(${head}), do: Market.${title}(${args.join(", ")})`,
    unlisted: [],
    calls: all.filter(([given]) => given.length === args.length),
  };
}

export const ECTO_CASES: readonly EctoCase[] = [
  ...Object.entries(STORE_TYPES).map(storeCase),
  ...MARKET_FUNCTIONS.map(marketCase),
];

const STRUCTS = [
  ...words("Account Address Everything Odd Order Post Tag Typed User").map((it) => `Store.${it}`),
  ...words("Address Note Product Profile Review Shelf Tag User Variant Visit").map(
    (it) => `Market.${it}`,
  ),
  "Duration",
];

function listing(struct: string): string {
  const others = ["__struct__", "__meta__", ...(UNLISTED[struct] ?? [])].join(" ");
  return `${struct} => Map.keys(%${struct}{}) -- ~w(${others})a`;
}

/** The case at the index 3 is the function `call3`. */
export const ECTO_SOURCE = [
  `defmodule ${ECTO_API} do`,
  `@fields %{${STRUCTS.map(listing).join(", ")}}`,
  "def __gateway__, do: [fields: @fields]",
  ...ECTO_CASES.map(({ source }, i) => source(`call${i}`)),
  "end",
].join("\n");

/** Compiles the stand-ins and the schemas below `folder`, and gives the folders of their modules. */
export async function buildEcto(folder: string): Promise<string[]> {
  const run = (script: string, to: string) =>
    promisify(execFile)("elixir", [join(root, "interop", script), to]);
  const store = join(folder, "store");
  mkdirSync(store, { recursive: true });
  await Promise.all([run("typegen/ecto.exs", store), run("infer/ecto/build.exs", folder)]);
  return [store, join(folder, "market/ebin"), join(folder, "ecto/ebin")];
}
