import type { Term } from "../terms/term.js";
import { WireBytes } from "../terms/wire-bytes.js";

/** A term that a cache knows by its bytes. It is those bytes, so a match reads only one object. */
export class Known extends WireBytes {
  readonly term: Term;
  /** The last input whose `maxAtoms` it counted towards. */
  countedIn = 0;

  constructor(term: Term, bytes: Uint8Array, start: number, end: number) {
    super(bytes, start, end);
    this.term = term;
  }
}
