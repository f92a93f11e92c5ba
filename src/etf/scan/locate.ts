import { DecodeError, type Path } from "../../base/errors.js";
import { keyStep } from "../../terms/paths.js";
import type { Term } from "../../terms/term.js";
import { LIST_EXT, MAP_EXT, RECORD_EXT } from "../tags.js";
import { type Extent, extentAt } from "./extent.js";

/** A longer key is named by its position instead. */
const MAX_KEY_BYTES = 1024;
/** The keys of a very deep path share this many bytes, because each is decoded and printed. */
const MAX_PATH_KEY_BYTES = 4_194_304;

/** A container that the scan is inside. */
interface Frame {
  readonly tag: number;
  children: number;
  /** The child being read. */
  child: number;
  childStart: number;
  previousStart: number;
}

/**
 * The path to the part that holds `offset`, in the term that starts at `start`. Scanning again
 * after a failure spares the decoder from tracking its path.
 */
export function pathTo(
  bytes: Uint8Array,
  start: number,
  offset: number,
  readKey: (key: Uint8Array) => Term,
): Path {
  const path: (string | number)[] = [];
  const frames = enclosing(bytes, start, offset);
  const maxKeyBytes = Math.min(MAX_KEY_BYTES, MAX_PATH_KEY_BYTES / frames.length);
  for (const frame of frames) {
    const { tag, children, child, childStart, previousStart } = frame;
    if (tag === MAP_EXT) {
      // A fault in a key belongs to its map.
      if (child % 2 === 0) break;
      const key = bytes.subarray(previousStart, childStart);
      path.push(key.length > maxKeyBytes ? `key ${child >> 1}` : keyStep(readKey(key)));
    } else if (tag === RECORD_EXT) path.push(child % (children / 2));
    else path.push(isAtTail(frame) ? "tail" : child);
  }
  return path;
}

function enclosing(bytes: Uint8Array, start: number, offset: number): Frame[] {
  const open: Frame[] = [];
  for (let at = start; at < offset; ) {
    const part = readableExtentAt(bytes, at);
    if (part === undefined || at + part.size > offset) break;
    const tag = bytes[at]!;
    at += part.size;
    const { children } = part;
    const outer = open.at(-1);
    if (tag === LIST_EXT && outer !== undefined && isAtTail(outer)) {
      // A tail that is a list adds no depth, so there can be millions. Its elements number on.
      outer.children += children - 1;
      outer.child--;
    } else if (children > 0) {
      open.push({ tag, children, child: -1, childStart: at, previousStart: at });
    }
    while (open.length > 0 && !advance(open[open.length - 1]!, at)) open.pop();
  }
  return open;
}

function isAtTail({ tag, child, children }: Frame): boolean {
  return tag === LIST_EXT && child === children - 1;
}

/** Moves on to a container's next child, which starts at `at`, if it has one. */
function advance(container: Frame, at: number): boolean {
  container.previousStart = container.childStart;
  container.childStart = at;
  return ++container.child < container.children;
}

function readableExtentAt(bytes: Uint8Array, at: number): Extent | undefined {
  try {
    return extentAt(bytes, at);
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}
