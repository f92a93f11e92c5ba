// npm run bench -- [all | section ...] [--runtime NAME] [--save]
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";

const DOCS = new URL("../docs/", import.meta.url);
const SECTIONS = readdirSync(new URL("sections/", import.meta.url)).map((f) => f.slice(0, -3));

/** Replaces the block of that name on the performance page. */
function saveBlock(name: string, text: string): void {
  const page = new URL("performance.md", DOCS);
  const block = new RegExp(`(<!-- bench:${name} -->\n)[^]*?(<!-- end -->)`);
  const before = readFileSync(page, "utf8");
  if (!block.test(before)) throw new Error(`docs/performance.md has no block for ${name}`);
  writeFileSync(
    page,
    before.replace(block, (_, start, end) => `${start}\n${text}\n\n${end}`),
  );
}

const { values, positionals } = parseArgs({
  options: { save: { type: "boolean" }, runtime: { type: "string" } },
  allowPositionals: true,
});
const named = positionals.length > 0 ? positionals : ["speed"];
const chosen = named.includes("all") ? SECTIONS : named;
const unknown = chosen.find((name) => !SECTIONS.includes(name));
if (unknown) throw new Error(`there is no section ${unknown}; choose from ${SECTIONS.join(", ")}`);
if (values.runtime !== undefined && chosen.some((name) => name !== "speed")) {
  throw new Error("only the section speed takes --runtime; the others run on this Node");
}

async function runSection(section: string): Promise<void> {
  const machine = `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, ${process.platform} ${process.arch}.`;
  console.log(`${machine}\n`);
  if (values.save) saveBlock("machine", machine);
  if (section !== "speed") console.log(`Node ${process.versions.node}\n`);
  const { default: run } = await import(`./sections/${section}.js`);
  for (const [name, parts] of Object.entries<string[]>(await run(values.runtime))) {
    const text = parts.join("\n\n");
    const isFile = name.includes(".");
    if (!isFile) console.log(`## ${name}\n\n${text}\n`);
    if (values.save && isFile) writeFileSync(new URL(name, DOCS), `${text}\n`);
    else if (values.save) saveBlock(name, text);
  }
}

if (chosen.length === 1) await runSection(chosen[0]);
else {
  // A process for each, so that a section measures the same alone and among others.
  for (const section of chosen) {
    const args = [
      ...process.execArgv,
      process.argv[1],
      section,
      ...(values.save ? ["--save"] : []),
    ];
    execFileSync(process.execPath, args, { stdio: "inherit" });
  }
}
