import type {} from "vitest";
import { describeTerm } from "../beam/outcome.js";
import { fromJS } from "../convert/from-js.js";
import { describeDifference } from "./judge.js";

/** The matchers that `expect.extend(matchers)` adds. */
export interface TermMatchers {
  /** Passes if both values are the same term, under `===`, after `fromJS`. */
  toEqualTerm(expected: unknown): void;
}

declare module "vitest" {
  interface Matchers<T> extends TermMatchers {}
}

/** For vitest's `expect.extend`. */
export const matchers = {
  toEqualTerm(received: unknown, expected: unknown): { pass: boolean; message: () => string } {
    const found = fromJS(received);
    const wanted = fromJS(expected);
    const difference = describeDifference(wanted, found);
    const message = (): string =>
      difference === undefined
        ? `expected any term but ${describeTerm(wanted)}`
        : `${difference}\n\nExpected: ${describeTerm(wanted)}\nReceived: ${describeTerm(found)}`;
    return { pass: difference === undefined, message };
  },
};
