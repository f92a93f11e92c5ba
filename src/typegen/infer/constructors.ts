// What a struct's own module puts in the fields to which it gives no type, as `Scope.for_user/1` puts a
// user in a scope. Other code may put anything there, so this serves only for the types of arguments.

import { ArgumentWriter } from "./arguments/argument-type.js";
import type { Passes } from "./passes.js";
import type { Project } from "./project.js";
import { join } from "./values/join.js";
import { valueOfTerm } from "./values/terms.js";
import {
  fieldOf,
  isKnown,
  isStructOf,
  type Member,
  type Shape,
  type StructMember,
  type Value,
  valuesIn,
  withFields,
} from "./values/value.js";

type Fields = ReadonlyMap<string, Value>;

const NO_FIELDS: Fields = new Map();

/** Stands for what a struct held when it was passed in, which says nothing of what is put there. */
const PASSED_IN: Member = { kind: "atom", name: "what was passed in" };

export class Constructors {
  readonly #project: Project;
  readonly #passes: Passes;
  readonly #known = new Map<Shape, Fields>();

  constructor(project: Project, passes: Passes) {
    this.#project = project;
    this.#passes = passes;
  }

  /** The fields that hold other structs. One that starts as `[]` or `0` is likely to be filled elsewhere. */
  fieldsOf(shape: Shape): Fields {
    const project = this.#project;
    const known = project.isOwn(shape.module) ? this.#known.get(shape) : NO_FIELDS;
    if (known !== undefined) return known;
    const { misses } = project;
    const made = this.#made(shape);
    const fields = new Map<string, Value>();
    for (const [name, term] of shape.layout!.defaults) {
      const put = join(
        ...made.map((one) => fieldOf(one, name).filter((member) => member !== PASSED_IN)),
      );
      if (isKnown(put) && structsIn(put).length > 0) fields.set(name, join(put, valueOfTerm(term)));
    }
    if (project.misses === misses) this.#known.set(shape, fields);
    return fields;
  }

  /** The structs in the results of the module's public functions. */
  #made(shape: Shape): StructMember[] {
    const project = this.#project;
    const passes = this.#passes;
    const { module } = shape;
    const functions =
      project.facts(module)?.exports.filter(({ name }) => !name.startsWith("__")) ?? [];
    const writer = new ArgumentWriter(project, () => NO_FIELDS);
    return functions.flatMap(({ name, arity }) => {
      const definition = project.definition(module, name, arity);
      if (definition === undefined) return [];
      const args = passes
        .first(definition)
        .map((demand, i) => passes.argument(writer.write(demand), i));
      const marked = args.map((arg) => arg.flatMap((member) => passedIn(member, shape)));
      return structsIn(passes.second(definition, marked).result).filter(
        (one) => one.shape === shape,
      );
    });
  }
}

/** Marks the fields of an argument that is the module's own struct, where nothing is known of them. */
function passedIn(member: Member, shape: Shape): Value {
  if (!isStructOf(member, shape.module)) return [member];
  const untyped = [...shape.layout!.fields.keys()].filter((name) => !member.fields.has(name));
  return withFields(
    member,
    untyped.map((name) => [name, [PASSED_IN]]),
  );
}

function structsIn(value: Value): StructMember[] {
  return value.flatMap((member) =>
    member.kind === "struct" ? [member] : valuesIn(member).flatMap(structsIn),
  );
}
