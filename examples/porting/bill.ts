import { tuple } from "beamterms";

/** The first attempt. `Math.floor` rounds down, where Elixir's `div` rounds toward zero. */
export function naiveSplit(cents: number, people: number) {
  return tuple(Math.floor(cents / people), cents % people);
}

export function split(cents: number, people: number) {
  return tuple(Math.trunc(cents / people), cents % people);
}
