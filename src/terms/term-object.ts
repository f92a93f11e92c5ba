import { TermBrand } from "./kind.js";
import { printFlat, printForConsole, StructureBrand } from "./print/flat.js";

const NODE_INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
const HIDDEN_TEXT = "[hidden]";
const HIDDEN: PropertyDescriptor = { value: () => HIDDEN_TEXT };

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
  /** Returns the term in Elixir's syntax. */
  override toString(): string {
    return printFlat(this);
  }

  /** @internal Whether `console.log` must not show the contents. */
  isHidden(): boolean {
    return false;
  }

  /** @internal */
  [NODE_INSPECT](): string {
    return this.isHidden() ? HIDDEN_TEXT : printForConsole(this);
  }
}

/** Makes `console.log` hide the contents of a map or a list that has just been made. */
export function hideContents(term: object): void {
  if (term instanceof TermObject && term.isHidden()) return;
  Object.defineProperty(term, NODE_INSPECT, HIDDEN);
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
