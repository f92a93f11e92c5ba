// One version of an application: its gateway on a BEAM of its own, its client, and what `gen` writes
// for the same module, which judges both.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { atom, type Term, toBytes, toText } from "beamterms";
import { type Beam, startBeam } from "beamterms/testing";
import { generateGateway } from "../../src/gateway/generate.js";
import type { Signature } from "../../src/schema/remote.js";
import { generate } from "../../src/typegen/generate.js";
import { Reflection, reflectionSource } from "../../src/typegen/reflection.js";
import { signaturesIn } from "../infer/signatures.js";

const RUNNER = new URL("runner.exs", import.meta.url);

export type Deploy = Awaited<ReturnType<typeof deploy>>;

/** Starts a BEAM that finds modules in `folder`, which is inside the project, and in `paths`. */
export function beamFor(folder: string, paths: readonly string[] = []): Promise<Beam> {
  mkdirSync(folder, { recursive: true });
  const require = [reflectionSource(), RUNNER];
  return startBeam({ require, paths: [folder, ...paths], timeout: 120_000 });
}

/** Compiles the module `api` from `source`, and generates and loads all that comes of it. */
export async function deploy(beam: Beam, folder: string, api: string, source: string) {
  const written = (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  written("api.ex", source);
  await beam.call("GatewayRunner.compile", [source, folder]);
  const reflection = new Reflection(beam);
  const module = `Elixir.${api}`;
  const gen = await generate(reflection, [module], { functions: true, named: true });
  const schemas = await signaturesIn(written("schemas.ts", gen.text));
  const { server, client, signatures } = await generateGateway(reflection, module, {});
  written("gateway.ex", server);
  const clientFile = written("client.ts", client);
  const warnings = await beam.call("GatewayRunner.compile", [server, folder]);
  const { createClient } = await import(clientFile);
  return {
    ...{ beam, reflection, module, server, clientFile, warnings, signatures, createClient },
    /** `gen`'s schemas for a function, without the context's. */
    schemasOf(name: string): Signature | undefined {
      const signature = schemas.get(`${api}.${name}`)?.[0];
      return signature && { ...signature, args: signature.args.slice(1) };
    },
  };
}

export interface Outcome {
  /** What the client resolved to. */
  readonly value?: unknown;
  /** What the client rejected with. */
  readonly error?: Error & { code?: string };
  /** The arguments that the function got, or `undefined` if it did not run. */
  readonly received?: readonly Term[];
  /** The bytes of the response. */
  readonly response?: Uint8Array;
}

/** Calls a function with one deploy's client on another's server, where it returns `result`. */
export async function exchange(
  [client, server]: readonly [Deploy, Deploy],
  name: string,
  args: readonly unknown[],
  result: Term,
): Promise<Outcome> {
  let seen: Outcome = {};
  async function fetch(url: string, init: RequestInit) {
    const request = new Request(url, init);
    const body = new Uint8Array(await request.arrayBuffer());
    const called = decodeURIComponent(request.url.split("/").at(-1));
    const gateway = atom(`${server.module}.Gateway`);
    const answer = await server.beam.call("GatewayRunner.call", [gateway, called, body, result]);
    const [status, bytes, [received]] = answer as [number, Term, Term[][]];
    seen = { received, response: toBytes(bytes) };
    const headers = { "content-type": "application/x-erlang-binary" };
    return new Response(seen.response, { status, headers });
  }
  const api = client.createClient({ url: "http://127.0.0.1/api", fetch });
  try {
    const value = await api[name](...args);
    return { ...seen, value };
  } catch (error) {
    return { ...seen, error };
  }
}

export async function formatted({ beam, server }: Deploy): Promise<string> {
  return toText(await beam.call("GatewayRunner.format", [server]));
}
