import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Makes an authority in `folder`, and a certificate that it has signed for `host`. OTP 25 looks for
 * an address among the DNS names, and later releases among the IP ones, so it is in both.
 */
export function certificates(folder: string, host = "127.0.0.1") {
  mkdirSync(folder, { recursive: true });
  const openssl = (line) =>
    execFileSync("openssl", line.split(" "), { cwd: folder, stdio: "pipe" });
  const newKey = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
  writeFileSync(join(folder, "names"), `subjectAltName=DNS:${host},IP:${host}`);
  openssl(`req -x509 ${newKey} -keyout ca.key -out ca.pem -subj /CN=authority -days 2`);
  openssl(`req ${newKey} -keyout key.pem -out request -subj /CN=node`);
  openssl(
    "x509 -req -in request -CA ca.pem -CAkey ca.key -set_serial 1 -extfile names -out cert.pem",
  );

  const [ca, cert, key] = ["ca", "cert", "key"].map((name) => join(folder, `${name}.pem`));
  const shared = `{cacertfile, "${ca}"}, {certfile, "${cert}"}, {keyfile, "${key}"}, {verify, verify_peer}`;
  const config = join(folder, "ssl_dist.conf");
  writeFileSync(
    config,
    `[{server, [${shared}, {fail_if_no_peer_cert, true}]}, {client, [${shared}]}].`,
  );
  return {
    files: { ca, cert, key },
    tls: { ca: readFileSync(ca), cert: readFileSync(cert), key: readFileSync(key) },
    flags: `-proto_dist inet_tls -ssl_dist_optfile ${config}`,
  };
}
