import { keyAccessor, type Place } from "../../terms/paths.js";

type Side = "left" | "right";

/** The middle of a longer path is left out, or deep terms would print mostly paths. */
const MAX_PATH_STEPS = 128;
const END_STEPS = 16;

/**
 * Returns a function that writes the paths in one of the two terms. It keeps the last, as the next
 * shares most of it.
 */
export function pathWriter(side: Side): (place: Place) => string {
  const way: Place[] = [];
  const steps: string[] = [];
  return (place) => {
    const { depth } = place;
    for (let at = place; at.parent !== undefined && way[at.depth - 1] !== at; at = at.parent) {
      way[at.depth - 1] = at;
      steps[at.depth - 1] = "";
    }
    const text = (start: number, end: number): string => {
      for (let i = start; i < end; i++) steps[i] ||= stepText(way[i]!, side);
      return steps.slice(start, end).join("");
    };
    if (depth <= MAX_PATH_STEPS) return `$${text(0, depth)}`;
    const hidden = depth - 2 * END_STEPS;
    return `$${text(0, END_STEPS)}…${hidden} more…${text(depth - END_STEPS, depth)}`;
  };
}

function stepText({ step, rightStep = step as number, key }: Place, side: Side): string {
  return key === undefined ? `[${side === "left" ? step : rightStep}]` : keyAccessor(key);
}
