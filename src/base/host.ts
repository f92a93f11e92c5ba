// What the runtime offers beyond the language. Runtimes that imitate Node leave out some modules
// and have stubs that throw in others, so each native is looked for by itself.

interface Builtins {
  "node:buffer": typeof import("node:buffer");
  "node:fs/promises": typeof import("node:fs/promises");
  "node:path": typeof import("node:path");
  "node:url": typeof import("node:url");
  "node:util": typeof import("node:util");
  "node:v8": typeof import("node:v8");
  "node:worker_threads": typeof import("node:worker_threads");
  "node:zlib": typeof import("node:zlib");
}

/**
 * Node's `process`, or an imitation. It is not named in the code, because bundlers answer that
 * name with a polyfill, and Next.js refuses to build an edge route that reads from it.
 */
export function hostProcess(): Partial<NodeJS.Process> | undefined {
  return Reflect.get(globalThis, "process");
}

/** One of Node's modules, if the runtime has it. Unlike an import, this is ignored by bundlers. */
export function builtin<Name extends keyof Builtins>(
  name: Name,
): Partial<Builtins[Name]> | undefined {
  return attempt(() => hostProcess()?.getBuiltinModule?.(name) as Builtins[Name] | undefined);
}

/** What `ask` returns, or `undefined` if the runtime refuses by throwing. */
export function attempt<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

/** Whether this is Node itself, and not a runtime that imitates it. */
export function isNode(): boolean {
  const versions = hostProcess()?.versions;
  return Boolean(versions?.node && !versions.bun && !versions.deno) && !isWorkerd();
}

/** Whether this is workerd, the runtime of Cloudflare Workers, by the sign that it documents. */
export function isWorkerd(): boolean {
  const { navigator } = globalThis as { navigator?: { userAgent?: string } };
  return navigator?.userAgent === "Cloudflare-Workers";
}
