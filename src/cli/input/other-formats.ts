// What to tell someone who gives a command a file that it does not read.

import { BeamTermsError } from "../../base/errors.js";
import { FILE_NAMES } from "../../files/signatures.js";
import type { OtherKind } from "./blob.js";

const ADVICE: Readonly<Record<OtherKind, string>> = {
  diskLog: "which holds many terms; decode prints them, and encode --all writes them as ETF",
  beamFile: "which holds chunks; decode lists them, and decode --chunk NAME prints one",
  dets: "which holds many rows; decode prints them, and encode --all writes them as ETF",
  crashDump: "which beamterms does not read. Open it in iex with :crashdump_viewer.start()",
  escript:
    "which beamterms does not read. Export its code in iex with " +
    ':escript.extract(~c"FILE", []), and unzip the archive that it gives',
  zip: "as an .ez file is; unzip it, and give one of its files",
};

export function otherFormat(kind: OtherKind): BeamTermsError {
  return new BeamTermsError("other_format", `this is ${FILE_NAMES[kind]}, ${ADVICE[kind]}`);
}

/** A better error than `not_etf` for a wrap log's `.idx` and `.siz` files, which have no mark. */
export function wrapLogIndex(error: unknown, file: string | undefined): BeamTermsError | undefined {
  const isNotEtf = error instanceof BeamTermsError && error.code === "not_etf";
  if (!isNotEtf || !/\.(idx|siz)$/.test(file ?? "")) return undefined;
  return new BeamTermsError(
    "other_format",
    "this is not ETF. If it belongs to a wrap log, give that log's name, without .idx or .siz",
  );
}
