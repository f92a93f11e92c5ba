import { type Command, InvalidArgumentError, Option } from "commander";
import type { CostLimits } from "../base/budget.js";
import { ArgumentError } from "../base/errors.js";

export const INPUT = "a file, pasted text, or - for standard input (the default)";

/** The options that every command has. */
export interface CommonOptions extends CostLimits {
  readonly output?: string;
  readonly maxBytes?: number;
  readonly maxElements?: number;
  readonly maxDepth?: number;
  readonly maxAtoms?: number;
  readonly maxRatio?: number;
}

/** The options of a command that prints a line or more for each part of a term. */
export interface ReportOptions {
  readonly maxOutput?: number;
}

/** `isReport` adds the flag of `ReportOptions`. `inflates` is false if no input is compressed. */
export function addLimits(command: Command, { isReport = false, inflates = true } = {}): Command {
  command
    .optionsGroup("Limits:")
    .option("--max-bytes <n>", "size of the input, as given and as inflated", wholeNumber())
    .option("--max-elements <n>", "elements in a term", wholeNumber())
    .option("--max-depth <n>", "depth of nesting", wholeNumber())
    .option("--max-atoms <n>", "distinct atoms in a term", wholeNumber())
    .option("--max-memory <n>", "bytes of heap for a term, and for its text", wholeNumber())
    .option("--max-digits <n>", "decimal digits in huge integers", wholeNumber())
    .option("--max-collisions <n>", "comparisons between keys that hash alike", wholeNumber());
  if (inflates) {
    command.option("--max-ratio <n>", "how far text, or many terms, may inflate", wholeNumber(1));
  }
  if (isReport) command.option("--max-output <n>", "characters printed", wholeNumber());
  return command.optionsGroup("Options:");
}

/** A parser of an option's value, which may be written as `1_000_000`. */
export function wholeNumber(min = 0, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+(_\d+)*$/.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
    if (value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function fromOption(formats: readonly string[]): Option {
  return choice("--from <form>", "the input's form, which is otherwise detected", formats);
}

export function packetOption(description: string): Option {
  return new Option("--packet <1|2|3|4>", description).argParser((text) => {
    if (/^[1-4]$/.test(text)) return Number(text);
    throw new InvalidArgumentError("It must be 1, 2, 3 or 4.");
  });
}

/** Adds a shell session to the command's help. */
export function addExample(command: Command, ...lines: string[]): Command {
  return command.addHelpText("after", `\nExample:\n${lines.map((line) => `  ${line}`).join("\n")}`);
}

/** Refuses an option that is `given` where it would do nothing. */
export function refuseUnless(applies: boolean, given: unknown, message: string): void {
  if (!applies && given !== undefined) throw new ArgumentError(message);
}
