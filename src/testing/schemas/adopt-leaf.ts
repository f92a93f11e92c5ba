import type { CalendarSettings, IntegerRange, Leaf } from "../../schema/leaf/leaf.js";
import { isAtom, isBinary, isFloat, isInteger, isNumber, isStruct } from "../../terms/guards.js";
import { toText } from "../../terms/iodata.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { isUtc } from "../../terms/structs/calendar.js";
import { readDecimal } from "../../terms/structs/decimal.js";
import type { Term } from "../../terms/term.js";
import { type Drawn, leaf } from "../arbitraries/drawn.js";
import { shrinkTerm } from "../arbitraries/shrink.js";
import { calendarIn } from "../likely/leaves.js";
import { from } from "../likely/material.js";
import { calendarOf } from "./calendar.js";
import * as leaves from "./leaves.js";
import { accepts, fixedTerms, goesBack } from "./terms.js";

const SAFE: IntegerRange = { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER };
const ANY: IntegerRange = { min: undefined, max: undefined };

/**
 * A given term as if the leaf had drawn it, so that it shrinks as those do. It is `undefined` unless
 * the leaf could have: a schema also reads some terms that it would write back as others.
 */
export function adoptLeaf(description: Leaf, term: Term): Drawn | undefined {
  const { name, settings } = description;
  switch (name) {
    case "term":
      return leaf(term, (other) => shrinkTerm(other, leaves.ANY_TERM));
    case "integer":
      return integerIn(SAFE, term);
    case "bigint":
      return integerIn(ANY, term);
    case "integerIn":
      return integerIn(settings as IntegerRange, term);
    case "float":
      return isFloat(term) ? leaves.ofItsType(term) : undefined;
    case "number":
      return isNumber(term) ? leaves.number(term) : undefined;
    case "string":
      return typeof term === "string" ? leaves.ofItsType(term) : undefined;
    case "bytes":
      return isBinary(term) ? leaves.ofItsType(term) : undefined;
    case "anyAtom":
      return isAtom(term) ? leaves.ofItsType(term) : undefined;
    case "literal":
    case "uuid":
      return goesBack(description, term) ? leaf(term) : undefined;
    default:
      return accepts(description, term) ? acceptedLeaf(description, term) : undefined;
  }
}

function integerIn({ min, max }: IntegerRange, term: Term): Drawn | undefined {
  if (!isInteger(term) || !leaves.isBetween(term, min, max)) return undefined;
  return leaves.toward(term, leaves.simplestBetween(min, max));
}

function acceptedLeaf(description: Leaf, term: Term): Drawn | undefined {
  const { name, settings } = description;
  switch (name) {
    case "boolean":
    case "atom":
      return leaves.chosenFrom(fixedTerms(description)!, term);
    case "charlist":
      return leaves.codePoints(toText(term));
    case "decimal":
      return isStruct(term) ? from(readDecimal(term as TermMap), leaves.decimalOf) : undefined;
    case "calendar": {
      const value = calendarIn(term);
      if (value === undefined || (value.zone && !isUtc(value.zone))) return undefined;
      return calendarOf(value, (settings as CalendarSettings).precision);
    }
    case "zonedDateTime":
      return from(calendarIn(term), (value) => calendarOf(value));
    default:
      return undefined;
  }
}
