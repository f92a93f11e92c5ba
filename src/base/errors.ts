import { conceal } from "./conceal.js";
import type {
  AnyCode,
  ArgumentCode,
  Code,
  DecodeCode,
  EncodeCode,
  ParseCode,
} from "./error-codes.js";

/** The way from a term's root to a place inside it: positions, and map keys by name or text. */
export type Path = readonly (string | number)[];

/** The options of `BeamTermsError`'s constructor. */
export interface BeamTermsErrorOptions {
  /** What led to this error. It becomes the error's `cause`. */
  readonly cause?: unknown;
}

/** The base of every error that beamterms throws. `code` is stable; the message is not. */
export class BeamTermsError extends Error {
  /** The name of the error's class. */
  override readonly name: string = "BeamTermsError";
  /** What went wrong, for a program to test. It can be any string, as a release may add codes. */
  readonly code: Code<AnyCode>;

  /** Makes an error with any `code`, which may be one of your own. */
  constructor(code: Code<AnyCode>, message: string, options?: BeamTermsErrorOptions) {
    super(message, options);
    this.code = code;
    const cause = options?.cause;
    // A handler may throw a term or a typed value, and either may hold a struct.
    if (typeof cause === "object" && !isError(cause)) conceal(this, "cause", cause);
  }
}

/** Bytes that are not a valid term, or that exceed a limit. */
export class DecodeError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "DecodeError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<DecodeCode>;
  /** Where the part at fault starts, in bytes from the start of the input. */
  readonly offset: number;
  /** The way from the term's root to the part at fault. It is empty if that is not known. */
  readonly path: Path;
  /** @internal The cause without the place, so that an outer layer can report it at another. */
  readonly reason: string;

  /** Makes an error whose message is `reason`, followed by the offset and the path. */
  constructor(code: Code<DecodeCode>, offset: number, reason: string, path: Path = []) {
    super(code, `${reason} (at byte ${offset}${path.length > 0 ? `, in ${showPath(path)}` : ""})`);
    this.offset = offset;
    this.path = path;
    this.reason = reason;
  }
}

/** A value that cannot be written in the form asked for. */
export class EncodeError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "EncodeError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<EncodeCode>;
  /** The way from the value's root to the part that cannot be written. */
  readonly path: Path;
  /** With the code `target_too_small`, how many bytes `encodeInto` needs. */
  declare readonly needed?: number;
  /** @internal The cause without the place, so that an outer layer can report it at another. */
  readonly reason: string;

  /** Makes an error whose message is `reason`, followed by the path. */
  constructor(code: Code<EncodeCode>, reason: string, path: Path = []) {
    super(code, path.length > 0 ? `${reason} (in ${showPath(path)})` : reason);
    this.path = path;
    this.reason = reason;
  }
}

/** Text that cannot be read as a term or a pattern. */
export class ParseError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "ParseError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<ParseCode>;
  /** The line of the fault, counting from 1. */
  readonly line: number;
  /** The column of the fault, counting from 1. */
  readonly column: number;

  /** Makes an error for a place in a text. `message` is used as it is. */
  constructor(code: Code<ParseCode>, line: number, column: number, message: string) {
    super(code, message);
    this.line = line;
    this.column = column;
  }
}

/** A key that had to be present is missing. */
export class KeyError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "KeyError";
  /** What went wrong, for a program to test. */
  declare readonly code: Code<"key_not_found">;
  /** The key that was looked for. Logging the error does not show it. */
  declare readonly key: unknown;

  /** Makes an error for the missing `key`. */
  constructor(key: unknown, message: string) {
    super("key_not_found", message);
    conceal(this, "key", key);
  }
}

/** A map was needed and something else was given. */
export class BadMapError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "BadMapError";
  /** What went wrong, for a program to test. */
  declare readonly code: Code<"bad_map">;

  /** Makes an error with the code `bad_map`. */
  constructor(message: string) {
    super("bad_map", message);
  }
}

/** An argument or option that the function does not take. */
export class ArgumentError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "ArgumentError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<ArgumentCode>;

  /** Makes an error whose code is `bad_argument` unless given. */
  constructor(message: string, code: Code<ArgumentCode> = "bad_argument") {
    super(code, message);
  }
}

/** Whether `value` is an `Error` of this realm or another. */
function isError(value: unknown): boolean {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

const PATH_STEPS_SHOWN = 16;
const STEP_CHARACTERS_SHOWN = 60;

/** Writes a path as `$.users[3]["first name"]`, leaving out the middle of a long one. */
export function showPath(path: Path): string {
  if (path.length <= PATH_STEPS_SHOWN) return `$${showSteps(path)}`;
  const half = PATH_STEPS_SHOWN / 2;
  const hidden = path.length - PATH_STEPS_SHOWN;
  return `$${showSteps(path.slice(0, half))}…${hidden} more…${showSteps(path.slice(-half))}`;
}

function showSteps(steps: Path): string {
  return steps.map(showStep).join("");
}

function showStep(step: string | number): string {
  if (typeof step === "number") return `[${step}]`;
  const text =
    step.length > STEP_CHARACTERS_SHOWN ? `${step.slice(0, STEP_CHARACTERS_SHOWN)}…` : step;
  if (/^[A-Za-z_]\w*$/.test(text)) return `.${text}`;
  // Keys come from the sender, and JSON leaves C1 controls and direction marks unescaped.
  const hex = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;
  return `[${JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, hex)}]`;
}
