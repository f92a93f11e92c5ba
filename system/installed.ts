// The packed package, installed in projects outside the checkout, and the runtimes that run it.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { root } from "../test/support/examples.js";

/** What a program prints. It throws, with all the output, if the program fails. */
export function run(cwd: string, command: string, ...args: string[]): string {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, DENO_NO_UPDATE_CHECK: "1" };
  try {
    return execFileSync(command, args, {
      cwd,
      env,
      encoding: "utf8",
      stdio: "pipe",
      timeout: 540_000,
    });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ""}`);
  }
}

/** Packs a package into `folder`, as it is built, and gives the tarball's path. */
export function packInto(folder: string, from = root): string {
  mkdirSync(folder, { recursive: true });
  const args = ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder];
  return join(folder, run(from, "npm", ...args).trim());
}

/** Writes files, of which an object becomes JSON. */
export function writeFiles(folder: string, files: Record<string, string | object>): void {
  for (const [file, content] of Object.entries(files)) {
    const path = join(folder, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** Writes a project and installs its dependencies. */
export function project(folder: string, files: Record<string, string | object>): string {
  writeFiles(folder, files);
  run(folder, "npm", "install", "--no-audit", "--no-fund");
  return folder;
}

function existing(path: string, advice: string): string {
  if (!existsSync(path)) throw new Error(`there is no ${path}; ${advice}`);
  return path;
}

export const NODES = ["node20", "node22", "node24", "node26"];

/** The program of one of `NODES`, or of "bun" or "deno". */
export function runtime(name: string): string {
  const folder = process.env.BEAMTERMS_RUNTIMES ?? join(homedir(), ".cache/beamterms/runtimes");
  const program = join(folder, name, "bin", name.replace(/\d+$/, ""));
  return existing(program, "docs/development.md says how to install it");
}

/** A path among the packages of system/tools. */
export function tool(path: string): string {
  return existing(join(root, "system/tools/node_modules", path), "run `npm run tools`");
}
