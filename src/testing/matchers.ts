import type {} from "vitest";
import { reportTerm } from "../beam/describe.js";
import { fromJS } from "../convert/from-js.js";
import { describeDifference } from "./judge.js";

/** The matchers that `expect.extend(matchers)` adds. */
export interface TermMatchers {
  /** Passes if `strictEqual` holds between the two values, once `fromJS` has converted them. */
  toEqualTerm(expected: unknown): void;
}

declare module "vitest" {
  interface Matchers<T> extends TermMatchers {}
}

// For the `expect` of @jest/globals.
// biome-ignore lint/suspicious/noTsIgnore: the module is there only where Jest is installed
// @ts-ignore
declare module "expect" {
  interface Matchers<R> extends TermMatchers {}
}

// For the global `expect` of @types/jest.
declare global {
  namespace jest {
    interface Matchers<R> extends TermMatchers {}
  }
}

/**
 * Pass this to `expect.extend`, in vitest or Jest, to get `expect(value).toEqualTerm(expected)`.
 */
export const matchers = {
  /** Compares two values as terms. A failure's message says where they differ. */
  toEqualTerm(received: unknown, expected: unknown): { pass: boolean; message: () => string } {
    const found = fromJS(received);
    const wanted = fromJS(expected);
    const difference = describeDifference(wanted, found);
    const message = (): string =>
      difference === undefined
        ? `expected any term but ${reportTerm(wanted)}`
        : `${difference}\n\nExpected: ${reportTerm(wanted)}\nReceived: ${reportTerm(found)}`;
    return { pass: difference === undefined, message };
  },
};
