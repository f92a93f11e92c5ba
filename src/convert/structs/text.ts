import type { TermMap } from "../../terms/map/term-map.js";
import {
  DATE,
  DATE_TIME,
  dateText,
  dateTimeText,
  NAIVE_DATE_TIME,
  naiveDateTimeText,
  TIME,
  timeText,
} from "./calendar.js";
import { DECIMAL, decimalText } from "./decimal.js";
import { DURATION, durationText } from "./duration.js";

/** The text that stands for a struct of `module` in JSON, if it has one and is well formed. */
export function structText(map: TermMap, module: unknown): string | undefined {
  switch (module) {
    case DATE_TIME.module:
      return dateTimeText(DATE_TIME.read(map)!);
    case NAIVE_DATE_TIME.module:
      return naiveDateTimeText(NAIVE_DATE_TIME.read(map)!);
    case DATE.module:
      return dateText(DATE.read(map)!);
    case TIME.module:
      return timeText(TIME.read(map)!);
    case DECIMAL.module:
      return decimalText(DECIMAL.read(map)!);
    case DURATION.module:
      return durationText(DURATION.read(map)!);
    default:
      return undefined;
  }
}
