// Likely terms for the schemas that hold no other. Each may still lie outside its schema's bounds.

import { narrowInteger } from "../../base/integer.js";
import { isCodePoint } from "../../base/utf8.js";
import { buildCalendar, buildDecimal } from "../../elixir-structs/build.js";
import type { IntegerRange, Leaf } from "../../schema/leaf/leaf.js";
import { atom, atomNameFault } from "../../terms/atom.js";
import { charlist } from "../../terms/builders.js";
import { Float } from "../../terms/float.js";
import { isAtom, isFloat, isInteger, isMap, isStruct } from "../../terms/guards.js";
import { toText } from "../../terms/iodata.js";
import {
  CALENDAR_STRUCTS,
  type CalendarValue,
  readCalendar,
} from "../../terms/structs/calendar.js";
import { readDecimal } from "../../terms/structs/decimal.js";
import type { Term } from "../../terms/term.js";
import { nearCalendar } from "./calendar.js";
import { nearText } from "./edits.js";
import { from, type Material } from "./material.js";
import {
  likelyDecimal,
  likelyFloat,
  likelyInteger,
  likelyIntegerIn,
  nearDecimal,
  nearFloat,
  nearInteger,
} from "./numbers.js";
import { likelyText } from "./text.js";

/** `edgy` draws as if the code were unknown. It is all there is for a leaf that has no likely terms. */
export function likelyLeaf(
  material: Material,
  { name, settings }: Leaf,
  edgy: () => Term,
): Term | undefined {
  const { rng } = material;
  switch (name) {
    case "integer":
    case "bigint":
      return narrowInteger(likelyInteger(material));
    case "integerIn":
      return narrowInteger(likelyIntegerIn(material, settings as IntegerRange));
    case "float":
      return floatOf(likelyFloat(material));
    case "number":
      return rng.oneIn(2) ? floatOf(likelyFloat(material)) : narrowInteger(likelyInteger(material));
    case "string":
    case "bytes":
      return likelyText(material);
    case "charlist":
      return charlist(likelyText(material));
    case "anyAtom":
      return likelyAtom(material);
    case "decimal":
      return likelyStruct(material, "Decimal") ?? buildDecimal(likelyDecimal(material));
    case "calendar":
    case "zonedDateTime":
      return likelyStruct(material) ?? nearTerm(material, edgy());
    default:
      return undefined;
  }
}

function likelyAtom(material: Material): Term | undefined {
  const { rng, literals } = material;
  const name = rng.oneIn(8) ? literals.texts.pick(rng) : undefined;
  return name === undefined || atomNameFault(name) ? literals.atoms.pick(rng) : atom(name);
}

/** Half of the time, a struct that the code or the case has, or one near it. */
function likelyStruct(material: Material, module?: string): Term | undefined {
  const { rng, literals, structs } = material;
  const model = rng.oneIn(2) ? material.any(structs) : literals.structs.pick(rng);
  if (!isStruct(model, module)) return undefined;
  return rng.oneIn(3) ? model : nearTerm(material, model);
}

/** A term of the same type that differs a little, or `undefined` if that type has no such thing. */
export function nearTerm(material: Material, term: Term): Term | undefined {
  if (isInteger(term)) return narrowInteger(nearInteger(material, BigInt(term)));
  if (isFloat(term)) return floatOf(nearFloat(material, Number(term)));
  if (typeof term === "string") return nearText(material, term);
  if (isAtom(term)) return material.literals.atoms.sibling(material.rng, term);
  if (
    Array.isArray(term) &&
    term.every((point) => typeof point === "number" && isCodePoint(point))
  ) {
    return charlist(nearText(material, toText(term)));
  }
  if (!isMap(term)) return undefined;
  return (
    from(calendarIn(term), (value) => buildCalendar(nearCalendar(material, value))) ??
    from(isStruct(term, "Decimal") ? readDecimal(term) : undefined, (value) =>
      buildDecimal(nearDecimal(material, value)),
    )
  );
}

export function calendarIn(term: Term): CalendarValue | undefined {
  const struct = CALENDAR_STRUCTS.find(({ name }) => isStruct(term, name));
  return struct && isMap(term) ? readCalendar(struct, term) : undefined;
}

function floatOf(value: number): Float | undefined {
  return Number.isFinite(value) ? new Float(value) : undefined;
}
