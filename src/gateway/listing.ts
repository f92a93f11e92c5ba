// Which fields of each struct cross.

import { allIn, type ObjectType, type Type } from "../typegen/model.js";
import type { Reflection, StructFacts } from "../typegen/reflection.js";
import type { Settings } from "./settings.js";

interface Listed {
  /** It is `undefined` if nothing says which fields may cross. */
  readonly fields: readonly string[] | undefined;
  readonly isEcto: boolean;
}

export type Listing = ReadonlyMap<string, Listed>;

/** Like a date, it is one value with no secret. Its JSON encoder is not derived. */
const DURATION = "Elixir.Duration";

/** Has each struct that is written out in `types`. */
export async function listingOf(
  types: readonly Type[],
  settings: Settings,
  reflection: Reflection,
): Promise<Listing> {
  const modules = types
    .flatMap(allIn)
    .flatMap((type) => (type.kind === "object" && type.struct) || []);
  const listed = async (module: string): Promise<[string, Listed]> => {
    const facts = await reflection.describe(module);
    const { struct = null, ecto = null } = typeof facts === "string" ? {} : facts;
    const fields = settings.fields.get(module) ?? derivedFields(module, struct);
    return [module, { fields, isEcto: ecto !== null }];
  };
  return new Map(await Promise.all([...new Set(modules)].map(listed)));
}

/** They are in the struct's order, since Jason's is that of a map, which differs between VMs. */
function derivedFields(module: string, struct: StructFacts | null): string[] | undefined {
  const all = struct?.fields.map(({ name }) => name);
  if (module === DURATION) return all;
  const encoded = struct?.encoded;
  return encoded ? all?.filter((name) => encoded.includes(name)) : undefined;
}

/** An object without the fields that do not cross. */
export function shownBy(listing: Listing): (type: ObjectType) => ObjectType {
  return (type) => {
    const listed = type.struct === undefined ? undefined : listing.get(type.struct)?.fields;
    if (listed === undefined) return type;
    return { ...type, fields: type.fields.filter(({ name }) => listed.includes(name)) };
  };
}
