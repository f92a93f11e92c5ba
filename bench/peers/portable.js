// The peers that load on every runtime.
export * as msgpackr from "msgpackr";
export { z } from "zod";
