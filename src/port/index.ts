export { type OwnerPort, openPort, type PortOptions } from "./open-port.js";
export { type Handler, type ServeOptions, servePort } from "./serve-port.js";
