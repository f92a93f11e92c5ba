// Questions about what a module wrote, which need no other module.

import type { ModuleFacts, Pair, Spec, TypeFacts } from "./reflection.js";

const ANY_TERM: Spec = { form: "named", module: "erlang", name: "term", args: [] };

/** The module of a struct's spec. */
export function structIn(spec: Spec): string | undefined {
  const value = spec.form === "map" ? spec.pairs.find(isStructPair)?.value : undefined;
  return value?.form === "atom" ? value.name : undefined;
}

function isStructPair({ key, isRequired }: Pair): boolean {
  return isRequired && key.form === "atom" && key.name === "__struct__";
}

/** Whether a struct's spec is `%Module{}`, which Elixir compiles to a `term()` for each field. */
export function isBareStruct(spec: Spec): boolean {
  const saysNothing = ({ key, value }: Pair): boolean =>
    (value.form === "named" && value.module === "erlang" && value.name === "term") ||
    (key.form === "atom" && key.name === "__exception__");
  return spec.form === "map" && spec.pairs.every((pair) => isStructPair(pair) || saysNothing(pair));
}

/** A module's types. A struct that has no `t` gets one, as if it said `@type t :: %__MODULE__{}`. */
export function typesWithStruct(module: string, facts: ModuleFacts): readonly TypeFacts[] {
  const { types, struct } = facts;
  const hasType = types.some(({ name, parameters }) => name === "t" && parameters.length === 0);
  if (struct === null || hasType) return types;
  const pair = (name: string, value: Spec): Pair => ({
    key: { form: "atom", name },
    value,
    isRequired: true,
  });
  const fields = struct.fields.map(({ name }) => pair(name, ANY_TERM));
  const pairs = [pair("__struct__", { form: "atom", name: module }), ...fields];
  const body: Spec = { form: "map", pairs };
  return [...types, { name: "t", parameters: [], body, isPublic: true, doc: null }];
}

/** The first type that is nothing but this record. It gives the record its name. */
export function aliasOfRecord(facts: ModuleFacts, record: string): TypeFacts | undefined {
  if (!facts.records.some(({ name }) => name === record)) return undefined;
  return facts.types.find(
    ({ parameters, body }) =>
      parameters.length === 0 &&
      body.form === "record" &&
      body.name === record &&
      body.fields.length === 0,
  );
}
