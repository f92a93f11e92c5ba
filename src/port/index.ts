export type { Handler } from "./calls.js";
export { type OwnerPort, openPort } from "./open-port.js";
export type { PortOptions, ServeOptions } from "./options.js";
export { servePort } from "./serve-port.js";
