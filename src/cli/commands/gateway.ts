import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { ArgumentError } from "../../base/errors.js";
import { escapeControls } from "../../base/messages.js";
import { breakingChanges } from "../../gateway/breaks.js";
import { type Gateway, generateGateway } from "../../gateway/generate.js";
import { signaturesIn } from "../../gateway/print-signatures.js";
import type { Reflection } from "../../typegen/reflection.js";
import { addBeamOptions, type BeamFlags, repeated } from "../beam-options.js";
import { findCode, withReflection } from "../code-place.js";
import type { Io } from "../io.js";
import { moduleNamed, prefixNamed } from "../module-names.js";
import { addExample } from "../options.js";
import { checkFile, readSaved } from "../output/check.js";
import { DIFFERENT, type Result, SUCCESS } from "../output/deliver.js";
import { writeToFiles } from "../output/file.js";
import { keepFresh } from "../watch/keep-fresh.js";

interface Options extends BeamFlags {
  readonly server: string;
  readonly client: string;
  readonly strip?: readonly string[];
  readonly check?: boolean;
  readonly watch?: boolean;
}

export const namesItsFiles = true;

export function define(command: Command): void {
  command
    .argument("<module>", "the Elixir module whose functions are exposed, such as ShopWeb.Api")
    .requiredOption("--server <file>", "the Elixir file to write, which holds a Plug")
    .requiredOption("--client <file>", "the TypeScript file to write")
    .option(
      "--strip <prefix>",
      "drop a prefix, such as Shop, from names; can be repeated",
      repeated,
    )
    .option("--check", "write nothing; show what is stale, and what would break a deployed client")
    .addOption(
      new Option("--watch", "write both files again whenever the code changes").conflicts("check"),
    );
  addBeamOptions(command, { compiledOnly: true });
  addExample(
    command,
    "$ beamterms gateway ShopWeb.Api --server lib/shop_web/api_gateway.ex --client assets/js/api.ts",
  );
}

export async function run([name]: readonly string[], options: Options, io: Io): Promise<Result> {
  const { server, client } = options;
  const module = moduleNamed(name!);
  const place = findCode(options);
  if (resolve(server) === resolve(client))
    throw new ArgumentError("--server and --client name the same file");
  // TypeScript in a project's lib/ would stop it from compiling, and so from being generated again.
  if (client.endsWith(".ex"))
    throw new ArgumentError("--client takes the TypeScript file, and --server the Elixir file");
  if (place.runtime === "erlang")
    throw new ArgumentError("a gateway is Elixir, so it needs --runtime elixir");
  if (place.paths.length === 0 && place.project === undefined) {
    throw new ArgumentError(
      "there is no mix.exs here; give a project with --project or a folder with --path",
    );
  }
  const serverFile = place.project === undefined ? undefined : resolve(server);
  const generate = (reflection: Reflection): Promise<Gateway> =>
    generateGateway(reflection, module, { strip: options.strip?.map(prefixNamed), serverFile });
  if (options.check) return check(await withReflection(place, generate), options);

  const make = async (reflection: Reflection): Promise<string[]> => {
    const gateway = await generate(reflection);
    // Once the client's file is replaced, nothing is left to compare with.
    io.stderr.write(lines([...gateway.notes, ...(await breaksOf(client, gateway))]));
    return [gateway.server, gateway.client];
  };
  const files = [server, client];
  if (options.watch) await keepFresh({ place, files, make }, io);
  else await writeToFiles(files, await withReflection(place, make), io);
  return { output: [] };
}

async function check(gateway: Gateway, { server, client }: Options): Promise<Result> {
  const results = [
    await checkFile(server, gateway.server, "gateway"),
    await checkFile(client, gateway.client, "gateway"),
  ];
  const differences = results.flatMap(({ output }) => output as string[]);
  if (results.every(({ status }) => status === SUCCESS)) return { output: [] };
  const breaks = await breaksOf(client, gateway, ["no change would break a deployed client"]);
  return { output: [...differences, lines(breaks)], status: DIFFERENT };
}

/** What to say of a client that was built from the saved file. `otherwise` is for one that reads on. */
async function breaksOf(
  file: string,
  gateway: Gateway,
  otherwise: string[] = [],
): Promise<string[]> {
  const saved = await readSaved(file);
  if (saved === undefined || saved === "") return [];
  const signatures = signaturesIn(saved);
  if (signatures === undefined) {
    return [
      `${file} is not as it was generated, so what would break a deployed client is not known`,
    ];
  }
  const breaks = breakingChanges(signatures, gateway.signatures);
  if (breaks.length === 0) return otherwise;
  return ["these changes would break a deployed client:", ...breaks.map((one) => `  ${one}`)];
}

function lines(texts: readonly string[]): string {
  return texts.map((text) => `${escapeControls(text)}\n`).join("");
}
