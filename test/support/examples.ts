import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { ENTRIES } from "../../entries.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export interface Example {
  /** The file and line, as in `docs/terms.md:12`. */
  place: string;
  /** What follows the opening fence, as in `ts live`. */
  info: string;
  code: string;
}

export function filesUnder(folder, suffix) {
  return readdirSync(join(root, folder), { recursive: true })
    .map((name) => `${folder}/${String(name).replaceAll("\\", "/")}`)
    .filter((name) => name.endsWith(suffix) && !name.includes("node_modules"))
    .sort();
}

export const read = (file) => readFileSync(join(root, file), "utf8");

export const pages = () => ["README.md", ...filesUnder("docs", ".md")];

const placeOf = (file, text, index) => `${file}:${text.slice(0, index).split("\n").length}`;

/** Every fenced block of the README and the docs. The API reference's run from the source. */
export function fencedExamples(): Example[] {
  const written = pages().filter((file) => !file.startsWith("docs/api/"));
  return written.flatMap((file) => {
    const text = read(file);
    return [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].map((match) => ({
      place: placeOf(file, text, match.index),
      info: match[1].trim(),
      code: match[2],
    }));
  });
}

/** Every `@example` in the source, with the package's public names in scope. */
export async function sourceExamples(): Promise<Example[]> {
  const examples = [];
  for (const file of filesUnder("src", ".ts")) {
    const text = read(file);
    for (const match of text.matchAll(/@example\n([\s\S]*?)(?=^ *\*(\/| @))/gm)) {
      const body = match[1].replace(/^ *\* ?/gm, "");
      const code = `${await importsFor(file, body)}{\n${body}}\n`;
      examples.push({ place: placeOf(file, text, match.index), info: "ts", code });
    }
  }
  return examples;
}

/** The modules of the standard library, by the names that examples call them. */
const MODULES = {
  Enum: "enum",
  Kernel: "kernel",
  String: "string",
  List: "list",
  Decimal: "decimal",
  Date: "calendar/date",
  Time: "calendar/time",
  NaiveDateTime: "calendar/naive-date-time",
  DateTime: "calendar/date-time",
  lists: "erlang/lists",
  maps: "erlang/maps",
};

async function importsFor(file, body) {
  const own = ENTRIES.slice(1).find(({ source }) =>
    file.startsWith(`${dirname(source)}/`),
  )?.specifier;
  const words = new Set(body.match(/\w+/g));
  let imports = /\bs\./.test(body) ? 'import * as s from "beamterms/schema";\n' : "";
  // Elsewhere, `String` and `Date` are JavaScript's own.
  const inScope = file.startsWith("src/stdlib/") ? Object.keys(MODULES) : ["Enum", "Kernel"];
  const namespaces = inScope.filter((name) => words.has(name));
  if (/\bfc\./.test(body)) imports += 'import fc from "fast-check";\n';
  for (const name of namespaces) {
    imports += `import * as ${name} from "beamterms/${MODULES[name]}";\n`;
  }
  for (const entry of own && namespaces.length === 0 ? ["beamterms", own] : ["beamterms"]) {
    const names = Object.keys(await import(entry)).filter((name) => words.delete(name));
    imports += `import { ${names.filter((name) => name !== "default")} } from "${entry}";\n`;
  }
  return imports;
}

/** Turns `expr; // => value` and `expr; // throws ErrorName` into assertions. */
function withAssertions(code) {
  const edits = [];
  const visit = (node) => {
    const claim = /^ *\/\/ (?:=> (.*)|throws (\w+))/.exec(code.slice(node.end));
    if (!ts.isExpressionStatement(node) || !claim) return ts.forEachChild(node, visit);
    const [comment, value, error] = claim;
    const expression = node.expression.getText();
    const check = error
      ? `await __assert.rejects(async () => ${expression}, { name: "${error}" });`
      : `__assert.deepStrictEqual(${expression}, ${value}\n);`;
    edits.unshift([node.getStart(), node.end + comment.length, check]);
  };
  visit(ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true));
  if (edits.length !== (code.match(/\/\/ (=>|throws) /g) ?? []).length) {
    throw new Error("a `// =>` or `// throws` comment does not follow an expression statement");
  }
  const checked = edits.reduce(
    (text, [from, to, check]) => text.slice(0, from) + check + text.slice(to),
    code,
  );
  return `import __assert from "node:assert";\n${checked}`;
}

/** Writes a module inside the project, where the package's name resolves, and returns its path. */
export function writeModule(folder, place, code) {
  const file = join(root, ".tmp", folder, `${place.replace(/\W+/g, "-")}.ts`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${code}\nexport {};\n`);
  return file;
}

export async function runExample({ place, code }: Example) {
  await import(writeModule("run", place, withAssertions(code)));
}
