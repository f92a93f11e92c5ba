// One VM in which a test file compiles modules, generates their gateways and calls those.
import { fileURLToPath } from "node:url";
import { atom, toBytes } from "beamterms";
import { startBeam } from "beamterms/testing";
import { generateGateway } from "../../../src/gateway/generate.js";
import { Reflection, reflectionSource } from "../../../src/typegen/reflection.js";
import { read, writeModule } from "../../../test/support/examples.js";

export type Workshop = Awaited<ReturnType<typeof startWorkshop>>;

/** `folder` gets the `.beam` files. The VM has the stand-ins for Ecto, and the structs of structs.ex. */
export async function startWorkshop(folder: string) {
  const require = [reflectionSource(), new URL("workshop.exs", import.meta.url)];
  const beam = await startBeam({ require, paths: [folder], timeout: 120_000 });
  const compile = (source: string) => beam.call("Workshop.compile", [source, folder]);
  const schemas = fileURLToPath(new URL("../../typegen/ecto.exs", import.meta.url));
  await beam.call("Workshop.run", [schemas, folder]);
  await compile(read("examples/gateway/shop/lib/stand_ins/ecto.ex"));
  await compile(read("interop/gateway/generate/structs.ex"));
  const reflection = new Reflection(beam);
  const generate = (module: string, options = {}) =>
    generateGateway(reflection, `Elixir.${module}`, options);
  let count = 0;

  /** Compiles a module of this body, and gives its name. */
  async function define(body: string, module = `Api${++count}`): Promise<string> {
    await compile(`defmodule ${module} do\n${body}\nend`);
    return module;
  }

  /** Generates and loads both ends. `clientFor(context)` gives a client whose calls have that context. */
  async function deploy(module: string, options = {}) {
    const gateway = await generate(module, options);
    const warnings = await compile(gateway.server);
    const clientFile = writeModule("gateway-generate", module, gateway.client);
    const { createClient } = await import(clientFile);
    /** The bytes of each response so far. */
    const responses: Uint8Array[] = [];
    const fetchWith =
      (context) =>
      async (url, { body }) => {
        const name = decodeURIComponent(new URL(url).pathname.slice("/api/".length));
        const args = [atom(`Elixir.${module}.Gateway`), name, body, context];
        const [status, bytes] = await beam.call("Workshop.dispatch", args);
        responses.push(toBytes(bytes));
        return new Response(responses.at(-1), { status });
      };
    const clientFor = (context) =>
      createClient({ url: "http://127.0.0.1/api", fetch: fetchWith(context) });
    return { ...gateway, warnings, clientFile, responses, clientFor };
  }

  return { beam, compile, define, generate, deploy };
}
