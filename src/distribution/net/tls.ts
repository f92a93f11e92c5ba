import { isIP, type Socket } from "node:net";
import {
  checkServerIdentity,
  connect,
  createSecureContext,
  createServer,
  type Server,
} from "node:tls";
import { ArgumentError } from "../../base/errors.js";
import { assertFields } from "../../terms/arguments.js";
import { ConnectError, causeOf } from "./connect-error.js";
import { splitName } from "./names.js";
import { established } from "./sockets.js";

/** Certificates and a key, as the contents of PEM files. Each side verifies the other. */
export type TlsOptions = {
  /** The authority that signed the other nodes' certificates. No other authority is trusted. */
  readonly ca: string | Uint8Array | readonly (string | Uint8Array)[];
  /** This node's certificate. It is required with `key`, and for a node that listens. */
  readonly cert?: string | Uint8Array | undefined;
  /** The private key of `cert`. */
  readonly key?: string | Uint8Array | undefined;
  /** The passphrase of `key`, if the key is encrypted. */
  readonly passphrase?: string | undefined;
  /**
   * The name that a dialled node's certificate must have. The default is the host in that node's
   * name.
   */
  readonly servername?: string | undefined;
};

type ContextOptions = NonNullable<Parameters<typeof createSecureContext>[0]>;

/** TLS for both directions. The key is in a private field, so that logging shows none. */
export class Tls {
  readonly #options: ContextOptions;
  readonly #servername: string | undefined;

  constructor(options: TlsOptions, listens: boolean) {
    assertFields(options);
    const { ca, cert, key, passphrase, servername } = options;
    // With no `ca`, Node would trust any certificate that a public authority has signed.
    if (![ca].flat().some((pem) => String(Buffer.from(pem ?? "")).includes("-----BEGIN"))) {
      throw new ArgumentError("tls.ca must be the contents of a PEM file, and not its name");
    }
    if (!cert !== !key || (listens && !cert)) {
      throw new ArgumentError("tls needs both cert and key");
    }
    this.#options = { ca, cert, key, passphrase } as ContextOptions;
    this.#servername = servername;
    try {
      createSecureContext(this.#options);
    } catch (error) {
      const reason = "tls.cert and tls.key must be the contents of PEM files that belong together";
      throw new ArgumentError(`${reason} (${causeOf(error)})`);
    }
  }

  /** Starts TLS on a socket that was opened to `node`. */
  async secure(socket: Socket, node: string, signal: AbortSignal): Promise<Socket> {
    const host = this.#servername ?? splitName(node).host;
    // The certificate is checked against `host`. An address may not be sent as a server name.
    const servername = isIP(host) ? undefined : host;
    const secured = connect({
      ...this.#options,
      socket,
      host,
      servername,
      rejectUnauthorized: true,
    });
    try {
      await established(secured, "secureConnect", signal);
      // Node has checked this already, but Bun lets a certificate for another address pass.
      const mismatch = checkServerIdentity(host, secured.getPeerCertificate());
      if (mismatch) throw mismatch;
      return secured;
    } catch (error) {
      secured.destroy();
      throw error;
    }
  }

  createServer(): Server {
    const mutual = { requestCert: true, rejectUnauthorized: true };
    return createServer({ ...this.#options, ...mutual, noDelay: true });
  }
}

/** The errors of a socket whose other side has gone away. They say nothing about TLS. */
const HANG_UP = /^(closed|ECONNRESET|EPIPE)$/;
/** The errors of a socket whose other side answers in another protocol. */
const NOT_TLS = /WRONG_VERSION_NUMBER|PACKET_LENGTH/;

export function isHangUp(error: unknown): boolean {
  return HANG_UP.test(causeOf(error));
}

/** Whether the other side of a new socket answers in TLS, if only to refuse us. */
export async function speaksTls(socket: Socket, signal: AbortSignal): Promise<boolean> {
  try {
    await established(connect({ socket }), "secureConnect", signal);
    return true;
  } catch (error) {
    return !isHangUp(error) && !NOT_TLS.test(causeOf(error));
  }
}

/** Without an `error`, the other side is known to speak no TLS. */
export function tlsFailure(node: string, error: unknown): ConnectError {
  const cause = error === undefined ? "no answer" : causeOf(error);
  const advice =
    error === undefined || isHangUp(error) || NOT_TLS.test(cause)
      ? "it probably runs without TLS; start it with -proto_dist inet_tls, or drop the option tls"
      : "each certificate must be signed by the other side's ca, and name its node's host or tls.servername";
  return new ConnectError("tls_failed", node, `TLS failed (${cause}): ${advice}`, error);
}
