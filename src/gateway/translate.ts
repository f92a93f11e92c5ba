// From `gen`'s types to those that cross.

import { NOT_LOADED_MODULE } from "../schema/not-loaded.js";
import { atomName, STRUCT_KEY } from "../terms/atom.js";
import { isAtom, isStruct } from "../terms/guards.js";
import { recordKey } from "../typegen/keys.js";
import type { LeafName } from "../typegen/leaves.js";
import type {
  Declaration,
  Field,
  MapType,
  ObjectType,
  Reference,
  Size,
  Type,
  UnionType,
} from "../typegen/model.js";
import { declarationLabel, freeName, moduleLabel } from "../typegen/names.js";
import { flatten } from "../typegen/rewrite.js";
import { casesOf } from "../typegen/tags.js";
import type { Listing } from "./listing.js";
import { CHANGESET, type Named, type Part, WIRE_LEAVES, type Wire } from "./wire.js";

const NEVER: Wire = { kind: "union", members: [] };
const CONSTANTS: Partial<Record<LeafName, boolean | null>> = {
  nil: null,
  true: true,
  false: false,
};
/** A type such as `nest(t) :: t | nest([t])` would have instances without end. */
const MAX_INSTANCES = 200;
/** The parameters of one such as `nest(t) :: t | nest({t, t})` double in size each time. */
const MAX_KEY_LENGTH = 100_000;

/** The types that a declaration's parameters stand for. */
type Arguments = readonly Wire[];

function refused(reason: string, isUnknown = false): Wire {
  return { kind: "refused", reason, isUnknown };
}

export class WireTranslator {
  readonly #listing: Listing;
  readonly #variants: ReadonlySet<UnionType>;
  readonly #names: ReadonlyMap<unknown, string>;
  /** Each instance of each declaration, by its arguments. */
  readonly #instances = new Map<Declaration, Map<string, Named>>();
  readonly #taken: string[];

  /** `names` has `gen`'s name for each declaration. */
  constructor(
    listing: Listing,
    variants: ReadonlySet<UnionType>,
    names: ReadonlyMap<unknown, string>,
  ) {
    this.#listing = listing;
    this.#variants = variants;
    this.#names = names;
    this.#taken = [...names.values()];
  }

  translate(type: Type, args: Arguments = []): Wire {
    const inner = (part: Type): Wire => this.translate(part, args);
    switch (type.kind) {
      case "term":
      case "anything":
        return refused("its type is not known", true);
      case "fallback":
        return refused(`its type is not known: it is ${type.what}`);
      case "never":
        return NEVER;
      case "leaf":
        return sized(leafOf(type.name), type.size);
      case "integer":
        return type;
      case "atoms":
        return { kind: "enum", names: type.names, isText: type.isText === true };
      case "list":
        return sized({ kind: "list", inner: inner(type.inner) }, type.size);
      case "mapSet":
        return { kind: "set", inner: inner(type.inner) };
      case "nullable":
        return { kind: "nullable", inner: inner(type.inner) };
      case "association":
        return refused("it is an association that may not be loaded; preload it");
      case "changeset":
        return { kind: "leaf", leaf: CHANGESET };
      case "tuple":
        return { kind: "tuple", elements: type.elements.map(inner) };
      case "map":
        return this.#map(type, args);
      case "object":
        return this.#object(type, args);
      case "extension":
        return this.#object(flatten(type), args);
      case "record": {
        const tag: Part = { name: "tag", type: { kind: "enum", names: [type.tag], isText: false } };
        const fields = type.fields.map(({ name, type: part }) => ({ name, type: inner(part) }));
        return { kind: "row", form: "tagged", fields: [tag, ...fields] };
      }
      case "result": {
        const members = [
          { name: "value", type: inner(type.value) },
          { name: "error", type: inner(type.error) },
        ];
        return { kind: "result", members };
      }
      case "union": {
        const members = casesOf(type).map(([name, member]) => ({ name, type: inner(member) }));
        return { kind: this.#variants.has(type) ? "variant" : "union", members };
      }
      case "reference":
        return this.#named(type, type.args.map(inner));
      case "parameter":
        return args[type.position]!;
    }
  }

  #named({ target }: Reference, args: Arguments): Wire {
    const instances = this.#instances.get(target) ?? new Map<string, Named>();
    this.#instances.set(target, instances);
    const key = JSON.stringify(args, identifying);
    const known = instances.get(key);
    if (known !== undefined) return known;
    if (instances.size === MAX_INSTANCES || key.length > MAX_KEY_LENGTH) {
      return refused(`the parameters of ${declarationLabel(target)} grow without end`);
    }
    const named: Named = {
      kind: "named",
      name: this.#nameOf(target, instances.size),
      doc: target.doc,
      body: NEVER,
    };
    instances.set(key, named);
    named.body = this.translate(target.body, args);
    return named;
  }

  /** The second instance of `PageOf` is `PageOf_2`. */
  #nameOf(declaration: Declaration, earlier: number): string {
    const own = this.#names.get(declaration)!;
    if (earlier === 0) return own;
    const name = freeName(own, this.#taken);
    this.#taken.push(name);
    return name;
  }

  #map(type: MapType, args: Arguments): Wire {
    const [key, value] = [recordKey(type), this.translate(type.value, args)];
    if (key === undefined) {
      return {
        kind: "pairs",
        inner: { kind: "tuple", elements: [this.translate(type.key, args), value] },
      };
    }
    return { kind: "record", key: this.translate(key), value, isColumn: type.isColumn === true };
  }

  #object(type: ObjectType, args: Arguments): Wire {
    if (type.struct !== undefined) return this.#struct(type, type.struct, args);
    // Where the code may read other attributes too, only those that it is known to read cross.
    if (type.others === "params" && type.fields.length === 0)
      return refused("it is a map of which no key is known");
    return {
      kind: "row",
      form: type.isKeyword ? "keyword" : "map",
      fields: type.fields.map((field) => this.#field(field, type, args)),
      hasTextKeys: type.keys === "string",
      ignoresOthers: type.others === "strip",
    };
  }

  #struct(type: ObjectType, module: string, args: Arguments): Wire {
    const { fields: listed, isEcto } = this.#listing.get(module)!;
    const label = moduleLabel(module);
    if (listed === undefined) {
      const example = `def __gateway__, do: [fields: %{${label} => [...]}]`;
      const cure = `list the fields that may cross, as in: ${example}`;
      return refused(`%${label}{} has no derived JSON encoder, so ${cure}`);
    }
    const fields = listed.map((name): Part => {
      const field = type.fields.find((one) => one.name === name);
      if (field !== undefined && !field.isHidden) return this.#field(field, type, args);
      const reason = field?.isHidden
        ? `it is redacted in ${label}, and so must not be listed`
        : `it is not a field of ${label} that can cross`;
      return { name, type: refused(reason) };
    });
    return { kind: "row", form: "struct", fields, struct: { module, isEcto } };
  }

  /** A struct always has its keys. `gen` calls an association optional only since a writer may leave it out. */
  #field({ name, type, isOptional = false }: Field, owner: ObjectType, args: Arguments): Part {
    if (type.kind !== "association") return { name, type: this.translate(type, args), isOptional };
    return {
      name,
      type: this.translate(type.inner, args),
      isOptional: isOptional && owner.struct === undefined,
      placeholder: placeholderOf(owner, name),
    };
  }
}

/** The module of the struct that an association holds until it is loaded. */
function placeholderOf({ defaults }: ObjectType, field: string): string {
  const term = defaults?.find(({ name }) => name === field)?.term;
  const module = isStruct(term) ? term.fetch(STRUCT_KEY) : undefined;
  return module !== undefined && isAtom(module) ? atomName(module) : NOT_LOADED_MODULE;
}

function leafOf(name: LeafName): Wire {
  const [leaf, value] = [WIRE_LEAVES[name], CONSTANTS[name]];
  if (leaf !== undefined) return { kind: "leaf", leaf };
  if (value !== undefined) return { kind: "constant", value };
  if (name === "emptyList") return { kind: "list", inner: NEVER };
  return refused(`a ${name} means nothing outside its cluster`);
}

function sized(inner: Wire, size: Size | undefined): Wire {
  return size === undefined ? inner : { kind: "sized", inner, size };
}

/** A named type is known by its name, and its body may lead back to it. */
function identifying(key: string, value: unknown): unknown {
  if (key === "body" || key === "doc") return undefined;
  return typeof value === "bigint" ? String(value) : value;
}
