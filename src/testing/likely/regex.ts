// Text that a regular expression of the BEAM matches, or nearly does. Whatever this does not
// understand only makes a text that does not match, which is a test too.

import { type Rng, times } from "../arbitraries/rng.js";

/** Alternatives, each a row of things to repeat. A thing is a group, or the characters to pick from. */
type Group = Repeat[][];

interface Repeat {
  thing: Group | { readonly characters: readonly string[] };
  min: number;
  max: number;
}

/** An opening of a group, a class, an escape, a quantifier, or any other character. */
const TOKEN =
  /\((?:\?(?:<?[=!]|P?<\w+>|[a-z-]*:|>|[a-z-]*(?=\))))?|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\\[pPx]\{\w+\}|\\x\w\w|\\.|(?:[*+?]|\{\d+,?\d*\})[?+]?|./gsu;
const ANCHOR = /^(?:[$^]|\\[AzZbBG])$/;
const LOOKAROUND = /^\(\?<?[=!]/;

/** What the classes that JavaScript lacks have in them. */
const POSIX: Readonly<Record<string, string>> = {
  alpha: "a-zA-Z",
  digit: "0-9",
  alnum: "a-zA-Z0-9",
  upper: "A-Z",
  lower: "a-z",
  space: "\\s",
  blank: " \\t",
  xdigit: "0-9a-fA-F",
  punct: "!-/:-@[-`{-~",
};

const CANDIDATES = /* @__PURE__ */ [
  ...Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i)),
  ..."\t\n\u00a0éÉß日\u0301😀",
];

/** How often `*` and `+` usually repeat, and the most that any quantifier does. */
const USUAL_REPEATS = 4;
const MAX_REPEATS = 64;
const MAX_CHARACTERS = 200;
const MAX_PARSED = 256;

const parsed = /* @__PURE__ */ new Map<string, Group>();

export function textMatching(rng: Rng, source: string): string {
  if (parsed.size === MAX_PARSED) parsed.clear();
  const root = parsed.get(source) ?? groupOf((source.match(TOKEN) ?? []).values());
  parsed.set(source, root);
  let text = "";
  // Each pass counts, or nested groups that match nothing could repeat for a very long time.
  let left = MAX_CHARACTERS;
  const write = (group: Group): void => {
    for (const { thing, min, max } of rng.pick(group)) {
      times(countOf(rng, min, max), () => {
        if (left-- <= 0) return;
        if (Array.isArray(thing)) write(thing);
        else text += rng.pick(thing.characters);
      });
    }
  };
  write(root);
  return text;
}

/** Now and then it is one too few or too many. */
function countOf(rng: Rng, min: number, max: number): number {
  const most = Math.min(max === Number.POSITIVE_INFINITY ? min + USUAL_REPEATS : max, MAX_REPEATS);
  const least = Math.min(min, most);
  if (max > 1 && rng.oneIn(12)) return rng.pick([least - 1, most + 1]);
  return rng.pick([least, most, rng.between(least, most)]);
}

function groupOf(tokens: Iterator<string>): Group {
  const group: Group = [[]];
  for (let next = tokens.next(); !next.done && next.value !== ")"; next = tokens.next()) {
    const [token, row] = [next.value, group.at(-1)!];
    const bounds = boundsOf(token);
    if (token === "|") group.push([]);
    else if (bounds !== undefined) Object.assign(row.at(-1) ?? {}, bounds);
    else if (!ANCHOR.test(token)) {
      const thing = token.startsWith("(") ? groupOf(tokens) : { characters: charactersOf(token) };
      if (!LOOKAROUND.test(token)) row.push({ thing, min: 1, max: 1 });
    }
  }
  return group;
}

function boundsOf(token: string): Pick<Repeat, "min" | "max"> | undefined {
  const endless = Number.POSITIVE_INFINITY;
  if (/^[*+]/.test(token)) return { min: token[0] === "+" ? 1 : 0, max: endless };
  if (token[0] === "?") return { min: 0, max: 1 };
  const [, min, comma, max] = /^\{(\d+)(,?)(\d*)\}/.exec(token) ?? [];
  if (min === undefined) return undefined;
  return { min: Number(min), max: comma === "" ? Number(min) : Number(max || endless) };
}

/** JavaScript's own engine says which of some usual characters a class or an escape stands for. */
function charactersOf(token: string): string[] {
  const itself = [[...token].at(-1)!];
  if (!/^(?:\.|\[|\\\w)/.test(token)) return itself;
  const source = token
    .replace(/\[:(\w+):\]/g, (_, name) => (Object.hasOwn(POSIX, name) ? POSIX[name]! : "a-z"))
    .replaceAll("\\x{", "\\u{");
  try {
    const test = new RegExp(`^${source}$`, /\\[pPu]\{/.test(source) ? "u" : "");
    const found = [...new Set([...CANDIDATES, ...token])].filter((one) => test.test(one));
    return found.length > 0 ? found : itself;
  } catch {
    return itself;
  }
}
