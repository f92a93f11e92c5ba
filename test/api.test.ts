// What is released cannot be taken back: lines may be added to api.txt, and never removed.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ENTRIES } from "../entries.js";
import { beamterms } from "./support/command.js";
import { filesUnder, read, root } from "./support/examples.js";

const declarations = ENTRIES.map(({ file }) => join(root, `dist/${file}.d.ts`));
const labelOf = ({ specifier }) => specifier.split("/")[1] ?? "index";

/** Each entry's exports, and the members that the package itself declares on them. */
function publicNames() {
  const program = ts.createProgram(declarations, {
    module: ts.ModuleKind.NodeNext,
    skipLibCheck: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const isOurs = (member) =>
    /^[a-z~]/.test(member.name) &&
    member.declarations?.some(
      (node) =>
        node.getSourceFile().fileName.includes("/dist/") &&
        !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private),
    );
  return declarations.flatMap((file, i) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .flatMap((exported) => {
        const symbol =
          exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const types = [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)];
        const members = types.flatMap((type) => checker.getPropertiesOfType(type).filter(isOurs));
        const name = `${labelOf(ENTRIES[i])} ${exported.name}`;
        return [name, ...new Set(members.map((member) => `${name}.${member.name}`))];
      }),
  );
}

async function flags() {
  const commands = [
    ...(await beamterms(["--help"])).out.split("Commands:")[1].matchAll(/^ {2}(?!help)(\w+) /gm),
  ];
  const helps = await Promise.all(commands.map(([, name]) => beamterms([name, "--help"])));
  return helps.flatMap(({ out }, i) =>
    [...out.matchAll(/^ {2}((?:-\w, )?--[\w-]+)/gm)].map(
      ([, flag]) => `command ${commands[i][1]} ${flag}`,
    ),
  );
}

test("the public names are those of api.txt", async () => {
  const names = [...publicNames(), ...(await flags())].sort();
  await expect(`${names.join("\n")}\n`).toMatchFileSnapshot("api.txt");
});

test("package.json exports the entries of entries.ts", () => {
  const entries = ENTRIES.map(({ specifier, file }) => [
    specifier.replace("beamterms", "."),
    { types: `./dist/${file}.d.ts`, default: `./dist/${file}.js` },
  ]);
  expect(JSON.parse(read("package.json")).exports).toEqual({
    ...Object.fromEntries(entries),
    "./package.json": "./package.json",
  });
});

test("no declaration has the type any", () => {
  const code = filesUnder("dist", ".d.ts").map((file) =>
    read(file).replace(/\/\*[\s\S]*?\*\/|"[^"\n]*"/g, ""),
  );
  expect(code.join("\n").match(/.*\bany\b.*/g)).toBeNull();
});
