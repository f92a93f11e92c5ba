export { type PlainValue, toJS } from "./to-js.js";
