// Lays the reference out as Markdown.

import type { Item, Page, Part, Unexported } from "./model.js";

const NOTICE = "<!-- Written by `npm run docs` from the comments in src/. Do not edit. -->";

const SECTIONS = [
  ["Functions", "function"],
  ["Classes", "class"],
  ["Constants", "constant"],
  ["Types", "type"],
];

const INTRODUCTION = `Every public name, with its declaration and what it does. In an example,
\`// => value\` gives the result of the expression before it, and the tests check that it does.`;

const GLOSSARY_LINK = "[The glossary](../glossary.md) explains the Erlang and Elixir words.";

/** The text of each file of the reference, by its name. */
export function filesOf(pages: readonly Page[]): Map<string, string> {
  return new Map([
    ["README.md", indexOf(pages)],
    ...pages.map((page) => [nameOf(page), pageOf(page)] as const),
  ]);
}

/** Some hosts serve `index.md` in place of a folder's README. */
const nameOf = ({ file, specifier }: Page) => `${file === "index" ? specifier : file}.md`;

const paragraphs = (...blocks: string[]) => blocks.filter(Boolean).join("\n\n");
const fenced = (code: string) => code && `\`\`\`ts\n${code}\n\`\`\``;
const unwrapped = (text: string) => text.replace(/\s*\n\s*/g, " ");

function indexOf(pages: readonly Page[]): string {
  const rows = pages.map((page) => {
    const [sentence] = unwrapped(page.description).split(/(?<=\.) /);
    return `| [\`${page.specifier}\`](${nameOf(page)}) | ${sentence} |`;
  });
  const table = ["| Entry | For |", "|---|---|", ...rows].join("\n");
  return `${paragraphs(NOTICE, "# API reference", INTRODUCTION, table, GLOSSARY_LINK)}\n`;
}

function pageOf(page: Page): string {
  const { specifier } = page;
  const sections = SECTIONS.map(([title, kind]) => ({
    title,
    items: page.exports.filter((item) => item.kind === kind),
  })).filter(({ items }) => items.length > 0);
  const body = paragraphs(
    ...sections.flatMap(({ title, items }) => [`## ${title}`, ...items.map(exportOf)]),
    unexportedOf(page.unexported),
  );
  const anchors = anchorsOf(`# ${specifier}\n${body}`);
  const contents = sections.map(({ title, items }) => {
    const links = items.map(({ name }) => `[\`${name}\`](#${anchors.get(`### ${name}`)})`);
    return `- **${title}:** ${links.join(", ")}`;
  });
  const namespaces = page.namespaces.map(({ name, file }) => `[\`${name}\`](${file}.md)`);
  if (namespaces.length > 0) contents.unshift(`- **Namespaces:** ${namespaces.join(", ")}`);
  return `${paragraphs(
    NOTICE,
    `# ${specifier}`,
    page.description,
    page.description.includes(`from "${specifier}"`) ? "" : importOf(page),
    contents.join("\n"),
    body,
  )}\n`;
}

/** An import of a few functions, for an entry whose own comment shows none. */
function importOf({ exports, specifier }: Page): string {
  const names = exports.filter(({ kind }) => kind === "function").map(({ name }) => name);
  return fenced(`import { ${names.slice(0, 4).join(", ")} } from "${specifier}";`);
}

/** Each heading's anchor as GitHub makes it, which numbers those that differ only in case. */
function anchorsOf(markdown: string): Map<string, string> {
  const counts = new Map<string, number>();
  const anchors = new Map<string, string>();
  for (const [heading, title] of markdown.matchAll(/^#+ (.*)/gm)) {
    const slug = title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    anchors.set(heading, count > 0 ? `${slug}-${count}` : slug);
  }
  return anchors;
}

function exportOf(item: Item): string {
  return paragraphs(`### ${item.name}`, bodyOf(item));
}

function unexportedOf(all: readonly Unexported[]): string {
  if (all.length === 0) return "";
  const codeOf = ({ parts }: Item) => parts[0].code;
  const types = all.filter((type) => all.find((other) => codeOf(other) === codeOf(type)) === type);
  const withUser = (type: Unexported): Item => {
    if (!types.some((other) => other !== type && other.name === type.name)) return type;
    const code = `// As ${type.user} uses the name.\n${codeOf(type)}`;
    return { ...type, parts: [{ ...type.parts[0], code }] };
  };
  return paragraphs(
    "## Types that are not exported",
    "The declarations above name these. You cannot import them.",
    ...types.map((type) => bodyOf(withUser(type))),
  );
}

/** Fields are a list, and each method has a heading, unless it is a callback among options. */
function bodyOf({ name, kind, parts, members }: Item): string {
  const hasOnlyFields = kind === "function" || name.endsWith("Options");
  const isListed = (member: Item) => hasOnlyFields || member.kind === "field";
  return paragraphs(
    ...parts.map(partOf),
    members
      .filter(isListed)
      .map((member) => bulletOf(member, ""))
      .join("\n"),
    ...members
      .filter((member) => !isListed(member))
      .flatMap((member) => [`#### ${headingOf(name, member.name)}`, bodyOf(member)]),
  );
}

function headingOf(owner: string, member: string): string {
  if (member === "constructor") return `new ${owner}`;
  return member.startsWith("[") ? owner + member : `${owner}.${member}`;
}

function partOf({ code, description, examples }: Part): string {
  return paragraphs(fenced(code), description, ...examples.map(fenced));
}

function bulletOf({ parts: [part], members }: Item, indent: string): string {
  const code = unwrapped(part.code);
  const span = code.includes("`") ? `\`\` ${code} \`\`` : `\`${code}\``;
  return [
    `${indent}- ${span}: ${unwrapped(part.description)}`,
    ...part.examples.map((example) => fenced(example).replace(/^/gm, `${indent}  `)),
    ...members.map((member) => bulletOf(member, `${indent}  `)),
  ].join("\n");
}
