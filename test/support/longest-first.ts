import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The test files that take a large part of their suite's time. */
const LONG_FILES = [
  "interop/checks.test.ts",
  "interop/typegen.test.ts",
  "stress/hostile.test.ts",
  "system/tutorial.test.ts",
];

const isLong = ({ moduleId }: TestSpecification) =>
  LONG_FILES.some((file) => moduleId.endsWith(`/${file}`));

/**
 * Starts the long files first. In a fresh checkout vitest orders files by their size, so a small
 * file that runs for minutes would start last, and the other cores would wait for it.
 */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = await super.sort(files);
    return [...sorted.filter(isLong), ...sorted.filter((file) => !isLong(file))];
  }
}
