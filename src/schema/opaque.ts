// Values whose contents JSON and `console.log` must not show.

const NODE_INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** The base of `NotLoaded` and `Redacted`. Their contents are in private fields. */
export abstract class Opaque {
  /**
   * The text that is shown in place of the contents. `structuredClone` copies only this property,
   * which therefore tells a clone from an empty object.
   *
   * @internal
   */
  readonly "~opaque": string;

  /** @internal */
  constructor(text: string) {
    this["~opaque"] = text;
    // Every spread copy of the parent object shares this instance, so a union must not mark it.
    Object.freeze(this);
  }

  /** A fixed text, which shows none of the contents. */
  toString(): string {
    return this["~opaque"];
  }

  /** @internal */
  toJSON(): undefined {
    return undefined;
  }

  /** @internal */
  [NODE_INSPECT](): string {
    return this["~opaque"];
  }
}

/** The text of an `Opaque` or of its clone, and `undefined` for any other value. */
export function opaqueText(value: unknown): string | undefined {
  return typeof value === "object" && value !== null ? (value as Opaque)["~opaque"] : undefined;
}
