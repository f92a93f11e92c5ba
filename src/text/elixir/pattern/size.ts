// The expression inside a segment's `size(…)`.

import { show } from "../../../terms/print/flat.js";
import { type Source, shownName } from "../../source.js";
import { NAME } from "../atoms.js";
import { type Literal, PART_BYTES, type Pattern, type Pin, type Variable } from "./tree.js";

export type Size = Literal | Pin | Variable | SizeCall;

export interface SizeCall {
  readonly kind: "call";
  readonly name: "+" | "-" | "*" | "/" | SizeFunction;
  readonly args: readonly Size[];
}

/** The functions of Elixir's guards that compute a number from numbers or bitstrings. */
const ARITIES = {
  div: 2,
  rem: 2,
  min: 2,
  max: 2,
  abs: 1,
  ceil: 1,
  floor: 1,
  round: 1,
  trunc: 1,
  byte_size: 1,
  bit_size: 1,
} as const;

type SizeFunction = keyof typeof ARITIES;

/** What a size needs from the pattern around it. */
export interface SizeScope {
  /** Reads a literal or a pin. */
  readonly readOperand: () => Pattern;
  /** The variable whose name is written at `at`. Throws if a size cannot use it. */
  readonly variable: (name: string, at: number) => Variable;
}

const SUM_OPERATOR = /\+(?!\+)|-(?![->])/y;
const PRODUCT_OPERATOR = /\*(?!\*)|\/(?!\/)/y;
const STARTS_NAME = /[\p{Ll}\p{Lo}_]/uy;

export function readSize(source: Source, scope: SizeScope): Size {
  // This counts as a level besides its brackets, since it takes twice the stack that a list takes.
  source.enter();
  const size = readChain(source, SUM_OPERATOR, () => readProduct(source, scope));
  source.leave();
  return size;
}

/** Reads a size up to a `+` or a `-`, which outside parentheses starts the next specifier. */
export function readProduct(source: Source, scope: SizeScope): Size {
  return readChain(source, PRODUCT_OPERATOR, () => readFactor(source, scope));
}

/** Operators group to the left, so each of them makes the expression one level deeper. */
function readChain(source: Source, operator: RegExp, readOperand: () => Size): Size {
  let size = readOperand();
  let levels = 0;
  for (; source.peek() !== "" && source.look(operator) !== undefined; levels++) {
    const name = source.character() as SizeCall["name"];
    source.enter();
    size = { kind: "call", name, args: [size, readOperand()] };
  }
  for (; levels > 0; levels--) source.leave();
  return size;
}

function readFactor(source: Source, scope: SizeScope): Size {
  source.budget.spend(PART_BYTES);
  const next = source.peek();
  const start = source.at;
  if (next === "(") return source.parenthesized(() => readSize(source, scope));
  if (source.match(SUM_OPERATOR) !== undefined) {
    source.enter();
    const operand = readFactor(source, scope);
    source.leave();
    return {
      kind: "call",
      name: next as "+" | "-",
      args: [{ kind: "literal", value: 0 }, operand],
    };
  }
  const name = source.look(STARTS_NAME) && source.match(NAME);
  if (name === undefined) return readConstant(source, scope);
  return source.sees("(") ? readCall(source, scope, name, start) : scope.variable(name, start);
}

function readConstant(source: Source, scope: SizeScope): Size {
  if (source.look(/[\d?^]/y) === undefined) throw source.expected("a size");
  return scope.readOperand() as Literal | Pin;
}

function readCall(source: Source, scope: SizeScope, name: string, start: number): Size {
  if (!Object.hasOwn(ARITIES, name)) {
    const known = Object.keys(ARITIES).join(", ");
    const reason = `a size cannot call ${shownName(name)}; it can use +, -, *, /, ${known}`;
    throw source.error(reason, start, "not_a_literal");
  }
  source.at++;
  const args: Size[] = [];
  for (let more = source.firstItem(")"); more; more = source.nextItem(")")) {
    args.push(readSize(source, scope));
  }
  const arity = ARITIES[name as SizeFunction];
  if (args.length === arity) return { kind: "call", name: name as SizeFunction, args };
  throw source.error(`${name} takes ${arity === 1 ? "one argument" : "two arguments"}`, start);
}

/** The number that a size is written as, if it is written as one. Throws if no size can be that. */
export function fixedSize(source: Source, size: Size, start: number): number | undefined {
  if (size.kind !== "literal") return undefined;
  if (typeof size.value === "number") return size.value;
  const reason = `expected a size from 0 to ${Number.MAX_SAFE_INTEGER}, found ${show(size.value)}`;
  throw source.error(reason, start);
}
