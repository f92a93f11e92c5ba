import { Miss, withPart } from "./miss.js";
import type { Run, Side } from "./side.js";

/** Converts every input with one side. Returns the outputs or a miss. */
export function convertAll(inputs: readonly unknown[], side: Side, run: Run): unknown[] | Miss {
  const outputs = new Array<unknown>(inputs.length);
  let whole: Miss | undefined;
  for (let step = 0; step < inputs.length; step++) {
    const input = inputs[step];
    const output = side.convert(input, run);
    if (output instanceof Miss) {
      whole = withPart(whole, { step, side, input, miss: output });
      if (whole.isFull) break;
    } else outputs[step] = output;
  }
  return whole ?? outputs;
}

/** Converts each input with its own side. `names` stand for the positions in paths, if given. */
export function convertEach(
  inputs: readonly unknown[],
  sides: readonly Side[],
  run: Run,
  names?: readonly string[],
): unknown[] | Miss {
  const outputs = new Array<unknown>(sides.length);
  let whole: Miss | undefined;
  for (let i = 0; i < sides.length; i++) {
    const side = sides[i]!;
    const input = inputs[i];
    const output = side.convert(input, run);
    if (output instanceof Miss) {
      whole = withPart(whole, { step: names?.[i] ?? i, side, input, miss: output });
      if (whole.isFull) break;
    } else outputs[i] = output;
  }
  return whole ?? outputs;
}
