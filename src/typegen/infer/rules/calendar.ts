// Dates, times and decimals. A spec can only say `DateTime.t()`, which may be in any zone, where these
// rules know that a time in UTC stays in UTC. Such a time is text in JavaScript, as it is in a row.

import type { LeafName } from "../../leaves.js";
import type { Library, Rule, Rules } from "../interpreter/context.js";
import { escapes, want } from "../values/input.js";
import { across, fits, join } from "../values/join.js";
import { STRUCT_LEAVES } from "../values/kinds.js";
import {
  atoms,
  BOOLEAN,
  constant,
  fieldOf,
  INTEGER,
  onlyAtom,
  onlyKey,
  onlyMember,
  STRING,
  scalar,
  tagged,
  unknown,
  type Value,
} from "../values/value.js";
import { gives } from "./common.js";

const UTC = scalar("dateTime");
const ZONED = scalar("zonedDateTime");
const ANY_ZONE = [...UTC, ...ZONED];

/**
 * The functions that `Date`, `Time`, `NaiveDateTime` and `DateTime` share. `type` is what they take,
 * and `changed` gives the type of a subject that has been shifted or rounded.
 */
function common(type: Value, changed: (subject: Value) => Value): Rules {
  /** A rule for a function whose first `count` arguments are of `type`. */
  const taking =
    (count: number, result: (subject: Value) => Value): Rule =>
    (_, ...args) => {
      for (const arg of args.slice(0, count)) want(arg, type);
      escapes(...args.slice(count));
      return result(args[0]!);
    };
  return {
    "compare/2": taking(2, () => atoms("lt", "eq", "gt")),
    "before?/2 after?/2": taking(2, () => BOOLEAN),
    diff: taking(2, () => INTEGER),
    "to_iso8601 to_string/1": taking(1, () => STRING),
    "truncate/2 shift beginning_of_month/1 end_of_month/1 beginning_of_week end_of_week beginning_of_day/1 end_of_day/1":
      taking(1, changed),
    add(cx, subject, amount, ...unit) {
      want(amount, INTEGER);
      return taking(1, changed)(cx, subject, ...unit);
    },
  };
}

function ofLeaf(name: LeafName): Rules {
  return common(scalar(name), () => scalar(name));
}

/** `nil` raises, so a column that may be `nil` still gives a time in UTC. */
function inSameZone(subject: Value): Value {
  return across(subject, (member) => (member.kind === "atom" || fits([member], UTC) ? UTC : ZONED));
}

function isConstant(value: Value): boolean {
  const only = onlyMember(value);
  if (only?.kind === "tuple") return only.elements.every(isConstant);
  return onlyKey(value) !== undefined;
}

export const CALENDAR: Library = {
  rules: {
    "Elixir.Date": ofLeaf("date"),
    "Elixir.Time": ofLeaf("time"),
    "Elixir.NaiveDateTime": ofLeaf("naiveDateTime"),
    "Elixir.DateTime": {
      ...common(ANY_ZONE, inSameZone),
      utc_now: gives(UTC),
      "from_unix!"(_, count, ...unit) {
        want(count, INTEGER);
        escapes(...unit);
        return UTC;
      },
      "from_naive!/2"(_, naive, zone) {
        want(naive, scalar("naiveDateTime"));
        escapes(zone);
        return fits(zone, constant("Etc/UTC")) ? UTC : ZONED;
      },
      "from_iso8601/1"(_, text) {
        want(text, STRING);
        const reasons = atoms(
          "invalid_format",
          "missing_offset",
          "invalid_date",
          "invalid_time",
          "incompatible_calendars",
        );
        return join(tagged("ok", UTC, INTEGER), tagged("error", reasons));
      },
      "to_date/1 to_naive/1 to_time/1 to_unix"(_, subject) {
        want(subject, ANY_ZONE);
        // The spec gives the result.
        return undefined;
      },
    },
  },
  pure: [...STRUCT_LEAVES.keys()],
  onStruct(_, built) {
    const leaf = STRUCT_LEAVES.get(built.shape.module);
    if (leaf === undefined) return undefined;
    // A sigil such as `~D[2030-01-31]` is compiled to its struct. One with computed fields may be invalid.
    const isLiteral = [...built.fields.values()].every(isConstant);
    const hasIsoCalendar =
      !built.fields.has("calendar") ||
      onlyAtom(fieldOf(built, "calendar")) === "Elixir.Calendar.ISO";
    escapes([built]);
    if (!isLiteral || !hasIsoCalendar) return unknown("a date or a decimal that is built by hand");
    return leaf === "zonedDateTime" && fits(fieldOf(built, "time_zone"), constant("Etc/UTC"))
      ? UTC
      : scalar(leaf);
  },
};
