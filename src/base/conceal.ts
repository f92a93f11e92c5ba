/**
 * Gives an error a property that no log of it shows. It is a getter that is not enumerable, since
 * `console.error` prints even a `cause` that is not enumerable, but calls no getter.
 */
export function conceal(error: Error, name: string, value: unknown): void {
  Object.defineProperty(error, name, { get: () => value, configurable: true });
}
