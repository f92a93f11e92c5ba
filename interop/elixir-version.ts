// Elixir 1.19 judges the checks, and the live suite passes on 1.20 too. A test that expects something
// else of 1.20 asks `since120` here, by the name of the change. The functions that 1.20 added and we
// lack are in beam/elixir_judge.exs.
import { execFileSync } from "node:child_process";

/** What Elixir 1.20 changed, as far as a test can tell. */
type Change =
  /** `BadStructError` is gone, `ExUnit.Test` has a `description`, and `Inspect.Opts` a higher `limit`. */
  | "struct definitions"
  /** A number in a version has at most 14 digits. */
  | "short version numbers"
  /** Writing to a key of a keyword list drops its later pairs, as `Keyword.put` always did. */
  | "repeated keys dropped"
  /** `Keyword.validate` keeps the order of the pairs. */
  | "validate keeps order"
  /** `Enum.slice` is right about a range with a step. */
  | "stepped slices"
  /** `Enum.min_max` takes a sorter. We do too, which only 1.20 can judge. */
  | "min_max sorter"
  /** `Float.parse` gives `:error` for too many digits, where 1.19 raises. */
  | "float overflow"
  /** `String.count` takes an empty list of patterns, where 1.19 raises. */
  | "count of no patterns";

/** Without a probe, as in a replay, this is the release that the fixtures were recorded from. */
let minor: number | undefined;

/** Asks the Elixir on PATH, once. Only the live tests do, since a replay needs no BEAM. */
export function probeElixir(): void {
  if (process.env.INTEROP_ELIXIR === "0") return;
  minor ??= Number(String(execFileSync("elixir", ["--short-version"])).split(".")[1]);
}

export function since120(_change: Change): boolean {
  return (minor ?? 19) >= 20;
}

/** Both releases print U+FFFE in an atom as `\x{FFFE}`, which 1.20 cannot read. We print `\u{FFFE}`. */
export function withReadableEscapes(printed: string): string {
  return printed.replace(/\\(x\{|.)/g, (whole, escaped) => (escaped === "x{" ? "\\u{" : whole));
}
