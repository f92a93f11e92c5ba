import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { application } from "../contexts.js";
import { race } from "../race.js";
import { duration, table } from "../table.js";

const LAUNCHER = fileURLToPath(new URL("../../bin/beamterms.js", import.meta.url));
const SIZES = [500, 1000, 5000];
const ROUNDS = 3;
const WARM_UP_ROUNDS = 1;

function compile(functions: number, folder: string): void {
  mkdirSync(folder);
  const files = application(functions).map((source, i) => {
    writeFileSync(join(folder, `${i}.ex`), source);
    return `${i}.ex`;
  });
  execFileSync("elixirc", files, { cwd: folder, stdio: "pipe" });
}

async function row(functions: number, folder: string): Promise<string[]> {
  compile(functions, folder);
  const gen = (file: string, ...flags: string[]) => {
    const args = [LAUNCHER, "gen", "--path", folder, "-o", join(folder, file), ...flags];
    return () => execFileSync(process.execPath, args, { stdio: "pipe" });
  };
  const entrants = { types: gen("types.ts"), calls: gen("calls.ts", "--functions") };
  const { types, calls } = (await race({ times: entrants }, ROUNDS, WARM_UP_ROUNDS)).times;

  const written = readFileSync(join(folder, "calls.ts"), "utf8").split("s.remote(").length - 1;
  if (written !== functions) throw new Error(`gen wrote ${written} of ${functions} functions`);
  const added = calls - types;
  return [
    functions.toLocaleString("en-US"),
    ...[types, calls, added, added / functions].map(duration),
  ];
}

/** What `--functions` adds to `gen` on the same compiled modules, which have no specs. */
export default async function inferenceSection() {
  const folder = mkdtempSync(join(tmpdir(), "beamterms-"));
  try {
    const rows: string[][] = [];
    for (const size of SIZES) rows.push(await row(size, join(folder, String(size))));
    const head = ["functions", "`gen`", "`gen --functions`", "added", "for each function"];
    return { inference: [table(head, rows)] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
