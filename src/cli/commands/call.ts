import type { Command } from "commander";
import { printable } from "../../base/messages.js";
import { parseTarget } from "../../beam/call.js";
import type { Term } from "../../terms/term.js";
import { withContext } from "../errors.js";
import {
  detectLiteral,
  LITERAL_FORMATS,
  type LiteralFormat,
  readLiteral,
} from "../input/literal.js";
import type { Io } from "../io.js";
import { addNodeOptions, type NodeFlags, withPeer } from "../node-options.js";
import { addExample, addLimits, choice } from "../options.js";
import type { Result } from "../output/deliver.js";
import { addPrintOptions, type PrintFlags, printerFor } from "../print-options.js";

interface Options extends NodeFlags, PrintFlags {
  readonly from?: LiteralFormat;
}

export function define(command: Command): void {
  command
    .argument("<node>", "the node's name, such as shop@10.0.0.5")
    .argument("<function>", "such as Shop.Orders.get or :lists.sort")
    .argument("[args...]", "each argument, as a literal")
    .addOption(
      choice("--from <form>", "the arguments' form, which is otherwise detected", LITERAL_FORMATS),
    );
  addPrintOptions(command);
  addNodeOptions(command);
  addLimits(command, { inflates: false });
  addExample(command, "$ beamterms call shop@10.0.0.5 Enum.sum '[1, 2, 3]'", "6");
}

export async function run(words: readonly string[], options: Options, io: Io): Promise<Result> {
  const [node, name, ...literals] = words as [string, string, ...string[]];
  // Every mistake that can be found here is found before anything runs there.
  parseTarget(name);
  const write = await printerFor(options, io);
  const args: Term[] = [];
  for (const text of literals) args.push(await readArgument(text, args.length + 1, options));
  const onOutput = (text: string): void => void io.stderr.write(printable(text));
  const result = await withPeer(node, options, io, (peer) =>
    peer.call(name, args, { onOutput, handsOver: true }),
  );
  return { output: write(result) };
}

async function readArgument(text: string, position: number, options: Options): Promise<Term> {
  const texts = { unicode: text, erlang: text };
  const { from } = options;
  try {
    return (await (from ? readLiteral(texts, from, options) : detectLiteral(texts, options)))[0]!;
  } catch (error) {
    throw withContext(error, `argument ${position}`);
  }
}
