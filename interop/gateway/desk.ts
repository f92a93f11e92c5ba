// The application in desk/, behind its generated gateway on loopback. Requests are built with
// `encode`, so they owe nothing to the client's writer.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { Agent, type IncomingHttpHeaders, type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { atom, decode, encode, type Term, type Tuple, tuple } from "beamterms";
import { startBeam } from "beamterms/testing";
import { vi } from "vitest";
import { generateGateway } from "../../src/gateway/generate.js";
import { Reflection, reflectionSource } from "../../src/typegen/reflection.js";
import { root } from "../../test/support/examples.js";
import { STAND_INS, servePlug } from "./http.js";

export const MEDIA_TYPE = "application/x-erlang-binary";
const SOURCES = join(root, "interop/gateway/desk");

export type Desk = Awaited<ReturnType<typeof openDesk>>;

export interface Sending {
  /** Where a gateway is served, if not with the default options. */
  readonly url?: string;
  readonly method?: string;
  /** They replace the usual ones, and `undefined` leaves one out. */
  readonly headers?: Record<string, string | string[] | undefined>;
}

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly bytes: Buffer;
}

export async function openDesk() {
  mkdirSync(join(root, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, ".tmp", "desk-"));
  let output = "";
  const beam = await startBeam({
    require: [reflectionSource(), ...STAND_INS, join(SOURCES, "probe.ex")],
    paths: [folder],
    timeout: 120_000,
    onOutput: (printed) => {
      output += printed;
    },
  });
  const probe = (name: string, ...args: unknown[]) => beam.call(`Desk.Probe.${name}`, args);
  await probe("compile", join(SOURCES, "api.ex"), folder);
  const { server, client, signatures } = await generateGateway(
    new Reflection(beam),
    "Elixir.Desk.Api",
  );
  writeFileSync(join(folder, "gateway.ex"), server);
  writeFileSync(join(folder, "client.ts"), client);
  const warnings = await probe("compile", join(folder, "gateway.ex"), folder);
  const { createClient } = await import(join(folder, "client.ts"));
  await probe("start");

  /** Serves the gateway once more, with options that are Elixir source. */
  const serve = (options = "") =>
    servePlug(beam, "Desk.Api.Gateway", `context: {Desk.Probe, :context}, ${options}`);
  const url = await serve();
  const agent = new Agent({ keepAlive: true });

  /** Gives the response once its head has come. */
  function start(name: string, body: Uint8Array, sending: Sending = {}): Promise<IncomingMessage> {
    const given = { "content-type": MEDIA_TYPE, authorization: "user ann", ...sending.headers };
    const size = "transfer-encoding" in given ? {} : { "content-length": body.length };
    const headers = Object.fromEntries(
      Object.entries({ ...size, ...given }).filter(([, value]) => value !== undefined),
    );
    const options = { method: sending.method ?? "POST", headers, agent };
    return new Promise((resolve, reject) => {
      request(`${sending.url ?? url}/${name}`, options, resolve)
        .on("error", reject)
        .end(body);
    });
  }

  async function send(name: string, body: Uint8Array, sending?: Sending): Promise<Answer> {
    const response = await start(name, body, sending);
    const { statusCode: status, headers } = response;
    return { status, headers, bytes: await buffer(response) };
  }

  const digestsOf = (name: string) =>
    Object.entries(signatures.functions).find(([key]) => key.startsWith(`${name}/`))[1].digests;
  /** The body that a client of this very server would send. */
  const body = (name: string, ...args: unknown[]) =>
    encode(tuple(...digestsOf(name), "", asTerm(args)));

  let marks = 0;
  return {
    ...{
      beam,
      probe,
      signatures,
      warnings,
      createClient,
      url,
      serve,
      start,
      send,
      body,
      digestsOf,
    },
    call: (name: string, ...args: unknown[]) => send(name, body(name, ...args)),
    /** The argument of each function that has run since the last time. */
    runs: () => probe("take", atom("runs")) as Promise<Term[]>,
    /** What has been logged since the last time. */
    async log(): Promise<string> {
      const mark = `mark ${++marks}.`;
      await beam.eval(`require Logger; Logger.error("${mark}"); Logger.flush()`);
      await vi.waitUntil(() => output.includes(mark), { timeout: 60_000, interval: 2 });
      const logged = output.replace(/\S+ \[error\] mark \d+\./g, "").trim();
      output = "";
      return logged;
    },
    async close(): Promise<void> {
      agent.destroy();
      await beam.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** The body of a client that was built for another signature. */
export function bodyFor(signature: unknown, ...args: unknown[]): Uint8Array {
  return encode(tuple("another digest", "another digest", encode(signature), asTerm(args)));
}

/** An object crosses as a map with text keys. */
export function asTerm(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(asTerm);
  if (data?.constructor !== Object) return data;
  return new Map(Object.entries(data).map(([key, value]) => [key, asTerm(value)]));
}

export function refusalIn({ status, bytes }: Answer) {
  const [code, reason, path] = (decode(bytes) as Tuple).elements;
  return { status, code, reason, path };
}
