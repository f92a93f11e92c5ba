import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { readText, TEXT_ENCODINGS } from "../base/charset.js";
import { ArgumentError, BeamTermsError } from "../base/errors.js";
import { fileError } from "../base/file-error.js";
import type { Peer } from "../distribution/client/peer.js";
import type { TlsOptions } from "../distribution/net/tls.js";
import { startNode } from "../distribution/node.js";
import type { DecodeOptions } from "../etf/options.js";
import { MAX_DELAY_MS } from "../terms/arguments.js";
import type { Io } from "./io.js";
import { refuseUnless, wholeNumber } from "./options.js";

export interface NodeFlags extends DecodeOptions {
  readonly cookie?: string | true;
  readonly cookieFile?: string;
  readonly name?: string;
  readonly host?: string;
  readonly port?: number;
  readonly timeout?: number;
  readonly kill?: true;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

const MAX_PORT = 65_535;

export function addNodeOptions(command: Command): Command {
  // Commander would refuse an unknown `--cookie=secret` by printing it.
  const cookie = new Option("--cookie [cookie]").hideHelp();
  return command
    .addOption(cookie)
    .optionsGroup("The node:")
    .option("--cookie-file <file>", "the cookie (default: RELEASE_COOKIE, or ~/.erlang.cookie)")
    .option("--host <host>", "dial this host, and not the one in the node's name")
    .option("--port <n>", "dial this port, without asking epmd", wholeNumber(1, MAX_PORT))
    .option("--name <name>", "the name to connect under (default: one that is free)")
    .option(
      "--timeout <ms>",
      "stop waiting for the call after this time (default: never)",
      wholeNumber(1, MAX_DELAY_MS),
    )
    .option("--kill", "kill the call when --timeout passes")
    .option("--tls-ca <file>", "use TLS, and trust this authority")
    .option("--tls-cert <file>", "our certificate")
    .option("--tls-key <file>", "its private key")
    .optionsGroup("Options:");
}

/** Runs `work` while connected to `name`. */
export async function withPeer<T>(
  name: string,
  flags: NodeFlags,
  io: Io,
  work: (peer: Peer) => Promise<T>,
): Promise<T> {
  const { timeout = Number.POSITIVE_INFINITY, kill } = flags;
  refuseUnless(flags.timeout !== undefined, kill, "--kill needs --timeout");
  const cookie = await findCookie(flags, io);
  const node = await startNode({ ...flags, timeout, cookie, tls: await readTls(flags) });
  try {
    return await work((await node.connect(name, flags)).with({ kill }));
  } finally {
    await node.close();
  }
}

const COOKIE_SOURCES = "put it in a file and give --cookie-file, or set RELEASE_COOKIE";

async function findCookie({ cookie, cookieFile }: NodeFlags, { env }: Io): Promise<string> {
  if (cookie !== undefined) {
    throw new ArgumentError(`other users can read a cookie on the command line; ${COOKIE_SOURCES}`);
  }
  // The file is not named in an error, in case the cookie itself was given in its place.
  if (cookieFile !== undefined) return cookieIn(await read(cookieFile, "--cookie-file"));
  if (env.RELEASE_COOKIE) return env.RELEASE_COOKIE;
  for (const folder of cookieFolders(env)) {
    const found = await readFile(join(folder, ".erlang.cookie")).catch(() => undefined);
    if (found) return cookieIn(found);
  }
  const places = "~/.erlang.cookie, nor in the folder erlang of your configuration";
  throw new ArgumentError(`there is no cookie in ${places}; ${COOKIE_SOURCES}`);
}

/** Where OTP looks: the home folder, and then `:filename.basedir(:user_config, "erlang")`. */
function cookieFolders(env: Io["env"]): string[] {
  const home = env.HOME ?? env.USERPROFILE;
  const inHome = (path: string): string | undefined => home && join(home, path);
  const bySystem: Partial<Record<string, string | undefined>> = {
    darwin: inHome("Library/Application Support"),
    win32: env.APPDATA,
  };
  const config = bySystem[process.platform] || env.XDG_CONFIG_HOME || inHome(".config");
  return [home, config && join(config, "erlang")].filter((folder): folder is string => !!folder);
}

function cookieIn(bytes: Uint8Array): string {
  const cookie = readText(bytes)?.trim();
  if (cookie && !cookie.includes("\n")) return cookie;
  const reason = `the cookie's file must hold one line of text, in ${TEXT_ENCODINGS}`;
  throw new BeamTermsError("not_text", reason);
}

async function readTls({ tlsCa, tlsCert, tlsKey }: NodeFlags): Promise<TlsOptions | undefined> {
  refuseUnless(tlsCa !== undefined, tlsCert ?? tlsKey, "--tls-cert and --tls-key need --tls-ca");
  if (tlsCa === undefined) return undefined;
  return {
    ca: await read(tlsCa, "--tls-ca"),
    cert: tlsCert && (await read(tlsCert, "--tls-cert")),
    key: tlsKey && (await read(tlsKey, "--tls-key")),
  };
}

function read(file: string, flag: string): Promise<Uint8Array> {
  return readFile(file).catch((error) => {
    throw fileError(error, `cannot read the file of ${flag}`);
  });
}
