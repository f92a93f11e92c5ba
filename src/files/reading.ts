import type { DecodeSettings } from "../etf/options.js";
import type { Term } from "../terms/term.js";

export type Watch = (chunks: AsyncIterable<Uint8Array>, size?: number) => AsyncIterable<Uint8Array>;

/** What the readers of one log or table share. The callbacks are for the command. */
export interface Reading {
  readonly settings: DecodeSettings;
  /** Bounds the comparisons in replaying the logs of a Mnesia table. */
  readonly maxCollisions?: number | undefined;
  /** Gets the bytes of each term before the term is decoded, and may throw. */
  readonly onTerm?: (bytes: Uint8Array) => void;
  /** Wraps the chunks of a table's file, to show how much has been read. */
  readonly watch?: Watch | undefined;
}

/**
 * The terms that each piece of input completes. A batch is decoded as it is iterated, which must be
 * done before the next batch is asked for.
 */
export type Batches<T = Term> = AsyncGenerator<Iterable<T>, void, undefined>;
