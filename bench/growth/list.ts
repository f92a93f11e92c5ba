import { tuple } from "beamterms";
import * as List from "beamterms/list";
import { Callback, type GrowthJob } from "./job.js";
import { FIRST_OF_TWO, ITSELF, jobsOf, nested, pairsOf, shuffled, upTo } from "./list-inputs.js";

const jobs = jobsOf("List", List, {
  "ascii_printable?": "isAsciiPrintable",
  "improper?": "isImproper",
});
const operators = jobsOf("Kernel", List, { "++": "concat", "--": "subtract" });
const repeated = (size: number, character: string) => Array(size).fill(character.codePointAt(0));
const NO_SCRIPT = new Callback(() => null, "fn _, _ -> nil end");

export default [
  operators("++ --", (n) => [upTo(n), shuffled(n)]),
  operators("--", (n) => [repeated(n, "a"), repeated(n, "a")], { label: "on one element" }),
  jobs("first last wrap improper? to_tuple flatten", (n) => [upTo(n)]),
  jobs("flatten", (n) => [nested(n)], { label: "on deep nesting", size: 1000 }),
  jobs("duplicate", (n) => [0, n]),
  jobs("delete delete_at pop_at", (n) => [upTo(n), n - 1]),
  jobs("insert_at replace_at", (n) => [upTo(n), -2, 0]),
  jobs("update_at", (n) => [upTo(n), -2, ITSELF]),
  jobs("foldl foldr", (n) => [upTo(n), 0, FIRST_OF_TWO]),
  jobs("starts_with? ends_with? myers_difference", (n) => [upTo(n), upTo(n)]),
  jobs("myers_difference", (n) => [upTo(n), shuffled(n)], { label: "on a shuffle", size: 100 }),
  jobs("myers_difference", (n) => [upTo(n), shuffled(n), NO_SCRIPT], {
    label: "with a callback",
    size: 100,
  }),
  jobs("keyfind keyfind! keymember? keydelete keytake", (n) => [pairsOf(upTo(n)), n - 1, 0]),
  jobs("keyreplace keystore", (n) => [pairsOf(upTo(n)), n - 1, 0, tuple(0)]),
  jobs("keysort", (n) => [pairsOf(shuffled(n)), 0]),
  jobs("to_string to_charlist ascii_printable?", (n) => [repeated(n, "a")]),
  jobs("to_integer", (n) => [repeated(n, "7")], { size: 1000 }),
  jobs("to_float", (n) => [[...repeated(1, "1"), ...repeated(1, "."), ...repeated(n, "7")]], {
    size: 1000,
  }),
].flat() satisfies GrowthJob[];
