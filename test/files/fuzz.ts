// Damaged logs, tables, modules and paths must give our own errors and no others. The stress suite runs
// these at length.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { BeamTermsError, DecodeError, ex, UNTRUSTED_LIMITS } from "beamterms";
import { beamChunks } from "beamterms/files";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect } from "vitest";
import { selectorOf } from "../../src/cli/select/selector.js";
import { root } from "../support/examples.js";
import { CLOSED, inPieces, logOf, OPEN, readLog } from "./logs.js";
import { recordedSamples, rowsAt } from "./tables.js";

/** A place, how many bytes go from there, and those that come in their stead. */
const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(9), fc.uint8Array({ maxLength: 9 }), fc.boolean()),
  {
    minLength: 1,
    maxLength: 3,
  },
);

/** The edited bytes, and how many at the start are surely as they were. */
function edited(original: Uint8Array, changes, within = original.length): [Uint8Array, number] {
  let [result, intact] = [original, original.length];
  for (const [place, count, others, keepsLength] of changes) {
    const at = place % within;
    const rest = result.subarray(at + (keepsLength ? others.length : count));
    result = Buffer.concat([result.subarray(0, at), others, rest]);
    intact = Math.min(intact, at);
  }
  return [result, intact];
}

export function fuzzLogs(parameters) {
  const terms = fc.array(arbitraryTerm(), { maxLength: 4 });
  const shape = fc.record({
    isOpen: fc.boolean(),
    compressed: fc.boolean(),
    isLarge: fc.boolean(),
  });
  const chunkSize = fc.integer({ min: 20, max: 9999 });
  return fc.assert(
    fc.asyncProperty(terms, shape, edits, chunkSize, async (terms, shape, changes, size) => {
      const logWith = (some) =>
        logOf(some, shape.isOpen ? OPEN : CLOSED, { compressed: shape.compressed });
      const sound = logWith(shape.isLarge ? [...terms, "x".repeat(70_000)] : terms);
      // The inside of a large item is only text.
      const [log, intact] = edited(sound, changes, logWith(terms).length + 32);
      const whole = await readLog(log);
      if (whole.error) {
        expect(whole.error).toBeInstanceOf(DecodeError);
        expect(whole.error.offset).toBeLessThanOrEqual(log.length);
      }
      const spared = terms.filter((_, i) => logWith(terms.slice(0, i + 1)).length <= intact);
      expect(whole.terms.length).toBeGreaterThanOrEqual(spared.length);
      const cut = await readLog(inPieces(log, size));
      const summary = ({ terms, error }) => [terms.length, error?.code, error?.offset];
      expect(summary(cut)).toEqual(summary(whole));
    }),
    parameters,
  );
}

/** Damages one file of a table that OTP wrote, in a folder under `parent`. */
export function fuzzTables(parameters, parent: string) {
  const tables = [25, 29]
    .flatMap((release) => recordedSamples(release, parent))
    .flatMap(({ folder, tables }) => tables.map(({ file }) => ({ folder, file })));
  // Most of a DETS file is unused, so a third of the edits go to its header and first rows.
  const reach = fc.constantFrom(400, 9000, Number.POSITIVE_INFINITY);
  return fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...tables),
      fc.nat(),
      edits,
      reach,
      async (table, pick, changes, within) => {
        const path = join(table.folder, table.file);
        const related = readdirSync(dirname(path)).filter(
          (name) =>
            name.startsWith(basename(path).replace(/\.D..$/, ".")) || /^schema|LOG$/.test(name),
        );
        const victim = join(dirname(path), related[pick % related.length]);
        const sound = readFileSync(victim);
        writeFileSync(victim, edited(sound, changes, Math.min(within, sound.length))[0]);
        const { error } = await rowsAt(path, UNTRUSTED_LIMITS);
        writeFileSync(victim, sound);
        if (error) expect(error).toBeInstanceOf(BeamTermsError);
      },
    ),
    parameters,
  );
}

const MODULE = readFileSync(join(root, "examples/data/Elixir.Greeter.beam"));
const MODULES = [MODULE, gzipSync(MODULE)];

export function fuzzBeamFiles(parameters) {
  return fc.assert(
    fc.property(fc.constantFrom(...MODULES), edits, (sound, changes) => {
      try {
        const sizes = [...beamChunks(edited(sound, changes)[0], UNTRUSTED_LIMITS).values()];
        expect(sizes.reduce((sum, { length }) => sum + length, 0)).toBeLessThan(MODULE.length + 27);
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
      }
    }),
    parameters,
  );
}

const PIECES = [
  ...'$ . .. [ ] [*] .* [0] [-1] [1] [1.0] [tail] .tail .a .b .nil ["a"] [:a] " \\ \\u{ … ... #PID<0.1.0> #{ %{ { } , ~r/ << >> 1..2 0x ? é \ud800'.split(
    " ",
  ),
  " ",
  "9".repeat(400),
  "a".repeat(300),
];

export function fuzzPaths(parameters) {
  const path = fc.array(
    fc.oneof(fc.constantFrom(...PIECES), fc.string({ maxLength: 3, unit: "binary" })),
  );
  const term = fc.oneof(
    arbitraryTerm(),
    fc.constant(ex`%{:a => [b: {1, [2 | 3]}], "b" => [[0], [1]]}`),
  );
  return fc.assert(
    fc.asyncProperty(path, term, async (pieces, term) => {
      try {
        for await (const parts of selectorOf(pieces.join("")).inEach([[term]])) {
          expect([...parts]).not.toContain(undefined);
        }
      } catch (error) {
        if (!(error instanceof BeamTermsError)) throw error;
        expect(["bad_path", "no_such_path"]).toContain(error.code);
      }
    }),
    parameters,
  );
}
