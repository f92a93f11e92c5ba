// Every character, where a printer's mistake would let text turn into code.
import { atom, inspect, parse, type Term } from "beamterms";
import { expect, test } from "vitest";
import { withReadableEscapes } from "./elixir-version.js";
import { liveBeam, skipElixir } from "./live.js";

const BLOCK = 4096;

/** The characters of the planes that are in use, a block at a time. */
function* blocks(): Generator<string[]> {
  for (const [start, end] of [
    [0, 0x20000],
    [0xe0000, 0xe1000],
  ]) {
    for (let first = start; first < end; first += BLOCK) {
      const characters = Array.from({ length: BLOCK }, (_, i) => String.fromCodePoint(first + i));
      yield characters.filter((character) => character.isWellFormed());
    }
  }
}

const inContext = (character: string, syntax: string): Term[] => [
  `${character}"${character}\\${character}#{x}${character}`,
  ...(syntax === "erlang" && /[\ufffe\uffff]/.test(character)
    ? []
    : [atom(character), atom(`a${character}`)]),
];

for (const syntax of ["erlang", "elixir"] as const) {
  test.skipIf(syntax === "elixir" && skipElixir)(
    `${syntax} reads each as we print it`,
    async () => {
      const beam = await liveBeam(syntax);
      const judge = syntax === "elixir" ? "ElixirJudge.read" : ":text_judge.read";
      for (const characters of blocks()) {
        const terms = characters.flatMap((character) => inContext(character, syntax));
        const text = inspect(terms, { syntax });
        const block = `the block of U+${characters[0].codePointAt(0).toString(16)}`;
        expect(await beam.call(judge, [terms, null, text]), block).toBe(true);
        expect(parse(text, { syntax }), block).toEqual(terms);
        expect(text, block).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
      }
    },
  );
}

test.skipIf(skipElixir)("each prints as Elixir prints it, in a string and in an atom", async () => {
  const beam = await liveBeam("elixir");
  for (const characters of blocks()) {
    const terms = characters.flatMap((character) => [
      `${character}a`,
      ...(/[\x80-\x9f]/.test(character) ? [] : [atom(`${character}_`), atom(`a${character}a`)]),
    ]);
    const printed = await beam.eval("Enum.map(terms, &inspect/1)", { terms });
    const different = terms
      .map((term, i) => [inspect(term), withReadableEscapes(printed[i])])
      .filter(([a, b]) => a !== b);
    expect(different).toEqual([]);
    expect(parse(`[${printed.join(",")}]`)).toEqual(terms);
  }
});
