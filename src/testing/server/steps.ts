import type { Case } from "../../beam/outcome.js";
import type { Term } from "../../terms/term.js";

/** The call that starts a server. */
export interface Start {
  readonly call: string;
  /** The encoded list of its arguments. */
  readonly args: Uint8Array;
  /** What each command gets in the place of the pid, if the server is reached by a name. */
  readonly name?: Term | undefined;
}

/** One call of a server, and what came of it. Its arguments are those after the pid. */
export interface ServerStep extends Case {
  readonly call: string;
  /** Which of the commands with that `call` it is, counting from 1. */
  readonly nth: number;
  /** The reason that the server has ended with, by this step or an earlier one. */
  readonly down: Term | undefined;
}

/** The steps that one fresh server was put through. */
export type Run = readonly ServerStep[];
