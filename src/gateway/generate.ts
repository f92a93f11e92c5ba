// Generates the two ends of a gateway from one Elixir module. `expose.ts` types the module's
// functions as `gen` does. `translate.ts` reduces those types to the types of `wire.ts`, which have
// only the listed fields, and `faults.ts` names each part that cannot be sent. The `print-` files
// then write the server and the client, and Elixir's own formatter lays out the server's file.

import type { Beam } from "../beam/beam.js";
import { signatureBytes } from "../client/remote.js";
import type { Tuple } from "../terms/tuple.js";
import type { Reflection } from "../typegen/reflection.js";
import { cannotExpose, expose } from "./expose.js";
import { printClient } from "./print-client.js";
import { printServer } from "./print-server.js";
import type { Signatures } from "./shapes.js";
import { signaturesOf } from "./signatures.js";
import { type Exposed, keyOf } from "./wire.js";

export interface GatewayOptions {
  /** The prefixes to drop from modules' names. */
  readonly strip?: readonly string[] | undefined;
  /** The absolute path of the server's file, if the VM runs a Mix project, whose formatter then counts. */
  readonly serverFile?: string | undefined;
}

export interface Gateway {
  /** The text of the Elixir file. */
  readonly server: string;
  /** The text of the TypeScript file. */
  readonly client: string;
  readonly signatures: Signatures;
  /** A line for each function that is left out or in doubt. */
  readonly notes: readonly string[];
}

/** priv/gateway/versions.ex refuses a larger signature. */
const MAX_SIGNATURE_BYTES = 100_000;

export async function generateGateway(
  reflection: Reflection,
  module: string,
  { strip = [], serverFile }: GatewayOptions = {},
): Promise<Gateway> {
  const { functions, notes } = await expose(reflection, module, strip);
  const signatures = signaturesOf(functions);
  const tooLarge = functions.flatMap((one) => sizeFaults(one, signatures));
  if (tooLarge.length > 0) throw cannotExpose(module, tooLarge);
  const server = await formatted(
    printServer(module, functions, signatures),
    serverFile,
    reflection.beam,
  );
  return { server, client: printClient(module, functions, signatures), signatures, notes };
}

function sizeFaults(exposed: Exposed, { functions, types }: Signatures): string[] {
  if (signatureBytes(functions[keyOf(exposed)]!, types).length <= MAX_SIGNATURE_BYTES) return [];
  const fault = `its result takes over ${MAX_SIGNATURE_BYTES} bytes to describe; list fewer fields`;
  return [`${exposed.name}: ${fault}`];
}

/** A large file takes the formatter seconds, and a project's plugins may have to be compiled first. */
const FORMAT = { timeout: 600_000 };

/** A project's plugin might never settle. */
const MAX_FORMAT_PASSES = 5;

/**
 * The formatter keeps some line breaks that it finds, its own included, so a second pass can change
 * more. `mix format --check-formatted` takes only a text that no pass changes.
 */
async function formatted(code: string, file: string | undefined, beam: Beam): Promise<string> {
  const format = await formatterOf(file, beam);
  let [before, text] = ["", code];
  for (let pass = 0; pass < MAX_FORMAT_PASSES && text !== before; pass++) {
    [before, text] = [text, await format(text)];
  }
  return text;
}

async function formatterOf(
  file: string | undefined,
  beam: Beam,
): Promise<(code: string) => Promise<string>> {
  if (file === undefined) {
    return async (code) => {
      const lines = await beam.call("Code.format_string!", [code], FORMAT);
      return `${await beam.call("IO.iodata_to_binary", [lines])}\n`;
    };
  }
  const answer = (await beam.call("Mix.Tasks.Format.formatter_for_file", [file], FORMAT)) as Tuple;
  return async (code) =>
    (await beam.call(":erlang.apply", [answer.elements[0]!, [code]], FORMAT)) as string;
}
