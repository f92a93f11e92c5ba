// api.txt lists what users rely on. A line that leaves it is a break, which CHANGELOG.md must list.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ENTRIES } from "../entries.js";
import { beamterms } from "./support/command.js";
import { needDeclarations } from "./support/declarations.js";
import { filesUnder, read, root } from "./support/examples.js";

const declarations = ENTRIES.map(({ file }) => join(root, `dist/${file}.d.ts`));
const labelOf = ({ specifier }) => specifier.split("/").slice(1).join("/") || "index";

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
  const isOfClass = (member) => member.declarations.some(({ parent }) => ts.isClassLike(parent));
  return declarations.flatMap((file, i) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .flatMap((exported) => {
        const symbol =
          exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const name = `${labelOf(ENTRIES[i])} ${exported.name}`;
        // A namespace is an entry too, whose names are listed there.
        if (symbol.flags & ts.SymbolFlags.Module) return [name];
        const types = [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)];
        // A union that may be a string, such as a name, has no members for a user to call.
        const objects = types.filter((type) => !type.types?.includes(checker.getStringType()));
        const members = objects
          .flatMap((type) => checker.getPropertiesOfType(type).filter(isOurs))
          // An alias for a class, such as `Tuple`, has members that are listed under the class.
          .filter((member) => !(symbol.flags & ts.SymbolFlags.TypeAlias && isOfClass(member)));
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
  needDeclarations();
  const names = [...publicNames(), ...(await flags())].sort();
  await expect(`${names.join("\n")}\n`).toMatchFileSnapshot("api.txt");
});

test("package.json exports the entries of entries.ts", () => {
  const { exports, typesVersions } = JSON.parse(read("package.json"));
  const entries = ENTRIES.map(({ specifier, file }) => {
    const esm = `./dist/${file}.js`;
    // Whatever can `require` an ES module gets that, so that it has one copy of each class.
    const required = {
      types: `./dist/cjs/${file}.d.cts`,
      ...Object.fromEntries(["module-sync", "module", "bun", "workerd"].map((name) => [name, esm])),
      node: `./dist/cjs/${file}.node.cjs`,
      default: `./dist/cjs/${file}.cjs`,
    };
    const conditions = { require: required, types: `./dist/${file}.d.ts`, default: esm };
    return [specifier.replace("beamterms", "."), conditions];
  });
  // As text, since the order of conditions matters.
  expect(JSON.stringify(exports, null, 1)).toBe(
    JSON.stringify({ ...Object.fromEntries(entries), "./package.json": "./package.json" }, null, 1),
  );
  const subpaths = entries.slice(1).map(([path, { require }]) => [path.slice(2), [require.types]]);
  expect(typesVersions).toEqual({ "*": Object.fromEntries(subpaths) });
});

test("no declaration has the type any", () => {
  needDeclarations();
  // The word alone would not do, as `lists.any` is a function.
  const hasAny = (node) => node.kind === ts.SyntaxKind.AnyKeyword || ts.forEachChild(node, hasAny);
  const parsed = (code) => ts.createSourceFile("a.d.ts", code, ts.ScriptTarget.Latest);
  const files = [".d.ts", ".d.cts"].flatMap((end) => filesUnder("dist", end));
  expect(files.filter((file) => hasAny(parsed(read(file))))).toEqual([]);
  expect(hasAny(parsed("export declare function f(list: readonly any[]): void;"))).toBe(true);
});
