// Every hostile input, given to everything that reads it. The cap on time catches runaways.
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { UNTRUSTED_LIMITS } from "beamterms";
import { describe, expect, test } from "vitest";
import { TERM_SHARE } from "../src/base/budget.js";
import { scratchFolder } from "../test/support/folders.js";
import { command, faults, type Job, probe } from "./hostile/run.js";
import { countFor, largestCount } from "./hostile/sizes.js";
import { KINDS, type Kind } from "./hostile/terms.js";
import { TEXTS } from "./hostile/texts.js";
import { compressed } from "./hostile/wire.js";
import { isSlice } from "./scale.js";

const HEAP_MEGABYTES = 512;
const MAX_SECONDS = 5;
const SYNTAXES = ["elixir", "erlang"];
const TERM_BYTES = TERM_SHARE * HEAP_MEGABYTES * 2 ** 20;

const scratch = scratchFolder();

/** A term that is refused late can cost more than a larger one, so each kind has three sizes. */
const SIZES: Record<string, (kind: Kind) => number> = {
  "at the limits on counts": (kind) => kind.most,
  "as large as fits": (kind) => countFor(kind, TERM_BYTES),
  "an eighth of that": (kind) => Math.ceil(countFor(kind, TERM_BYTES) / 8),
};

const COMMANDS = [
  ["decode"],
  ["decode", "--to", "erlang"],
  ["decode", "--to", "json"],
  ["decode", "--to", "msgpack"],
  ["encode"],
  ["explain"],
  ["explain", "--sizes"],
  ["hash"],
];

function fileOf(content: Uint8Array | string, name = "input") {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

/** Everything in the library that reads a message, and `parse` of what `inspect` made of it. */
function libraryJobs(file: string, heapMegabytes: number, ...preset: string[]): Job[] {
  const jobs = ["term", "bytes"].flatMap((form) => probe(heapMegabytes, form, file, ...preset));
  for (const syntax of SYNTAXES) {
    if (!existsSync(`${file}.${syntax}`)) continue;
    jobs.push(...probe(heapMegabytes, syntax, `${file}.${syntax}`, ...preset));
    rmSync(`${file}.${syntax}`);
  }
  return jobs;
}

const outcomeOf = (jobs: Job[], name: string) => jobs.find((job) => job.name === name)?.outcome;

/** What CI runs: a kind for each sort of cost, at one size. */
const SLICE =
  /^(bitstrings|one raw binary as a key|huge integers|long keys|keys with the same low 64 bits|deep MapSets as a key|maps as keys around text|nested segments)$/;
const chosen = <T>(all: Record<string, T>) =>
  Object.entries(all).filter(([name]) => !isSlice || SLICE.test(name));

describe.each(chosen(KINDS))("%s", (_, kind) => {
  for (const [size, countOf] of Object.entries(SIZES)) {
    if (isSlice && size !== "an eighth of that") continue;
    test(`${size}, in the library`, ({ skip }) => {
      const count = countOf(kind);
      skip(size === "as large as fits" && count === kind.most);
      const jobs = libraryJobs(fileOf(compressed(kind.make(count))), HEAP_MEGABYTES);
      expect(faults(jobs, MAX_SECONDS)).toEqual([]);
      const mayBeRefused = count > countFor(kind, TERM_BYTES);
      if (!mayBeRefused) expect(outcomeOf(jobs, "decode")).toBe("result");
    });
    test(`${size}, in the command`, ({ skip }) => {
      const count = countOf(kind);
      skip(size === "as large as fits" && count === kind.most);
      const file = fileOf(compressed(kind.make(count)));
      const other = fileOf(compressed(kind.make(count - 1)), "other");
      const calls = [
        ...COMMANDS.map((args) => [...args, file]),
        ["diff", file, other],
        ["compare", file, other],
      ];
      const jobs = calls.map((args) => command(HEAP_MEGABYTES, args));
      expect(faults(jobs, MAX_SECONDS)).toEqual([]);
    });
  }

  test("within UNTRUSTED_LIMITS takes under 64 MB and a second", () => {
    const file = fileOf(compressed(kind.make(largestCount(kind, UNTRUSTED_LIMITS))));
    expect(faults(libraryJobs(file, 64, "untrusted"), 1)).toEqual([]);
  });
});

test.each(chosen(TEXTS))("a literal of %s", (_, make) => {
  const jobs = make().flatMap((text, i) => {
    const file = fileOf(text);
    return [
      ...probe(HEAP_MEGABYTES, SYNTAXES[i], file),
      command(HEAP_MEGABYTES, ["encode", "--from", SYNTAXES[i], file]),
    ];
  });
  expect(faults(jobs, MAX_SECONDS)).toEqual([]);
});
