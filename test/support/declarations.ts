import { TestRunner } from "vitest";

/** Skips the running test under `npm run test:quick`, which builds no declarations. */
export function needDeclarations(): void {
  if (process.env.DECLARATIONS === "0") TestRunner.getCurrentTest().context.skip();
}
