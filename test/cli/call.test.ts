// `beamterms call`, against one of our own nodes. interop/node-calls.test.ts has a BEAM.
import { mkdirSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { COOKIE, testNode } from "../distribution/mock-peer.js";
import { beamterms } from "../support/command.js";
import { scratchFolder } from "../support/folders.js";

const scratch = scratchFolder();
writeFileSync(scratch("two-lines"), `${COOKIE}\n${COOKIE}\n`);

async function call(args, env = { RELEASE_COOKIE: COOKIE }) {
  const node = await testNode();
  const calls = [];
  node.expose("Js", {
    list: (...args) => calls.push(args) && args,
    slow: () => setTimeout(5200, 1),
  });
  const words = ["call", node.name, "--port", `${node.port}`, ...args];
  return { ...(await beamterms(words, "", { env })), calls };
}

test("reads each argument as a literal, and never as a file", async () => {
  expect((await call(["Js.list", "-1", "{ok, 1.0}", '"package.json"'])).out).toBe(
    '[-1, {:ok, 1.0}, "package.json"]\n',
  );
  expect((await call(["Js.list", "{}", "--from", "json"])).out).toBe("[%{}]\n");
});

test.each([
  [["Js.list", `--cookie=${COOKIE}`], "other users can read"],
  [["Js.list", "--cookie", COOKIE], "other users can read"],
  [["Js.list", "--cookie-file", COOKIE], "--cookie-file"],
  [["Js.list", "--cookie-file", scratch("two-lines")], "one line"],
  [["Js.list", "--tls-key", "key.pem"], "need --tls-ca"],
  [["Js.list", "--kill"], "--kill needs --timeout"],
  [["Js.list", "1", "[2"], "argument 2"],
  [["Js.missing"], "Js.missing/0 on js"],
  [["list"], "list"],
])("%j is refused", async (args, cause) => {
  const { status, out, err, calls } = await call(args);
  expect({ status, out, calls }).toEqual({ status: 2, out: "", calls: [] });
  expect(err).toContain(cause);
  expect(err).not.toContain(COOKIE);
});

test("with no cookie, it says where to put one", async () => {
  expect((await call(["Js.list"], { HOME: scratch() })).err).toContain("RELEASE_COOKIE");
});

test.runIf(process.platform === "linux")(
  "finds the cookie in the folders where OTP does",
  async () => {
    const HOME = scratch("home");
    function save(folder, cookie) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(`${folder}/.erlang.cookie`, cookie);
    }
    const statusWith = async (env) => (await call(["Js.list"], env)).status;
    save(`${HOME}/.config/erlang`, COOKIE);
    expect(await statusWith({ HOME })).toBe(0);
    save(scratch("xdg/erlang"), "another");
    expect(await statusWith({ HOME, XDG_CONFIG_HOME: scratch("xdg") })).toBe(2);
    save(HOME, COOKIE);
    expect(await statusWith({ HOME, XDG_CONFIG_HOME: scratch("xdg") })).toBe(0);
  },
);

test("waits past a node's default timeout, unless it is given --timeout", async () => {
  const [patient, hasty] = await Promise.all([
    call(["Js.slow"]),
    call(["Js.slow", "--timeout", "500"]),
  ]);
  expect(patient).toMatchObject({ status: 0, out: "1\n" });
  expect(hasty.err).toContain("within 500 ms; --timeout allows more. It may still be running");
});
