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

/** The base of every error that beamterms throws. `code` is stable; the message is not. */
export class BeamTermsError extends Error {
  override readonly name: string = "BeamTermsError";
  readonly code: Code<AnyCode>;

  constructor(code: Code<AnyCode>, message: string, options?: { readonly cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Bytes that are not a term, or that pass a limit. */
export class DecodeError extends BeamTermsError {
  override readonly name: string = "DecodeError";
  declare readonly code: Code<DecodeCode>;
  /** Where the part at fault starts, in bytes from the start of the input. */
  readonly offset: number;
  readonly path: Path;
  /** @internal The cause without the place, so that an outer layer can report it at another. */
  readonly reason: string;

  constructor(code: Code<DecodeCode>, offset: number, reason: string, path: Path = []) {
    super(code, `${reason} (at byte ${offset}${path.length > 0 ? `, in ${showPath(path)}` : ""})`);
    this.offset = offset;
    this.path = path;
    this.reason = reason;
  }
}

/** A value that cannot be written in the form asked for. */
export class EncodeError extends BeamTermsError {
  override readonly name: string = "EncodeError";
  declare readonly code: Code<EncodeCode>;
  readonly path: Path;
  /** @internal The cause without the place, so that an outer layer can report it at another. */
  readonly reason: string;

  constructor(code: Code<EncodeCode>, reason: string, path: Path = []) {
    super(code, path.length > 0 ? `${reason} (in ${showPath(path)})` : reason);
    this.path = path;
    this.reason = reason;
  }
}

/** Text that cannot be read. `line` and `column` count from 1. */
export class ParseError extends BeamTermsError {
  override readonly name: string = "ParseError";
  declare readonly code: Code<ParseCode>;
  readonly line: number;
  readonly column: number;

  constructor(code: Code<ParseCode>, line: number, column: number, message: string) {
    super(code, message);
    this.line = line;
    this.column = column;
  }
}

/** A key that had to be present is missing. */
export class KeyError extends BeamTermsError {
  override readonly name: string = "KeyError";
  declare readonly code: Code<"key_not_found">;
  readonly key: unknown;

  constructor(key: unknown, message: string) {
    super("key_not_found", message);
    this.key = key;
  }
}

/** A map was needed and something else was given. */
export class BadMapError extends BeamTermsError {
  override readonly name: string = "BadMapError";
  declare readonly code: Code<"bad_map">;

  constructor(message: string) {
    super("bad_map", message);
  }
}

/** An argument or option that the function does not take. */
export class ArgumentError extends BeamTermsError {
  override readonly name: string = "ArgumentError";
  declare readonly code: Code<ArgumentCode>;

  constructor(message: string, code: Code<ArgumentCode> = "bad_argument") {
    super(code, message);
  }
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
