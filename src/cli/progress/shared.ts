// What the command's thread and the one that draws its progress both see.

/** The cells of an `Int32Array` in shared memory. */
export const Cell = {
  /** Who has the terminal's last line: one of `Line`. */
  line: 0,
  /** Goes up before and after each write to a pipe or a file, so it is odd during one. */
  writes: 1,
  columns: 2,
  /** When the work began, in milliseconds after the command did. Waiting for input is no work. */
  start: 3,
} as const;
export const CELL_COUNT = 4;

export const Line = {
  free: 0,
  /** The other thread is writing to it now. */
  drawing: 1,
  /** It shows progress, which must be erased before anything else is written. */
  shown: 2,
  /** The command is using it, for output or for someone who types. */
  held: 3,
} as const;

export const STDERR = 2;
export const ERASE_LINE = "\x1b[K";

/** A message to the thread that draws. Sending one works even if the sender then never yields. */
export interface Report {
  /** How many bytes of the current input have been read. It is unset between inputs. */
  readonly read?: number;
  /** The input's size, if that is known. */
  readonly size?: number;
}
