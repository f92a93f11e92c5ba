// `npm run docs`: writes the API reference to docs/api/.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ENTRIES } from "../../entries.js";
import { filesOf } from "./markdown.js";
import { readPages, undescribed } from "./model.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = join(root, "docs/api");

const pages = await readPages(root, ENTRIES);
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, text] of filesOf(pages)) writeFileSync(join(folder, name), text);

for (const name of undescribed(pages)) {
  console.error(`${name} has no description`);
  process.exitCode = 1;
}
