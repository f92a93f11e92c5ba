// The peers that load on every runtime.
export * as msgpackr from "msgpackr";
export { default as protobuf } from "protobufjs";
export { z } from "zod";
