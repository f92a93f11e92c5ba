import { TermBrand } from "./kind.js";
import { printFlat, printForConsole, StructureBrand } from "./print/flat.js";

const NODE_INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/**
 * The base of the term classes, which makes them print as Elixir.
 *
 * It has no fields, because V8 would initialise them through one slow site for all subclasses.
 * Each subclass has a `#private` member, so that its declared type refuses look-alikes; where it
 * needs none, a static `#nominal` does that at no cost to each instance.
 *
 * Since every term class imports the printer, the printer cannot import them. It and what it uses
 * (`kind.ts`, `order.ts`, `structs/`) know them as types only, and tell them apart by `termType`.
 */
export abstract class TermObject extends TermBrand {
  override toString(): string {
    return printFlat(this);
  }

  /** @internal */
  [NODE_INSPECT](): string {
    return printForConsole(this);
  }
}

/**
 * The base of the structures, which makes `console.log` show their `toString`. The hook is not in
 * their own classes, because a bundler keeps any class that has a computed name.
 */
export abstract class SelfPrinting extends StructureBrand {
  /** @internal */
  [NODE_INSPECT](): string {
    return printForConsole(this);
  }
}
