/**
 * A replacement for Discord's erlpack package, with no native code. It converts between plain
 * JavaScript and the External Term Format as erlpack does, and so loses the difference between
 * atoms and strings, and between tuples and lists.
 *
 * @packageDocumentation
 */

import { pack } from "./pack.js";
import { unpack } from "./unpack.js";

export type { UnpackLimits } from "./unpack.js";
export { pack, unpack };

/** Both functions in one object, for code that imports erlpack whole, as CommonJS allows. */
export default { pack, unpack };
