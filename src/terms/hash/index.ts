export { compareTerms } from "./compare-terms.js";
export { phash } from "./phash.js";
export { phash2 } from "./phash2.js";
