// The Elixir source of a gateway's module, with functions that take and give each of some types.

import { allIn, atomOf, canBeArgument, type Tree, UNLISTED } from "./random-types.js";

export const API = "Drawn.Api";

const structOf = ({ id }: Tree) => `Drawn.S${id}`;
/**
 * Every struct has this field too. Were the unlisted field all that told a struct from a map, a union
 * of the two would need tags in a gateway, and none in `gen`'s file.
 */
const LISTED = ":listed";
const namesOf = ({ parts }: Tree) => [LISTED, ...parts.map(({ text }) => atomOf(text))];

export function sourceOf(tree: Tree): string {
  const parts = tree.parts.map(sourceOf);
  const [first, second] = parts;
  switch (tree.form) {
    case "leaf":
      return tree.text;
    case "list":
      return `[${first}]`;
    case "nonEmptyList":
      return `[${first}, ...]`;
    case "mapSet":
      return `MapSet.t(${first})`;
    case "tuple":
      return `{${parts.join(", ")}}`;
    case "taggedMap":
      return `%{kind: ${atomOf(tree.text)}, value: ${first}}`;
    case "taggedTuple":
      return `{${atomOf(tree.text)}, ${first}}`;
    case "result":
      return `{:ok, ${first}} | {:error, ${second}}`;
    case "dictionary":
      return `%{optional(${first}) => ${second}}`;
    case "field":
      return `${tree.isOptional ? `optional(${atomOf(tree.text)})` : atomOf(tree.text)} => ${first}`;
    case "map":
      return `%{${parts.join(", ")}}`;
    case "struct":
      return `${structOf(tree)}.t()`;
    case "nullable":
      return `${first} | nil`;
    case "enum":
    case "union":
    case "taggedUnion":
      return parts.join(" | ");
    case "named":
      return `${API}.t${tree.id}()`;
    case "generic":
      return `${API}.t${tree.id}(${first})`;
  }
}

function typeDefinition({ form, id, text, parts }: Tree): string[] {
  if (form !== "named" && form !== "generic") return [];
  const [head, body] = form === "named" ? [`t${id}()`, sourceOf(parts[0])] : [`t${id}(item)`, text];
  return [`@type ${head} :: ${body.replaceAll("self", head)}`];
}

function structDefinition(tree: Tree): string[] {
  if (tree.form !== "struct") return [];
  const unlisted = `${UNLISTED.name}: ${JSON.stringify(UNLISTED.default)}`;
  return [
    `defmodule ${structOf(tree)} do
  defstruct [${namesOf(tree).join(", ")}, ${unlisted}]
  @type t :: %__MODULE__{${tree.parts.map(sourceOf).join(", ")}, ${LISTED} => String.t(), ${UNLISTED.name}: String.t()}
end`,
  ];
}

/** A type's source with all that it declares, for the report of a fault. */
export function describeType(tree: Tree): string {
  const definitions = allIn(tree).flatMap((it) => [...typeDefinition(it), ...structDefinition(it)]);
  return [sourceOf(tree), ...definitions].join("\n");
}

/** The context is a function, which takes the other arguments and gives the result. */
function functionsOf(tree: Tree, i: number): string[] {
  const give = [
    `@type case${i} :: ${sourceOf(tree)}`,
    `@spec give${i}(term()) :: ${sourceOf(tree)}`,
    `def give${i}(context), do: context.([])`,
  ];
  const take = [
    `@spec take${i}(term(), ${sourceOf(tree)}) :: :ok`,
    `def take${i}(context, value), do: context.([value])`,
  ];
  return canBeArgument(tree) ? [...give, ...take] : give;
}

/** For the type at the index 3, the module has `case3()`, `give3/1` and, if it can, `take3/2`. */
export function apiSource(trees: readonly Tree[]): string {
  const all = trees.flatMap(allIn);
  const fields = all
    .filter(({ form }) => form === "struct")
    .map((struct) => `${structOf(struct)} => [${namesOf(struct).join(", ")}]`);
  return [
    ...all.flatMap(structDefinition),
    `defmodule ${API} do`,
    `def __gateway__, do: [fields: %{${fields.join(", ")}}]`,
    ...all.flatMap(typeDefinition),
    ...trees.flatMap(functionsOf),
    "end",
  ].join("\n");
}
