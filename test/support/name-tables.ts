import { read } from "./examples.js";

const namesIn = (cell: string) => [...cell.matchAll(/`([\w?!]+)[^`]*`/g)].map(([, name]) => name);

/**
 * The rows of the table under a heading of a docs page: upstream's names, and in the second column
 * our members, or "Left out:" and a reason.
 */
export function nameTable(page: string, heading: string) {
  const section = read(`docs/${page}.md`).split(`# ${heading}\n`)[1].split("\n#")[0];
  return [...section.matchAll(/^\| (`.*?) \| (.*?) \|/gm)]
    .map(([, upstream, ours]) => ({
      upstream: namesIn(upstream),
      members: namesIn(ours),
      isLeftOut: /^Left out: \S/.test(ours),
    }))
    .filter(({ members, isLeftOut }) => isLeftOut || members.length > 0);
}
