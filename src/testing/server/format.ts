// The recording of a server, which docs/fixture-format.md specifies.

import type { Versions } from "../../beam/call.js";
import { encodeCanonical } from "../../beam/encoding.js";
import {
  base64,
  caseFields,
  headerLine,
  jsonLine,
  type Line,
  parseLines,
  SERVER_FORMAT,
} from "../fixture/lines.js";
import type { Run, ServerStep, Start } from "./steps.js";

export interface StoredStep extends ServerStep {
  readonly line: number;
}

export interface Recording {
  readonly start: Start;
  readonly seed: number | undefined;
  /** Neither this nor any run is empty. */
  readonly runs: readonly (readonly StoredStep[])[];
}

export function recordingText(
  start: Start,
  runs: readonly Run[],
  origin: Partial<Versions> & { readonly seed: number },
): string {
  const lines = runs.flatMap((steps, i) => steps.map((step) => stepLine(i + 1, step)));
  const name = start.name === undefined ? undefined : base64(encodeCanonical(start.name));
  const header = {
    start: start.call,
    args: base64(start.args),
    name,
    steps: lines.length,
    ...origin,
  };
  return headerLine(SERVER_FORMAT, header) + lines.join("");
}

function stepLine(run: number, step: ServerStep): string {
  const { call, nth, down } = step;
  return jsonLine({
    run,
    call,
    nth: nth === 1 ? undefined : nth,
    ...caseFields(step),
    down: down === undefined ? undefined : base64(encodeCanonical(down)),
  });
}

/** Reads a recording's text. `file` names it in errors. */
export function parseRecording(text: string, file: string): Recording {
  const runs: StoredStep[][] = [];
  const addStep = (line: Line): void => {
    const run = line.count("run");
    if (run === runs.length + 1) runs.push([]);
    if (run !== runs.length) throw line.fault(`run ${run} cannot follow run ${runs.length}`);
    runs[run - 1]!.push({
      ...line.case(),
      call: line.text("call"),
      nth: "nth" in line.fields ? line.count("nth") : 1,
      down: "down" in line.fields ? line.term("down").term : undefined,
    });
  };
  const readHeader = (line: Line): Omit<Recording, "runs"> => ({
    start: {
      call: line.text("start"),
      args: line.args(),
      name: "name" in line.fields ? line.term("name").term : undefined,
    },
    seed: line.seed(),
  });
  return { ...parseLines(SERVER_FORMAT, text, file, readHeader, addStep).header, runs };
}
