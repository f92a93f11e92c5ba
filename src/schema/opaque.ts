// The values that hold something which JSON and `console.log` must not show.

const NODE_INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** The base of `NotLoaded` and `Redacted`. Their contents are in private fields. */
export abstract class Opaque {
  /**
   * The text that stands for it. This is also all that `structuredClone` copies, and so it is how a
   * clone is told from an empty object.
   *
   * @internal
   */
  readonly "~opaque": string;

  /** @internal */
  constructor(text: string) {
    this["~opaque"] = text;
    // Every spread copy of its parent shares it, so it must take no union's mark.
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
