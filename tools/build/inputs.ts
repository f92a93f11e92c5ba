// The files that decide what the build writes.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const FOLDERS = ["src", "tools/build"];
const FILES = [
  "entries.ts",
  "package.json",
  "tsconfig.json",
  "tsup.config.ts",
  // npm's record of the versions that are installed, which may be older than package-lock.json.
  "node_modules/.package-lock.json",
];

/** A hash of the names and contents of the build's inputs, in the checkout at `root`. */
export function hashOfInputs(root: string): string {
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
  );
  const hash = createHash("sha256");
  for (const name of [...FILES, ...inFolders.sort()]) {
    const path = join(root, name);
    if (existsSync(path) && statSync(path).isFile()) {
      hash.update(`${name}\0`).update(readFileSync(path)).update("\0");
    }
  }
  return hash.digest("hex");
}
