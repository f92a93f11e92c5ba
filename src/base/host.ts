// What the runtime offers beyond the language. Runtimes that imitate Node leave out some modules
// and have stubs that throw in others, so each native is looked for by itself.

interface Builtins {
  "node:buffer": typeof import("node:buffer");
  "node:util": typeof import("node:util");
  "node:v8": typeof import("node:v8");
  "node:worker_threads": typeof import("node:worker_threads");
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

/** Whether this is workerd, the runtime of Cloudflare Workers, by the sign that it documents. */
export function isWorkerd(): boolean {
  const { navigator } = globalThis as { navigator?: { userAgent?: string } };
  return navigator?.userAgent === "Cloudflare-Workers";
}
