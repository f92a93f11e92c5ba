import { geometricMean, type Times } from "./race.js";
import { ratio } from "./table.js";

const LABEL_WIDTH = 160;
const BAR_WIDTH = 190;
const PANEL_WIDTH = LABEL_WIDTH + BAR_WIDTH + 60;
const ROW_HEIGHT = 24;
const TOP = 36;

/** An SVG with a panel for each direction, and in it each codec's mean speed against JSON's. */
export function chart(panels: Record<string, Times>): string {
  const speeds = Object.values(panels).map(speedsOf);
  const fastest = Math.max(...speeds.flat().map(([, speed]) => speed));
  const parts = Object.keys(panels).flatMap((title, panel) => {
    const left = panel * PANEL_WIDTH + LABEL_WIDTH;
    const bars = speeds[panel].map(([name, speed], row) =>
      bar(name, speed, left, TOP + row * ROW_HEIGHT, Math.round((BAR_WIDTH * speed) / fastest)),
    );
    return [`<text x="${left}" y="22" font-weight="bold">${title}, against JSON</text>`, ...bars];
  });
  const box = `0 0 ${speeds.length * PANEL_WIDTH} ${TOP + speeds[0].length * ROW_HEIGHT + 8}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${box}" font-family="sans-serif" font-size="13">`,
    "<title>Speed against JSON: the geometric mean over structs and guild, on Node 26</title>",
    '<rect width="100%" height="100%" fill="white"/>',
    ...parts,
    "</svg>",
  ].join("\n");
}

function speedsOf(times: Times): [name: string, speed: number][] {
  const rows = Object.values(times);
  const speedOf = (name) => geometricMean(rows.map((row) => row.JSON / row[name]));
  return Object.keys(rows[0])
    .map((name): [string, number] => [name, speedOf(name)])
    .sort((a, b) => b[1] - a[1]);
}

function bar(name: string, speed: number, x: number, y: number, width: number): string {
  const colour = /JSON|msgpackr|protobuf/.test(name) ? "#b4b4bc" : "#6b3fa0";
  return [
    `<text x="${x - 8}" y="${y + 13}" text-anchor="end">${name.replaceAll("`", "")}</text>`,
    `<rect x="${x}" y="${y}" width="${width}" height="17" fill="${colour}"/>`,
    `<text x="${x + width + 6}" y="${y + 13}">${ratio(speed)}</text>`,
  ].join("");
}
