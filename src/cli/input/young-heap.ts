import { setFlagsFromString } from "node:v8";
import { isNode } from "../../base/host.js";

/** The releases of Node that need the flag, and on which it was tried. V8 complains of unknown ones. */
const AFFECTED = /^2[4-6]\./;

/**
 * Stops the growth of V8's space for new objects. Over a long stream it grows to 128 MB on Node 24,
 * all of it garbage, and the command is no faster for that.
 */
export function keepYoungHeapSmall(): void {
  if (isNode() && AFFECTED.test(process.versions.node)) {
    setFlagsFromString("--semi-space-growth-factor=1");
  }
}
