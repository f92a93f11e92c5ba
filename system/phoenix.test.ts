// The examples of the two guides to Phoenix, and the serializer in a browser.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { encode, tuple } from "beamterms";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { startPhoenix } from "../interop/phoenix/server.js";
import { keyOf, rowNamed, SECRET, signed } from "../test/phoenix/model.js";
import { bundle } from "../test/support/bundle.js";
import { read, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { fromBase64 } from "../test/support/json-lines.js";
import { started } from "../test/support/processes.js";
import { runInBrowser } from "./browser.js";
import { inWorkerd } from "./workerd.js";

const inScratch = scratchFolder();

describe("logged-in", () => {
  const session = (name) => `_demo_key=${rowNamed(name).token}`;
  const LOGGED_IN = session("phx.gen.auth on the next page");
  const old = rowNamed("remember-me cookie on its last millisecond");
  const remembered = (token) =>
    `${old.cookieName}=${signed(encode(tuple(token, Date.now(), 1_209_600)), keyOf(old.salt))}`;
  const [HELLO, REFUSAL] = ["200 Hello, zoe@example.com", "401 Please log in"];
  const CASES = [
    [`theme=dark; ${LOGGED_IN}`, HELLO],
    [`${session("signed, empty")}; ${remembered(fromBase64(old.data))}`, HELLO],
    ["", REFUSAL],
    [LOGGED_IN.replace(".g3", ".g2"), REFUSAL],
    [`${session("signed, empty")}; ${LOGGED_IN}`, REFUSAL],
    [`${old.cookieName}=${old.token}`, REFUSAL],
    // A token that the database no longer has, and that happens to be text.
    [remembered("a".repeat(32)), REFUSAL],
  ];
  const [cookies, answers] = [0, 1].map((column) => CASES.map((row) => row[column]));

  test("a Node server knows the user from the cookies that Phoenix wrote", async () => {
    vi.stubEnv("SECRET_KEY_BASE", SECRET);
    onTestFinished(() => void vi.unstubAllEnvs());
    const server = started(process.execPath, ["--import", "tsx", "examples/logged-in/server.ts"]);
    const url = await server.line();
    const ask = async (cookie) => {
      const response = await fetch(url, { headers: { cookie } });
      return `${response.status} ${await response.text()}`;
    };
    expect(await Promise.all(cookies.map(ask))).toEqual(answers);
  });

  test("so does a Worker", () => {
    const head = `import worker from ${JSON.stringify(join(root, "examples/logged-in/worker.ts"))};
      async function ask(cookie) {
        const request = new Request("http://127.0.0.1/", { headers: { cookie } });
        const response = await worker.fetch(request, { SECRET_KEY_BASE: ${JSON.stringify(SECRET)} });
        return response.status + " " + (await response.text());
      }`;
    const all = `Promise.all(${JSON.stringify(cookies)}.map(ask))`;
    expect(inWorkerd(inScratch(), "2026-03-01", [], head, all)).toEqual(answers);
  });
});

describe("channels", () => {
  let phoenix: Awaited<ReturnType<typeof startPhoenix>>;
  beforeAll(async () => {
    phoenix = await startPhoenix();
  });
  afterAll(() => phoenix.stop());

  test("the program prints what the guide shows", async () => {
    const args = ["--import", "tsx", "examples/channels/main.ts", phoenix.url];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root });
    expect(stdout).toBe(
      "receipt 9007199254740993\n%{eta: ~D[2028-03-01], status: {:shipped, :dhl}}\n",
    );
    expect(read("docs/channels.md")).toContain(stdout);
  });

  test("Chromium sends and gets terms, under script-src 'self'", async () => {
    const { contents } = bundle(
      root,
      `import { atom, inspect } from "beamterms";
      import { etfSerializer } from "beamterms/phoenix";
      import { Socket } from "phoenix";
      const socket = new Socket("${phoenix.url}", etfSerializer());
      socket.connect();
      const order = socket.channel("orders:7");
      order.join();
      globalThis.result = Promise.all([
        new Promise((resolve) => order.on("changed", resolve)),
        new Promise((resolve, reject) =>
          order.push("ship", { carrier: atom("ups") }).receive("ok", resolve).receive("timeout", reject),
        ),
      ]).then((terms) => terms.map((term) => inspect(term)));`,
      { logLevel: "error" },
    );
    const headers = { "content-security-policy": "script-src 'self'" };
    expect(await runInBrowser(contents, headers)).toEqual([
      "%{eta: ~D[2028-03-01], status: {:shipped, :ups}}",
      "%{id: 9007199254740993, postage: 5.0}",
    ]);
  });
});
