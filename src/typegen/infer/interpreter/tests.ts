// Divides a value by a test: into the members that pass it, and those that fail it.

import type { IntegerType } from "../../model.js";
import type { Project } from "../project.js";
import type { Input } from "../values/input.js";
import { entryOf, fits, mayEqual } from "../values/join.js";
import { type Kind, kindsOf, leafOf, mayBe, moduleOf } from "../values/kinds.js";
import {
  ANY_ATOM,
  atoms,
  BINARY,
  BOOLEAN,
  COUNT,
  FLOAT,
  fieldOf,
  INTEGER,
  isKnown,
  keyOf,
  listOf,
  type Member,
  NOTHING,
  NUMBER,
  scalar,
  setOf,
  struct,
  type Value,
} from "../values/value.js";

export type Test =
  /** `value` has every term of these kinds, if there is such a value. */
  | { readonly kinds: readonly Kind[]; readonly value?: Value }
  | { readonly constants: Value }
  | { readonly range: IntegerType }
  | { readonly module: string };

/** The terms that may pass a test, and those that may fail it. A member can be in both parts. */
export interface Split {
  readonly yes: Value;
  readonly no: Value;
}

export const KIND_TESTS: ReadonlyMap<string, Test> = new Map<string, Test>([
  ["is_atom", { kinds: ["atom"], value: ANY_ATOM }],
  ["is_boolean", { constants: BOOLEAN }],
  ["is_binary", { kinds: ["binary"], value: BINARY }],
  ["is_integer", { kinds: ["integer"], value: INTEGER }],
  ["is_float", { kinds: ["float"], value: FLOAT }],
  ["is_number", { kinds: ["integer", "float"], value: NUMBER }],
  ["is_pid", { kinds: ["pid"], value: scalar("pid") }],
  ["is_reference", { kinds: ["reference"], value: scalar("reference") }],
  ["is_list", { kinds: ["list"] }],
  ["is_map", { kinds: ["map"] }],
  ["is_tuple", { kinds: ["tuple"] }],
  ["is_function", { kinds: ["function"] }],
]);

export function split(member: Member, test: Test, project: Project): Split {
  const itself = [member];
  if ("constants" in test) return splitByConstants(member, test.constants);
  if ("module" in test) return splitByModule(member, test.module, project);
  if ("range" in test) return splitByRange(member, test.range);
  const kinds = kindsOf(member);
  const passed = kinds.filter((kind) => test.kinds.includes(kind)).length;
  if (passed === kinds.length) return { yes: itself, no: NOTHING };
  return { yes: passed === 0 ? NOTHING : (test.value ?? itself), no: itself };
}

function splitByConstants(member: Member, constants: Value): Split {
  const isOne = constants.some((one) => keyOf(one) === keyOf(member));
  return {
    yes: constants.filter((one) => mayEqual([member], [one])),
    no: isOne ? NOTHING : [member],
  };
}

function splitByRange(member: Member, type: IntegerType): Split {
  const itself = [member];
  const range: Value = [{ kind: "scalar", type }];
  if (fits(itself, range)) return { yes: itself, no: NOTHING };
  if (!mayBe(member, "integer") || keyOf(member) !== undefined) return { yes: NOTHING, no: itself };
  // A column's integer is a JavaScript number, which a range that is open at one end would not be.
  const isBounded = type.min !== undefined && type.max !== undefined;
  return { yes: isBounded || !fits(itself, COUNT) ? range : itself, no: itself };
}

function splitByModule(member: Member, module: string, project: Project): Split {
  const itself = [member];
  const own = moduleOf(member);
  if (!mayBe(member, "map") || (own !== undefined && own !== module))
    return { yes: NOTHING, no: itself };
  if (own !== undefined)
    return { yes: itself, no: leafOf(member) === "columnDecimal" ? itself : NOTHING };
  if (member.kind === "map") {
    const mayBeIt = mayEqual(entryOf(member, ":__struct__").value, atoms(module));
    return { yes: mayBeIt ? itself : NOTHING, no: itself };
  }
  // A module that declares no type for its struct promises nothing of what is inside.
  const declared = project.anyStruct(module);
  return { yes: declared.some(isUntypedStruct) ? itself : declared, no: itself };
}

function isUntypedStruct(member: Member): boolean {
  return member.kind === "struct" && member.shape.layout?.isTyped === false;
}

/** What stands for an argument that passes a test. Later uses can narrow the inputs in it. */
export function passing(input: Input, test: Test, project: Project): Value {
  if ("constants" in test) return test.constants;
  if ("module" in test)
    return project.anyStruct(test.module).flatMap((one) => withInputs(one, input));
  if ("range" in test) return [{ kind: "scalar", type: test.range }];
  if (test.kinds[0] === "list") return listOf(input.part());
  const part = input.newInput();
  if (test.value !== undefined) part.is(test.value);
  else if (test.kinds[0] !== "map") part.use({ kind: "escapes" });
  else part.use({ kind: "keys", containers: ["map"], entries: new Map(), how: "optional" });
  return [part];
}

/** A struct that an argument is, with a new input for each part that has no declared type. */
function withInputs(member: Member, input: Input): Value {
  if (member.kind === "set") return setOf(input.part());
  // Rows give a time in UTC as text, so a function that takes any `DateTime` takes that too.
  if (leafOf(member) === "zonedDateTime") return [...scalar("dateTime"), member];
  if (member.kind !== "struct" || member.shape.layout?.isTyped !== false) return [member];
  const untyped = [...member.shape.layout.fields.keys()].filter(
    (name) => !isKnown(fieldOf(member, name)),
  );
  return struct(
    member.shape,
    untyped.map((name) => [name, input.part()]),
  );
}
