// Sums and products, by Kernel's arithmetic, from the first element to the last.

import { narrowInteger } from "../../base/integer.js";
import { Progression } from "../../structures/progression.js";
import { assertFunction } from "../../terms/arguments.js";
import type { Float } from "../../terms/float.js";
import { type Operator, operate, PLUS, TIMES } from "../kernel/arithmetic.js";
import { operand } from "../kernel/numbers.js";
import { type ElementOf, type Enumerable, elementsOf, itself } from "./enumerable.js";

/**
 * The type of a sum or product. A plain `number` may be a float, which makes the total a `Float`.
 * Even a list of floats can give an integer, because the total of an empty list is an integer.
 */
type Total<T> = [T] extends [bigint] ? number | bigint : number | bigint | Float;

/** The type of an enumerable's total. A range holds only integers, so its total is an integer. */
type TotalOf<E> = E extends { readonly first: number | bigint; isDisjoint: unknown }
  ? number | bigint
  : Total<ElementOf<E>>;

export function total<T>(
  caller: string,
  elements: Iterable<T>,
  operator: Operator,
  numberOf: (element: T) => unknown,
): number | bigint {
  assertFunction(numberOf, "the callback", caller);
  const role = numberOf === itself ? "an element" : "the callback's result";
  let result: number | bigint | Float = operator === PLUS ? 0 : 1;
  for (const element of elements) {
    result = operate(caller, operator, result, operand(caller, role, numberOf(element)));
  }
  return result as number | bigint;
}

/**
 * The sum of the elements. It is exact for integers of any size, and 0 if there is no element.
 *
 * @example
 * Enum.sum([1, float(2)]); // => float(3)
 * Enum.sum(Range.from(1, 10 ** 12)); // => 500_000_000_000_500_000_000_000n
 */
export function sum<E>(enumerable: Enumerable<E>): TotalOf<E>;
export function sum(enumerable: unknown): unknown {
  const elements = elementsOf("Enum.sum", enumerable);
  if (!(elements instanceof Progression)) return total("Enum.sum", elements, PLUS, itself);
  return narrowInteger((elements.size * (elements.first + elements.last)) / 2n);
}

/** The sum of what `numberOf` gives for each element. */
export function sumBy<E, N extends number | bigint | Float>(
  enumerable: Enumerable<E>,
  numberOf: (element: ElementOf<E>) => N,
): Total<N> {
  return total("Enum.sumBy", elementsOf("Enum.sumBy", enumerable), PLUS, numberOf);
}

/** The product of the elements. It is exact for integers, and 1 if there is no element. */
export function product<E>(enumerable: Enumerable<E>): TotalOf<E>;
export function product(enumerable: unknown): unknown {
  return total("Enum.product", elementsOf("Enum.product", enumerable), TIMES, itself);
}

/** The product of what `numberOf` gives for each element. */
export function productBy<E, N extends number | bigint | Float>(
  enumerable: Enumerable<E>,
  numberOf: (element: ElementOf<E>) => N,
): Total<N> {
  return total("Enum.productBy", elementsOf("Enum.productBy", enumerable), TIMES, numberOf);
}
