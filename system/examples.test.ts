import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { read, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { started } from "../test/support/processes.js";
import { typeErrors } from "../test/support/type-check.js";
import { withPage } from "./browser.js";

const inScratch = scratchFolder();
const output = (command, ...args) => execFileSync(command, args, { cwd: root, encoding: "utf8" });
const tsx = (...args) => output(process.execPath, "--import", "tsx", ...args);

test("the TypeScript examples compile", () => {
  expect(
    typeErrors(
      [
        "tcp/client.ts",
        "porting/check.ts",
        "typed/main.ts",
        "cluster/main.ts",
        "channels/main.ts",
        "logged-in/server.ts",
        "logged-in/worker.ts",
      ].map((file) => join(root, "examples", file)),
    ),
  ).toEqual([]);
});

test("port: Elixir drives a Node worker", () => {
  expect(output("elixir", "examples/port/main.exs")).toBe(
    `{:ok, ["Don't", "panic", "it's", "4.5", "km"]}\na bad locale gives a RangeError\n`,
  );
});

test("tcp: a typed client edits one field of a struct", async () => {
  const server = started("elixir", ["examples/tcp/server.exs"]);
  const printed = tsx("examples/tcp/client.ts", await server.line());
  expect(JSON.parse(printed)).toEqual({
    name: "Ada",
    role: "admin",
    inserted_at: "2025-03-14T09:26:53.589793Z",
  });
  expect(await server.line()).toBe("changed: [role: :admin]");
});

test("typed: the generated file is fresh, and the program prints what the guide shows", () => {
  const flags = "--project examples/typed/shop --functions --strip Shop -o examples/typed/shop.ts";
  expect(output(process.execPath, "bin/beamterms.js", "gen", "--check", ...flags.split(" "))).toBe(
    "",
  );
  const printed = tsx("examples/typed/main.ts");
  expect(printed).toBe("2100 cents, ships on 2028-03-01\n");
  expect(read("docs/types-from-elixir.md")).toContain(printed);
});

test("websocket: a page decodes an order, and answers", async () => {
  const server = started(process.execPath, ["examples/websocket/server.js"]);
  await withPage(await server.line(), async (page) => {
    expect(await page.textContent("pre")).toContain(
      'customer: %{"name" => "Zoë Müller", "vip" => true}',
    );
    expect(await server.line()).toBe("{:seen, 9007199254740993}");
  });
});

test("porting: the port agrees, the guide shows what is printed, and the files are fresh", () => {
  const flags =
    "--project examples/porting/billing --functions --strip Billing -o examples/porting/api.ts";
  expect(output(process.execPath, "bin/beamterms.js", "gen", "--check", ...flags.split(" "))).toBe(
    "",
  );
  expect(read("docs/porting.md")).toContain(flags);
  const reports = tsx("examples/porting/check.ts", inScratch("fixtures")).split(/^(?=mismatch)/m);
  expect(reports).toHaveLength(2);
  for (const report of reports) expect(read("docs/porting.md")).toContain(report);
  const recorded = readdirSync(inScratch("fixtures"));
  expect(recorded).toEqual(readdirSync(join(root, "examples/porting/fixtures")));
  for (const name of recorded) {
    expect(readFileSync(inScratch("fixtures", name), "utf8"), name).toBe(
      read(`examples/porting/fixtures/${name}`),
    );
  }
});
