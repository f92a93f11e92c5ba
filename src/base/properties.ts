export type Properties = Record<string, unknown>;

/** Whether every object inherits something under this name, as with `__proto__` or `toString`. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** Sets an own property, where assignment would reach an inherited setter or frozen property. */
export function defineOwn(object: Properties, name: string, value: unknown): void {
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}
