import { Command, type ParseOptionsResult } from "commander";

/** `-1_000`, `-16#ff`, `-$a`, `-(1)`: the name of an option starts with a letter. */
const NEGATIVE_LITERAL = /^-+[^-\p{L}]/u;

/** A command whose arguments can be any negative literal. Commander allows only plain decimals. */
export class Subcommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    // `unknown` starts at the first word that looks like an option and is none. The real options
    // after it have been taken out, with their values.
    const { operands, unknown } = super.parseOptions(args);
    if (!NEGATIVE_LITERAL.test(unknown[0] ?? "")) return { operands, unknown };
    const rest = this.parseOptions(unknown.slice(1));
    return { operands: [...operands, unknown[0]!, ...rest.operands], unknown: rest.unknown };
  }
}
