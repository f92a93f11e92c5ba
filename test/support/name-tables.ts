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
