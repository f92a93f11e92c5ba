// Keeps fresh the generated files in gateway/market/. `npm run test:live -- gateway-market -u` writes
// them again.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { beamterms } from "../test/support/command.js";
import { root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { skipElixir } from "./live.js";

const scratch = scratchFolder();
const sample = (name: string) => join(root, "interop/gateway/market", name);

test.skipIf(skipElixir)("an Ecto application's gateway is as expected", async () => {
  const [ecto, market] = [scratch("ecto/ebin"), scratch("market/ebin")];
  execFileSync("elixir", [join(root, "interop/infer/ecto/build.exs"), scratch()]);
  execFileSync("elixirc", ["-pa", ecto, "-pa", market, "-o", market, sample("api.ex")]);
  const outputs = ["--server", scratch("gateway.ex"), "--client", scratch("client.ts")];
  const code = ["MarketWeb.Api", "--path", market, "--strip", "Market", "--strip", "MarketWeb"];
  const { status, err } = await beamterms(["gateway", ...code, ...outputs]);
  expect(status, err).toBe(0);
  for (const name of ["gateway.ex", "client.ts"]) {
    await expect(readFileSync(scratch(name), "utf8")).toMatchFileSnapshot(sample(name));
  }
});
