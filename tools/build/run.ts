// `npm run build`: runs tsup, unless dist/ was built from the very same files. So `npm test` does
// not repeat the build that `npm ci` made. With `--quick`, the ES modules alone are enough.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { hashOfInputs } from "./inputs.js";

/** Says what dist/ holds. A build that is run by hand deletes this file with the rest of dist/. */
const STAMP = "dist/built-from.txt";

const isQuick = process.argv.includes("--quick");
const hash = hashOfInputs(".");
const [whole, quick] = [`whole ${hash}`, `quick ${hash}`];
const wanted = isQuick ? quick : whole;
const found = existsSync(STAMP) ? readFileSync(STAMP, "utf8") : undefined;

if (found !== wanted && found !== whole) {
  rmSync(STAMP, { force: true });
  const tsup = createRequire(import.meta.url).resolve("tsup/dist/cli-default.js");
  const flags = isQuick ? ["--silent", "--no-dts"] : ["--silent"];
  const { status } = spawnSync(process.execPath, [tsup, ...flags], { stdio: "inherit" });
  if (status === 0) writeFileSync(STAMP, wanted);
  else process.exitCode = status ?? 1;
}
