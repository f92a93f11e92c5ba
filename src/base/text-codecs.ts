// The standard's `TextEncoder` and `TextDecoder`. Jest's jsdom environment hides them, and there
// they come from Node. The CommonJS build gives these to the packages that it holds, too.

import { builtin } from "./host.js";

type Codecs = Pick<typeof globalThis, "TextDecoder" | "TextEncoder">;

function find<Name extends keyof Codecs>(name: Name): Codecs[Name] {
  return globalThis[name] ?? builtin("node:util")?.[name];
}

export const TextDecoder: Codecs["TextDecoder"] = /* @__PURE__ */ find("TextDecoder");
export const TextEncoder: Codecs["TextEncoder"] = /* @__PURE__ */ find("TextEncoder");
