import { dirname, posix } from "node:path";
import { expect, test } from "vitest";
import { filesUnder, read } from "./support/examples.js";

/** The folders of each row of the table in docs/architecture.md, from the top. */
const layers = [...read("docs/architecture.md").matchAll(/^\| (`src\/.*?) \|/gm)].map(([, cell]) =>
  cell.match(/src\/\w+/g),
);
const folderOf = (file) => file.split("/").slice(0, 2).join("/");
const rankOf = (file) => layers.findIndex((folders) => folders.includes(folderOf(file)));

const files = filesUnder("src", ".ts").filter((file) => file !== "src/index.ts");
const imports = files.flatMap((file) =>
  [...read(file).matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) => ({ file, target })),
);

test("the map has every folder", () => {
  expect(new Set(files.map(folderOf))).toEqual(new Set(layers.flat()));
});

test("imports point down the map only", () => {
  const upward = imports
    .filter(({ target }) => target.startsWith(".") && target.endsWith(".js"))
    .map(({ file, target }) => [file, posix.join(dirname(file), target)])
    .filter(([from, to]) => folderOf(from) !== folderOf(to) && rankOf(to) <= rankOf(from));
  expect(upward).toEqual([]);
});

test("only what runs in Node alone imports Node's modules", () => {
  const isPortable = (file) => !/^src\/(cli|node|testing)\/|^src\/terms\/platform/.test(file);
  expect(
    imports.filter(({ file, target }) => target.startsWith("node:") && isPortable(file)),
  ).toEqual([]);
});
