import { ArgumentError } from "../base/errors.js";
import { oneOf } from "../terms/arguments.js";
import { atom, moduleAtom } from "../terms/atom.js";
import { TermMap } from "../terms/map/term-map.js";
import { assertTerm } from "../terms/parts.js";
import { show } from "../terms/print/flat.js";
import { Fields, isRecord, type ObjectOf, type Shape } from "./fields.js";
import { MapLayout } from "./map-layout.js";
import { MISMATCH } from "./miss.js";
import { type Schema, schema } from "./schema.js";
import { side } from "./side.js";
import { type Keeping, type Unknown, unknownOption } from "./unknown-fields.js";

/**
 * An Elixir struct, as an object. The fields that `shape` does not name are kept unless `unknown`
 * says otherwise, so that writing the object back loses nothing.
 *
 * @example
 * const User = s.struct("MyApp.User", { age: s.integer });
 * const user = User.fromTerm(struct("MyApp.User", { id: 7, age: 30 }));
 * User.toTerm({ ...user, age: 31 }); // => struct("MyApp.User", { id: 7, age: 31 })
 */
export function struct<S extends Shape, Mode extends Unknown = "keep">(
  name: string,
  shape: S,
  options?: { readonly unknown?: Mode },
): Schema<Keeping<ObjectOf<S>, NoInfer<Mode>>> {
  if (typeof name !== "string") {
    throw new ArgumentError(`a struct's name must be a string, not ${show(name)}`);
  }
  const module = moduleAtom(name);
  const fields = new Fields(shape);
  const mode = unknownOption(options, "keep");
  const keys = fields.names.map((field) => atom(field));
  return mapSchema(`a ${show(module)} struct`, new MapLayout(fields, keys, mode, module));
}

/**
 * A map with known keys, as an object. The keys are atoms unless `keys` is `"string"`.
 *
 * @example
 * s.object({ id: s.integer }, { keys: "string" }).toTerm({ id: 1 }); // => TermMap.from([["id", 1]])
 */
export function object<S extends Shape, Mode extends Unknown = "strip">(
  shape: S,
  options?: { readonly keys?: "atom" | "string"; readonly unknown?: Mode },
): Schema<Keeping<ObjectOf<S>, NoInfer<Mode>>> {
  const fields = new Fields(shape);
  const mode = unknownOption(options, "strip");
  const kind = oneOf("keys", options?.keys, ["atom", "string"]) ?? "atom";
  const keys = kind === "atom" ? fields.names.map((field) => atom(field)) : fields.names;
  assertTerm(keys);
  return mapSchema(fields.describe("a map"), new MapLayout(fields, keys, mode, undefined));
}

function mapSchema<T>(expected: string, layout: MapLayout): Schema<T> {
  return schema(
    side(expected, (input, run) => (input instanceof TermMap ? layout.read(input, run) : MISMATCH)),
    side(layout.fields.describe("an object"), (input, run) =>
      isRecord(input) ? layout.write(input, run) : MISMATCH,
    ),
  );
}
