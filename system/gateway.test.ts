// examples/gateway with the packed package: its page in Chromium, and its client on each runtime.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { QueryClient, QueryObserver } from "@tanstack/query-core";
import { type Beam, startBeam } from "beamterms/testing";
import { transformSync } from "esbuild";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { createClient } from "../examples/gateway/api.js";
import { keepFresh, productsQuery } from "../examples/gateway/queries.js";
import { bundle } from "../test/support/bundle.js";
import { read, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { typeErrors } from "../test/support/type-check.js";
import { withPage } from "./browser.js";
import { NODES, packInto, project, run, runtime, writeFiles } from "./installed.js";
import { inWorkerd } from "./workerd.js";

const COMMAND =
  "beamterms gateway ShopWeb.Api --project shop --strip Shop --server shop/lib/shop_web/api_gateway.ex --client api.ts";
const PATIENCE = { timeout: 20_000 };

const inScratch = scratchFolder();
const app = inScratch();
let beam: Beam;
let site: string;
let url: string;

beforeAll(async () => {
  const filter = (path) => !path.endsWith("_build");
  cpSync(join(root, "examples/gateway"), app, { recursive: true, filter });
  project(app, {
    "package.json": { type: "module", dependencies: { beamterms: `file:${packInto(app)}` } },
    "api.js": transformSync(read("examples/gateway/api.ts"), { loader: "ts" }).code,
    "job.js": read("system/jobs/gateway.js"),
  });
  writeFiles(app, { "shop/priv/static/page.js": bundle(app, 'import "./page.ts";').text });
  run(inScratch("shop"), "mix", "compile", "--warnings-as-errors");
  let output = "";
  beam = await startBeam({ project: inScratch("shop"), onOutput: (text) => (output += text) });
  [site] = await vi.waitUntil(() => /^http:.*(?=\n)/m.exec(output), PATIENCE);
  url = `${site}/api`;
});
afterAll(() => beam?.stop());

const clientOf = (user) =>
  createClient({ url, headers: { authorization: `Bearer ${user}-token` } });

test("the guide's command finds both generated files fresh", () => {
  expect(read("docs/gateway.md").replaceAll(/ \\\n +/g, " ")).toContain(COMMAND);
  expect(run(app, "npx", ...COMMAND.split(" "), "--check")).toBe("");
});

test("the client and its users compile under the strictest settings", () => {
  const files = ["page.ts", "worker.ts", "queries.ts"];
  const strictest = {
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    noPropertyAccessFromIndexSignature: true,
    noImplicitReturns: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    verbatimModuleSyntax: true,
    erasableSyntaxOnly: true,
    types: [],
  };
  const paths = files.map((file) => join(root, "examples/gateway", file));
  expect(typeErrors(paths, strictest)).toEqual([]);
});

/** What `gatewayJob` must give. The changeset's messages are those of the real Ecto. */
function answers(name) {
  const product = (stock) => ({ id: 3, name, stock });
  const errors = { name: ["can't be blank"], stock: ["must be greater than or equal to 0"] };
  return {
    saved: { ok: true, value: product(2) },
    events: [1, 2].map((stock) => ["updated", product(stock)]),
    listed: [product(2)],
    invalid: { ok: false, error: { valid: false, errors } },
    aborted: "enough",
    refusals: [
      [true, 401, "unauthorized"],
      [true, 401, "unauthorized"],
      [true, 404, "not_found"],
      [true, 400, "bad_argument"],
    ],
  };
}

const HEAD = 'import { gatewayJob } from "./job.js";';
const job = (name) => `gatewayJob("${url}", "${name}")`;

test.each([...NODES, "bun", "deno"])("%s calls, is refused, streams and then exits", (name) => {
  const text = `Café for ${name} ☕`;
  writeFiles(app, { "main.js": `${HEAD} console.log(JSON.stringify(await ${job(text)}));` });
  const flags = name === "deno" ? ["run", `--allow-net=${new URL(site).host}`] : [];
  expect(JSON.parse(run(app, runtime(name), ...flags, "main.js"))).toEqual(answers(text));
});

test.each(["2024-01-01", "2026-12-01"])("so does workerd at %s", (date) => {
  expect(inWorkerd(app, date, [], HEAD, job(date), site)).toEqual(answers(date));
});

test("the example's Worker calls with a bearer token", () => {
  const head = 'import worker from "./worker.ts";';
  const env = JSON.stringify({ SHOP_URL: url, SHOP_TOKEN: "ada-token" });
  const body = `worker.fetch(new Request("${site}"), ${env}).then((response) => response.json())`;
  expect(inWorkerd(app, "2026-03-01", [], head, body, site)).toEqual(["Teapot"]);
});

test("TanStack Query's cache follows the stream", async () => {
  const [api, cache, stop] = [clientOf("bob"), new QueryClient(), new AbortController()];
  await api.updateProduct(3, { name: "Coffee", stock: 7 });
  const observer = new QueryObserver(cache, productsQuery(api));
  onTestFinished(observer.subscribe(() => {}));
  const ended = keepFresh(api, cache, stop.signal).catch((reason) => reason);
  const stocks = () => observer.getCurrentResult().data?.map(({ stock }) => stock);
  // The first change could be loaded because the stream opens, and the second only for its event.
  for (const stock of [8, 9]) {
    await api.updateProduct(3, { name: "Coffee", stock });
    await expect.poll(stocks, PATIENCE).toEqual([stock]);
  }
  stop.abort("enough");
  expect(await ended).toBe("enough");
});

/** Collects each breach of the content security policy, on the pages that open from now on. */
async function violationsOf(page: Page): Promise<string[]> {
  const violations = [];
  await page.exposeFunction("noteViolation", (blocked) => violations.push(blocked));
  await page.addInitScript(
    'addEventListener("securitypolicyviolation", (event) => noteViolation(event.blockedURI))',
  );
  return violations;
}

test("Chromium lists, saves, shows errors and updates live, under script-src 'self'", async () => {
  await withPage("about:blank", async (page) => {
    const violations = await violationsOf(page);
    const shows = (selector, ...texts) =>
      expect.poll(() => page.locator(selector).allTextContents(), PATIENCE).toEqual(texts);
    async function save(name, stock) {
      await page.getByLabel("Name").fill(name);
      await page.getByLabel("Stock").fill(stock);
      await page.getByText("Save").click();
    }

    await page.goto(site);
    await shows("[role=status]", "Please log in.");
    await page.getByText("Ada").click();
    await shows("li", "Tea: 12 Edit", "Teapot: 3 Edit");

    await page.getByText("Edit").first().click();
    await save(" ", "-1");
    await shows("output", "can't be blank", "must be greater than or equal to 0");
    await save("Tea", "-1");
    await shows("output", "", "must be greater than or equal to 0");
    await save("<b>Tea</b>", "11");
    await shows("li", "<b>Tea</b>: 11 Edit", "Teapot: 3 Edit");
    await page.locator("form").waitFor({ state: "hidden" });

    // Bob's change comes first, so it would be shown by the time that Ada's is.
    await clientOf("bob").updateProduct(3, { name: "Coffee", stock: 0 });
    await clientOf("ada").updateProduct(2, { name: "Teapot", stock: 4 });
    await shows("li", "<b>Tea</b>: 11 Edit", "Teapot: 4 Edit");

    // An inline script shows that the policy is in force, and that nothing else broke it.
    await page.evaluate(
      'document.body.append(Object.assign(document.createElement("script"), { text: "0" }))',
    );
    await expect.poll(() => violations, PATIENCE).toEqual(["inline"]);
  });
});
