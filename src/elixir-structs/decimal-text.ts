/**
 * What a Decimal's text says. Its numbers are left as digits, because they can be costly to
 * convert, and the caller decides how many to allow.
 */
export interface ParsedDecimal {
  /** 1 or -1. */
  readonly sign: number;
  /** The digits on both sides of the point, or the name of the atom that the struct has instead. */
  readonly digits: string;
  /** How many of the digits follow the point. */
  readonly scale: number;
  /** What follows the `E`, with its sign if it has one. It is `"0"` where there is no `E`. */
  readonly power: string;
  /** The text that follows the number. */
  readonly rest: string;
}

const NUMBER = /^([+-]?)(?:(nan)|(inf(?:inity)?)|(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?)/i;

/** Reads each spelling that `Decimal.new` takes, and gives `undefined` for any other text. */
export function parseDecimal(text: string): ParsedDecimal | undefined {
  const parsed = parseLeadingDecimal(text);
  return parsed?.rest === "" ? parsed : undefined;
}

/** Reads the number that `text` starts with, if there is one. */
export function parseLeadingDecimal(text: string): ParsedDecimal | undefined {
  const match = NUMBER.exec(text);
  if (match === null) return undefined;
  const [number, sign, nan, infinity, whole, fraction = "", power = "0"] = match;
  const digits = nan ? "NaN" : infinity ? "inf" : whole + fraction;
  const rest = text.slice(number.length);
  return { sign: sign === "-" ? -1 : 1, digits, scale: fraction.length, power, rest };
}
