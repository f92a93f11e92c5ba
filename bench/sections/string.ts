import assert from "node:assert";
import * as Text from "beamterms/string";
import { type Field, race } from "../race.js";
import { speedUps } from "../table.js";

/** Texts that `Intl.Segmenter` cuts as Elixir does. */
const SAMPLES = {
  ASCII: "The quick brown fox, 42. ",
  "Accented Latin": "Příliš žluťoučký ku\u030aň úpěl ",
  CJK: "吾輩は猫である。名前はまだ無い。한국어",
  Emoji: "👩‍🚀 👍🏽 🇳🇴 ❤️ 😀 👨‍👩‍👧 ",
  Devanagari: "नमस्ते दुनिया, क्षत्रिय हिन्दी ",
};
const REPEATS = { short: 1, long: 100 };

// A program makes its segmenter once, as that costs far more than a short text does.
const segmenter = new Intl.Segmenter("en", { granularity: "grapheme" });

function countSegments(text: string): number {
  let count = 0;
  for (const _ of segmenter.segment(text)) count++;
  return count;
}

function listSegments(text: string): string[] {
  const list = [];
  for (const { segment } of segmenter.segment(text)) list.push(segment);
  return list;
}

function fieldOf(ours: (text: string) => unknown, theirs: (text: string) => unknown): Field {
  const rows = Object.entries(SAMPLES).flatMap(([script, sample]) =>
    Object.entries(REPEATS).map(([size, repeats]) => {
      // Joining makes a flat string, as text that was read or decoded is.
      const text = Array(repeats).fill(sample).join("");
      assert.deepStrictEqual(ours(text), theirs(text));
      const entrants = { beamterms: () => ours(text), "`Intl.Segmenter`": () => theirs(text) };
      return [`${script}, ${size} (${Text.length(text)} graphemes)`, entrants];
    }),
  );
  return Object.fromEntries(rows);
}

export default async function stringSection() {
  return {
    string: [
      speedUps("`length`", await race(fieldOf(Text.length, countSegments))),
      speedUps("`graphemes`", await race(fieldOf(Text.graphemes, listSegments))),
    ],
  };
}
