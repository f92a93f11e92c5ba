import { geometricMean, type Times } from "./race.js";

/** A Markdown table. Every column but the first is aligned right. */
export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const rule = head.map((_, column) => (column === 0 ? "---" : "---:"));
  return [head, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Three significant digits, without an exponent. */
const rounded = (value: number) => Number(value.toPrecision(3)).toLocaleString("en-US");

export function duration(nanoseconds: number): string {
  if (nanoseconds < 1e3) return `${rounded(nanoseconds)} ns`;
  return nanoseconds < 1e6
    ? `${rounded(nanoseconds / 1e3)} µs`
    : `${rounded(nanoseconds / 1e6)} ms`;
}

export function size(bytes: number): string {
  return bytes < 1e3 ? `${rounded(bytes)} B` : `${rounded(bytes / 1e3)} kB`;
}

export function ratio(value: number): string {
  return value < 0.005 ? "<0.01×" : `${value.toFixed(value < 10 ? 2 : 0)}×`;
}

/** The first column's time, then how many times as fast it is as each of the others. */
export function speedUps(title: string, times: Times, { mean = false } = {}): string {
  const rows = Object.entries(times);
  const [ours, ...others] = [...new Set(rows.flatMap(([, row]) => Object.keys(row)))];
  const cell = (row, other) => (other in row ? ratio(row[other] / row[ours]) : "");
  const body = rows.map(([name, row]) => [
    name,
    duration(row[ours]),
    ...others.map((other) => cell(row, other)),
  ]);
  const meanOf = (other) => geometricMean(rows.map(([, row]) => row[other] / row[ours]));
  if (mean) body.push(["**geometric mean**", "", ...others.map((o) => `**${ratio(meanOf(o))}**`)]);
  return table([title, ours, ...others.map((other) => `× ${other}`)], body);
}
