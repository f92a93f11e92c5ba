import { read } from "./examples.js";

const namesIn = (cell: string) => [...cell.matchAll(/`([\w?!]+)[^`]*`/g)].map(([, name]) => name);

const cellsOf = (row: string) =>
  row
    .split("|")
    .slice(1, -1)
    .map((cell) => cell.trim());

/**
 * The rows of the tables under a heading of a docs page. Upstream's names are in the column that is
 * headed by its language. The first other column has our members, or "Left out:" and a reason.
 */
export function nameTable(page: string, heading: string) {
  const section = read(`docs/${page}.md`).split(`# ${heading}\n`)[1].split("\n#")[0];
  return [...section.matchAll(/(?:^\|.*\n)+/gm)]
    .flatMap(([table]) => {
      const [header, , ...rows] = table.trim().split("\n").map(cellsOf);
      const theirs = header.findIndex((title) => /^(Elixir|Erlang|OTP \d+)$/.test(title));
      return theirs < 0 ? [] : rows.map((cells) => [cells[theirs], cells[theirs === 0 ? 1 : 0]]);
    })
    .map(([upstream, ours]) => ({
      upstream: namesIn(upstream),
      members: namesIn(ours),
      isLeftOut: /^Left out: \S/.test(ours),
    }))
    .filter(({ members, isLeftOut }) => isLeftOut || members.length > 0);
}

/** Our name for an upstream function, by the rule that the docs give: `fetch!` is `fetchOrThrow`. */
export function regularName(upstream: string): string {
  const name = upstream.replace(/^(?:is_)?(.*)\?$/, "is_$1").replace(/!$/, "_or_throw");
  return name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
}

/**
 * The upstream functions that a reader could not find here. A function is found if it has its
 * regular name, or if a table under the heading gives its other name or says why it is left out.
 */
export function unaccountedFor(upstream: string[], has: (name: string) => boolean, page, heading) {
  const listed = nameTable(page, heading)
    .filter(({ members, isLeftOut }) => isLeftOut || members.every(has))
    .flatMap((row) => row.upstream);
  return upstream.filter((name) => !has(regularName(name)) && !listed.includes(name));
}
