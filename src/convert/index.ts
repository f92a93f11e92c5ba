export { fromJS } from "./from-js.js";
export { type PlainValue, toJS } from "./to-js.js";
