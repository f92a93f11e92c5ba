import { pack } from "./pack.js";
import { unpack } from "./unpack.js";

export { pack, unpack };

// erlpack is CommonJS, so its users also import it whole.
export default { pack, unpack };
