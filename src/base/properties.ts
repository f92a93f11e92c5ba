export type Properties = Record<string, unknown>;

/** Whether `value` was made by an object literal or `JSON.parse`, in this realm or another. */
export function isPlainObject(value: unknown): value is Properties {
  if (typeof value !== "object" || value === null) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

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

const INDEX = /^(0|[1-9]\d{0,9})$/;
const MAX_INDEX = 4_294_967_294;
const NINE = 57;

/** Whether an object keeps a property of this name among its elements, as an array would. */
export function isIndex(name: string): boolean {
  return name.charCodeAt(0) <= NINE && INDEX.test(name) && Number(name) <= MAX_INDEX;
}
